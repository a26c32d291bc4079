using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;

namespace RailOps.ControlRoom.Live;

/// <summary>Sends a write to the tracker, and tells its author what came of it.</summary>
internal sealed class Outbox(TrackerLink tracker, Broadcaster broadcaster)
{
    public Task<Taken> InstructAsync(Signed write, IEnumerable<Instruction> instructions) =>
        SendAsync(write, batch => batch.Instructions.AddRange(instructions));

    /// <summary>
    /// Sends a write to the tracker. If it changes nothing because a disruption or a pin already says the same, the
    /// answer has that one's id.
    /// </summary>
    public async Task<Taken> SendAsync(Signed write, Action<ReportBatch> fill)
    {
        var batch = write.NewBatch();
        fill(batch);
        var receipt = await tracker.SendAsync(batch);
        broadcaster.Wake();
        int items = batch.Declarations.Count + batch.Clearances.Count + batch.Delays.Count + batch.Instructions.Count;
        bool changed = receipt.NoEffects.Count < items;
        string? twin = changed ? null : receipt.NoEffects.Select(none => none.Id).FirstOrDefault(id => id != "");
        return new Taken(receipt.Step, twin)
        {
            Changed = changed,
            Remarks =
            [
                .. receipt.NoEffects.Select(none => changed ? Remarks.Partly(none.Cause) : Remarks.NoEffect(none.Cause))
                    .Distinct(),
            ],
        };
    }
}

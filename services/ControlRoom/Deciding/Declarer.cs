using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Sources;
using RailOps.ControlRoom.Views;
using RailOps.Formats;
using RailOps.Operations;

namespace RailOps.ControlRoom.Deciding;

/// <summary>Turns what a controller says of disruptions into batches for the tracker.</summary>
internal sealed class Declarer(Outbox outbox, TrackerLink tracker, Scenes scenes, ContingencyPlans stored)
{
    public async Task<Taken> DeclareAsync(NewDisruption write)
    {
        var declared = write.Disruption.ToDeclaration(await TimesAsync());
        var taken = await DeclareAsync(write, declared);
        var day = (await scenes.RequireAsync()).Operating;
        var now = (await tracker.RequireAsync()).Now;
        string? later = PlannedDay.WhyBeyond(declared.Start, now, day) is { } why
            ? $"No plan has this yet: {why}. Try it for its date, to publish a plan."
            : null;
        string[] plans = await FindAsync(declared.Id) is { } open
            ? await stored.NamesForAsync(open.Declaration, day)
            : [];
        return taken.With(later, plans is [] ? null : Remarks.StoredPlans(plans)) with { Id = taken.Id ?? declared.Id };
    }

    public async Task<Taken> MoveEndAsync(NewEnd write)
    {
        var declared = await ChangeOfAsync(write.Id);
        declared.EstimatedEnd = (await TimesAsync()).End(write.Until, "until", declared.Start);
        return await DeclareAsync(write, declared);
    }

    public async Task<Taken> LearnAsync(Findings write)
    {
        var declared = await ChangeOfAsync(write.Id);
        bool overridesEstimate = declared.EstimatedEnd is not null && (write.Cause ?? write.CrewArrived) is not null;
        declared.EstimatedEnd = null;
        declared.Cause = write.Cause?.Trim() ?? "";
        declared.CrewArrived = write.CrewArrived is null
            ? null
            : (await TimesAsync()).Start(write.CrewArrived, "crewArrived");
        var taken = await DeclareAsync(write, declared);
        return taken.With(
            overridesEstimate ? "The forecast now sets the end, in place of the estimate that was given." : null);
    }

    public async Task<Taken> ClearAsync(Clearing write)
    {
        _ = await FindAsync(write.Id) ?? throw NotOpen(write.Id);
        return await outbox.SendAsync(write, batch => batch.Clearances.Add(new Clearance { Id = write.Id }));
    }

    public Task<Taken> MarkInsideAsync(InsideTrainMark write) => outbox.InstructAsync(
        write,
        [
            new()
            {
                Inside = new() { Disruption = write.Id, Train = new() { Id = write.Train }, Trapped = write.Trapped },
            },
        ]);

    private static ProblemException NotOpen(string id) =>
        ProblemException.Missing($"there is no open disruption {Names.Quote(id)}");

    private Task<Taken> DeclareAsync(Signed write, Declaration declared) =>
        outbox.SendAsync(write, batch => batch.Declarations.Add(declared));

    private async Task<TypedTimes> TimesAsync() =>
        new((await tracker.RequireAsync()).Now
            .ToDateTimeOffset(), (await scenes.RequireAsync()).Operating.Timetable.Zone);

    private async Task<DisruptionState?> FindAsync(string id) =>
        (await tracker.RequireAsync()).Disruptions.FirstOrDefault(state => state.Declaration.Id == id);

    private async Task<Declaration> ChangeOfAsync(string id) =>
        await FindAsync(id) is { Cleared: null } open ? open.Declaration.ToChange() : throw NotOpen(id);
}

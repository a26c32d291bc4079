using RailOps.Contracts;
using RailOps.Contracts.Store;

namespace RailOps.StateTracker;

/// <summary>Applies the journal's entries to the state, as they come and again after a restart.</summary>
internal sealed class JournalReader(RailwayState state)
{
    /// <summary>
    /// A receipt for each of the entry's batches, and what people did in them. It writes nothing to the store.
    /// </summary>
    public async Task<(Receipt[] Receipts, AuditRecord Audit)> ApplyAsync(JournalEntry entry)
    {
        state.JournalEntry++;
        var audit = new AuditRecord { JournalEntry = state.JournalEntry };
        if (entry.ClockSetBack)
            state.SetClockBack(entry.Received, audit);
        if (entry.Edition is { } edition)
            await state.AddAsync(edition, entry.Received, audit);
        if (entry.Received is not null)
            await state.MoveToAsync(entry.Received, audit);
        List<Receipt> receipts = [];
        foreach (var batch in entry.Batches)
        {
            if (batch.Clock?.Seconds > state.Now!.Seconds)
                await state.MoveToAsync(batch.Clock, audit);
            if (entry.FromFeed && !batch.Silent)
                state.LastHeard = state.Now;
            bool known = state.Batches.Has(batch);
            receipts.Add(known ? new Receipt() : await ApplyAsync(batch, entry, audit));
            if (!known && receipts[^1].Refusals.Count == 0)
                state.Batches.Add(batch);
        }

        return ([.. receipts], audit);
    }

    private async Task<Receipt> ApplyAsync(ReportBatch batch, JournalEntry entry, AuditRecord audit)
    {
        var now = state.Now!;
        var act = new Act(batch, now, audit) { ChecksWays = entry.WaysChecked, HasCrews = state.HasCrews };
        var receipt = new Receipt();
        var additions = new Additions(state.Fleet!.Day);
        Each("added", batch.Added, additions.Take);
        if (additions.Key is { } key)
            await state.ChangeDayAsync(key, audit);
        if (state.Fleet.DiversionsIn(batch, now) is [_, ..] diversions)
            await state.ChangeDayAsync(state.Fleet.Day.With(diversions).Key, audit);

        var fleet = state.Fleet;
        var disruptions = state.Disruptions;
        bool isAwaited = batch.Urgent;
        Each("declarations", batch.Declarations, declared => disruptions.Declare(declared, act, fleet));
        Each("clearances", batch.Clearances, cleared => disruptions.Clear(cleared.Id, act, fleet.Day));
        if (disruptions.EndMoved && state.Desk.DropAdopted() is { } dropped)
            act.Did($"changed the disruptions, so {dropped}");
        Each("reports", batch.Reports, report => fleet.Intake.Take(report, now, state.Counts));
        Each("updates", batch.Updates, update => fleet.Intake.Take(update, now));
        Each("delays", batch.Delays, delay => DelayEntries.Take(delay, act, fleet, entry.FromFeed, ref isAwaited));
        Each("instructions", batch.Instructions, instruction => instruction.Inside is { } mark
            ? disruptions.Mark(mark, act, fleet)
            : state.Desk.Take(instruction, act, fleet));
        state.IsAwaited |= isAwaited;
        return receipt;

        void Each<T>(string list, IList<T> items, Func<T, Refusal?> take)
        {
            for (int index = 0; index < items.Count; index++)
            {
                if (take(items[index]) is { } refusal)
                {
                    string place = refusal.Place == "" ? $"{list}[{index}]" : $"{list}[{index}].{refusal.Place}";
                    receipt.Refusals.Add(new Refusal(refusal) { Place = place });
                }
                else if (act.TakeNoEffect() is { } none)
                {
                    receipt.NoEffects.Add(new NoEffect(none) { Place = $"{list}[{index}]" });
                }
            }
        }
    }
}

using System.Runtime.CompilerServices;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// The facts of a day on which nothing has happened or gone wrong. Every request starts from a copy of them, so they
/// are kept for as long as a railway is asked with the same policy.
/// </summary>
internal sealed record UndisturbedFacts(Policy Policy, PagedArray<CallFacts> Facts)
{
    private static readonly ConditionalWeakTable<PreparedRailway, UndisturbedFacts> Latest = [];

    public static PagedArray<CallFacts> Of(PreparedRailway railway, Policy policy, Func<CallIndex, Costs> costsOf)
    {
        if (Latest.TryGetValue(railway, out var known) && known.Policy == policy)
            return known.Facts;
        var facts = new PagedArray<CallFacts>(railway.Rows.Length);
        for (var row = CallIndex.First; row < facts.Length; row++)
            facts.Edit(row) = OfCall(railway, policy, row, costsOf(row).SkippedStop is not null);
        OwnSides.Keep(railway, facts);
        Latest.AddOrUpdate(railway, new UndisturbedFacts(policy, facts));
        return facts;
    }

    private static CallFacts OfCall(PreparedRailway railway, Policy policy, CallIndex row, bool skippable)
    {
        ref readonly var call = ref railway.Rows[row];
        int run = call.IsLast ? 0 : railway.PlannedRun(row);
        int slack = (int)Math.Floor(run * policy.RunningSlackPercent / 100);
        bool through = !call.IsFirst && !call.IsLast;

        // Where a train reverses, its driver has to change ends.
        bool reverses = through && railway.Rows[row.Previous].Station == railway.Rows[row.Next].Station;
        int dwell = reverses ? Math.Max(policy.MinDwell, policy.TurnTimeAt(railway.StationOf(row))) : policy.MinDwell;
        int? onNewWay = through && call.IsNewPath
            ? PathFacts.DwellOn(railway, policy, row.Previous, row, row.Next)
            : null;
        return new CallFacts
        {
            ArrivalPlatforms = railway.Calls[row].Reachable,
            DeparturePlatforms = railway.Calls[row].Leavable,
            EarliestArrival = call.IsFirst ? 0 : call.Arrival,
            EarliestDeparture = call.IsLast ? 0 : call.Departure,
            MinRun = Math.Min(run, call.Call.MinRun ?? run - slack),
            MinDwell = onNewWay ?? (through ? Math.Min(call.Departure - call.Arrival, dwell) : 0),
            Tracks = ~0,
            Required = Link.None,
            MayAddStop = policy.UnservedMinute > 0 && through && call is { Call.Passes: true, IsOptional: false }
                && !railway.TooShortFor(row).Contains(railway.Calls[row].Platform),
            MaySkip = skippable && through && !call.Call.Passes && !reverses,
        };
    }
}

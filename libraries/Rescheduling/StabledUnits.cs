using RailOps.Model;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Offering;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling;

/// <summary>
/// Paths are offered before a search, near the closures, but the search may leave a unit over anywhere. So a plan that
/// stables one gets a brief second search, which starts with that unit running to a yard.
/// </summary>
internal static class StabledUnits
{
    private const long WorkLimit = 100;

    /// <summary>The outcome with a cheaper plan, if the second search finds one.</summary>
    /// <param name="railway">Has the paths that the first search was offered.</param>
    /// <param name="clock">The first search's budget, from whose start progress is timed.</param>
    public static Outcome PutAway(Outcome first, Railway railway, Request request, Budget clock, CancellationToken stop)
    {
        // Where changes are priced or limited, they must be counted from the request's own starting plan.
        bool isFree = request is { Method: Method.Auto, ChangeCost: 0, Touchable: null, Stability: null };
        if (!isFree || first is not { Plan: { } plan, Verdict.Stabled: > 0 })
            return first;

        var (withPaths, start, faults) = WithRunsToYards(plan, railway, request.Scenario).OnPaths(railway);
        if (withPaths == railway || faults is not [])
            return first;

        var again = request with
        {
            Start = start,
            WorkLimit = Math.Min(WorkLimit, request.WorkLimit ?? WorkLimit),
            JammedWorkLimit = null,
            OnProgress = null,
        };
        using var budget = Budgets.Of(again, stop);
        var second = new PlanningSession(new PreparedRailway(withPaths), again).Solve(budget);
        if (second.Verdict is not { } verdict || verdict.Cost >= first.Verdict.Cost)
            return first;

        var progress = new Progress(clock.Elapsed, verdict.Cost);
        request.OnProgress?.Invoke(progress);
        return second with
        {
            DispatcherCost = first.DispatcherCost,
            WaitCost = first.WaitCost,
            LowerBound = first.LowerBound <= verdict.Cost ? second.LowerBound ?? first.LowerBound : second.LowerBound,
            History = [.. first.History, progress],
            Rejections = [.. first.Rejections, .. second.Rejections],
        };
    }

    // The runs are not yet fitted between the other trains, which the search does.
    private static Plan WithRunsToYards(Plan plan, Railway railway, Scenario scenario)
    {
        var day = Day.Of(railway, scenario, plan);
        foreach (var (move, path) in PathOffers.ForStabled(day, railway, scenario))
        {
            string train = day.TrainOf(day.Railway.Timetable.Original(move.Row)).Id;
            var stabling = new Shunt(path.Calls[0].Station, train, ShuntDirection.Stable);
            var calls = path.Calls.Select(call =>
                new PlannedCall(call.Station, call.Arrival, call.Departure) { Platform = call.Platform });
            plan = plan with
            {
                EmptyRuns = [.. plan.EmptyRuns, new(path.Id, [.. calls]) { Stock = path.Stock }],
                Turns = [.. plan.Turns, new(stabling.Station, train, path.Id)],
                Shunts =
                [
                    .. plan.Shunts.Except([stabling]), new(path.Calls[^1].Station, path.Id, ShuntDirection.ToYard),
                ],
            };
        }

        return plan;
    }
}

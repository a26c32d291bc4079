using RailOps.Model;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>Cuts the problem of one zone out of a plan for the whole railway.</summary>
/// <remarks>
/// The zone's problem is made of the trains that are disturbed there, and of those that depend on them, wherever they
/// run. The other disturbed trains are frozen: they are obstacles at fixed times, and cost the search no work. Trains
/// that run to time stay open, since they cost no work either until a move reaches them.
/// </remarks>
internal static class ZoneProblem
{
    public static Instance Of(Instance whole, Candidate plan, ZoneTask task)
    {
        var rows = whole.Rows;
        var changed = plan.Draft.ChangedRows(whole.IsOver);
        var dependants = plan.Waits.Concat(changed.SelectMany(UnitLinks)).Concat(changed.SelectMany(Portions))
            .ToLookup(pair => rows[pair.First].Train, pair => rows[pair.Second].Train);
        var open = changed.Where(IsOpenHere).Select(row => rows[row].Train).ToHashSet();
        var unvisited = new Stack<TrainIndex>(open);
        while (unvisited.TryPop(out TrainIndex train))
        {
            foreach (var dependant in dependants[train].Where(open.Add))
                unvisited.Push(dependant);
        }

        var frozen = changed.Select(row => rows[row].Train).Distinct()
            .Where(train => !open.Contains(train) && plan.Draft.Changes(train));
        return whole.Freezing([.. frozen], plan.Draft);

        // Trains that use a yard share its units and its room, so all of them are in every problem.
        bool IsOpenHere(CallIndex row) => plan.Draft[row].Link.Kind == LinkKind.Yard
            || (task.Owns(whole, row) && !whole.Facts[row].DeparturePast);

        IEnumerable<(CallIndex First, CallIndex Second)> Portions(CallIndex leg) =>
            whole.Prepared.Timetable.Formations.Of(leg).Select(other => (leg, other));

        // A unit's next train depends on it. In an unplanned turn, each train depends on the other.
        IEnumerable<(CallIndex First, CallIndex Second)> UnitLinks(CallIndex row)
        {
            var call = plan.Draft[row];
            bool isUnplanned = call.Link != whole.Prepared.Timetabled[row].Link;
            bool handsOver = call.Link.Kind == LinkKind.Turn && (call.Arrives || isUnplanned);
            return handsOver && plan.Draft.Changes(rows[call.Link.Row].Train) ? [(row, call.Link.Row)] : [];
        }
    }
}

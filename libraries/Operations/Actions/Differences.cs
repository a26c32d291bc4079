using RailOps.Contracts;
using RailOps.Model;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>How a plan differs from the one before it.</summary>
public static class Differences
{
    public static PlanDifference Between(PlanInStore? last, PlanSummary summary, OperatingDay operating, Day day)
    {
        var before = last?.Stored.Summary.Actions.ToList() ?? [];
        var were = before.Select(action => action.Id).ToHashSet();
        return new PlanDifference
        {
            Announced = { summary.Actions.Select(action => action.Id).Where(id => !were.Contains(id)) },
            Withdrawn = { before.Where(new Withdrawals(operating, day, summary.Actions).IsWithdrawn) },
            Retimed = { Retimed(last?.On(operating) ?? new Plan(), day).Select(train => operating.Runs[train]) },
        };
    }

    /// <summary>Whether its moment has passed, so that it is no longer anything to do.</summary>
    public static bool IsDone(this PlanAction action, OperatingDay operating, Day day)
    {
        var row = operating.RowOf(action.Train, action.Call);
        var past = day.Conditions;
        return row.IsNone || action.Kind switch
        {
            Kind.Turn => false,
            Kind.Cancellation => !CallIndex.Range(row, action.ToCall - action.Call).Except(
                day.Scenario.Committed.OfType<Cancellation>().Where(cut => cut.Train == day.TrainOf(row).Id)
                    .SelectMany(cut => cut.Legs(day.Railway))).Any(),
            Kind.Shunt => past.HasLeft(row)
                || (past.HasArrived(row) && day.Shunts.Any(move => move.Row == row && move.Committed)),
            Kind.Platform or Kind.SkippedStop or Kind.AddedStop => past.HasArrived(row) || past.HasLeft(row),
            Kind.Diversion => past.HasLeft(day.RowMaking(row, EventKind.Departure)),
            Kind.Route =>
                past.HasLeft(row) || (past.HasArrived(row) && !day.NamedRoutes.ContainsKey(Events.Departure(row))),
            Kind.OpenLineHold => past.HasArrived(row.Next),
            _ => past.HasLeft(row),
        };
    }

    private static IEnumerable<TrainIndex> Retimed(Plan before, Day day)
    {
        var timetable = day.Railway.Timetable;
        var listed = before.Trains.ToDictionary(train => timetable.Find(train.Id, "train"), train => train.Calls);
        return TrainIndex.Range(0, day.Listed.Length)
            .Where(train => (day.Listed[train] || listed.ContainsKey(train)) && Differs(train));

        bool Differs(TrainIndex train)
        {
            var first = timetable.FirstRow(train);
            for (var row = first; row <= timetable.LastRow(train); row++)
            {
                var was = listed.GetValueOrDefault(train)?[row - first];
                int arrival = was is null ? day.Rows[row].Usual.Arrival : was.Arrival?.Seconds ?? Day.NoTime;
                int departure = was is null ? day.Rows[row].Usual.Departure : was.Departure?.Seconds ?? Day.NoTime;
                if ((arrival != day.Arrival[row] && !day.Conditions.HasArrived(row))
                    || (departure != day.Departure[row] && !day.Conditions.HasLeft(row)))
                {
                    return true;
                }
            }

            return false;
        }
    }
}

using RailOps.Contracts;
using RailOps.Model;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>What passengers may be told of a plan: nothing of a decision that waits for approval, nor of what follows from it.</summary>
internal static class Announcements
{
    public static PassengerNews NewsOf(PlanInStore plan) =>
        new() { Version = plan.Version, Trains = { NewsOf(plan.Day, plan.Plan, plan.Stored.Summary.Actions) } };

    /// <summary>A train that a feed has added is news even while it runs to time.</summary>
    public static IEnumerable<TrainNews> NewsOf(OperatingDay day, Plan plan, IEnumerable<PlanAction> actions)
    {
        Dictionary<int, int> unknownFrom = [];
        foreach (var action in actions.Where(action => action.AwaitingApproval))
        {
            Doubt(day.RowOf(action.Train, action.Call), keepsArrival: true);
            if (action.Kind == Kind.Turn)
                Doubt(day.RowOf(action.Other, action.OtherCall), keepsArrival: false);
        }

        return plan.Trains.Where(train => day.Railway.FindTrain(train.Id)?.IsEmptyRun != true)
            .UnionBy(day.Railway.ExtraTrains, train => train.Id).Select(NewsOf).Where(news => news.Stops.Count > 0);

        void Doubt(int row, bool keepsArrival)
        {
            int id = keepsArrival ? Events.Departure(row) : Events.Arrival(row), train = day.Rows[row].Train;
            unknownFrom[train] = Math.Min(id, unknownFrom.GetValueOrDefault(train, int.MaxValue));
        }

        TrainNews NewsOf(PlannedTrain planned)
        {
            int train = day.Railway.Timetable.Find(planned.Id, "train"), first = day.Railway.Timetable.FirstRow(train);
            int known = unknownFrom.GetValueOrDefault(train, int.MaxValue);
            var stops = planned.Calls.Index().Select(call => (Row: first + call.Index, Call: call.Item))
                .Where(stop => !day.Rows[stop.Row].Call.Passes && Events.Arrival(stop.Row) + (day.Rows[stop.Row].IsFirst ? 1 : 0) < known);
            var told = stops.Select(stop => Stop(stop.Row, stop.Call, Events.Departure(stop.Row) < known, PieceOf(stop.Row)));
            return new() { Train = day.Runs[train], Stops = { told } };

            int PieceOf(int row) => planned.Calls.Take(row - first).Count(call => call is { Arrival: not null, Departure: null });
        }

        StopNews Stop(int row, PlannedCall call, bool departureKnown, int piece) => new()
        {
            Call = day.CallOf(row),
            Piece = piece,
            Station = call.Station,
            Arrival = call is { Arrival: { } arrival, Skip: false } ? day.Instant(arrival.Seconds) : null,
            Departure = departureKnown && call is { Departure: { } departure, Skip: false } ? day.Instant(departure.Seconds) : null,
            Platform = departureKnown ? call.Platform ?? day.Rows[row].Call.Platform ?? "" : "",
            ArrivalCancelled = !day.Rows[row].IsFirst && (call.Arrival is null || call.Skip),
            DepartureCancelled = departureKnown && !day.Rows[row].IsLast && (call.Departure is null || call.Skip),
        };
    }
}

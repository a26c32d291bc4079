using RailOps.Contracts;
using RailOps.Model;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>
/// What passengers may be told of a plan: nothing of a decision that waits for approval, nor of what follows from it.
/// </summary>
public static class Announcements
{
    public static PassengerNews NewsOf(PlanInStore plan)
    {
        var trains = TrainsOf(plan).Select(train => StopsOf(plan.Day, train));
        return new() { Version = plan.Version, Trains = { trains.Where(news => news.Stops.Count > 0) } };
    }

    public static IEnumerable<AnnouncedTrain> TrainsOf(PlanInStore plan) =>
        TrainsOf(plan.Day, plan.Plan, plan.Stored.Summary.Actions, plan.Stored.Summary.Stranded);

    /// <summary>A train that a feed has added is news even while it runs to time.</summary>
    public static IEnumerable<AnnouncedTrain> TrainsOf(
        OperatingDay day, Plan plan, IEnumerable<PlanAction> actions, IEnumerable<StrandedTrain> stranded)
    {
        var stuckAt = stranded.ToLookup(stuck => stuck.Train, stuck => (int?)stuck.Call);
        var waiting = actions.Where(action => action.AwaitingApproval).ToLookup(action => action.Kind);
        var cuts = waiting[Kind.Cancellation].ToLookup(cut => cut.Train, cut => cut.Call);
        var starts = waiting[Kind.Turn].Select(turn => (Train: turn.Other, Call: turn.OtherCall))
            .Concat(waiting[Kind.Shunt].Select(shunt => (shunt.Train, shunt.Call)))
            .ToLookup(start => start.Train, start => start.Call);
        return from train in plan.Trains.UnionBy(PlannedTrain.Extras(day.Railway), train => train.Id)
               where day.Railway.FindTrain(train.Id)?.IsEmptyRun != true
               let run = day.RunOf(train.Id)
               select new AnnouncedTrain(run, train, cuts[run], starts[run], stuckAt[run].Min());
    }

    private static TrainNews StopsOf(OperatingDay day, AnnouncedTrain train)
    {
        var news = new TrainNews { Train = train.Run };
        foreach (var (index, call) in train.Calls.Index())
        {
            var timetabled = day.Rows[day.RowOf(train.Run, index)].Call;
            if (timetabled.Passes || !(train.KnowsArrival(index) || train.KnowsDeparture(index)))
                continue;
            news.Stops.Add(new StopNews
            {
                Call = index,
                Piece = train.PieceOf(index),
                Station = call.Station,
                Arrival = !call.Skip && train.Arrival(index) is { } arrival ? day.Instant(arrival.Seconds) : null,
                Departure = !call.Skip && train.Departure(index) is { } departure
                    ? day.Instant(departure.Seconds)
                    : null,
                Platform = train.KnowsPlatform(index) ? call.Platform ?? timetabled.Platform ?? "" : "",
                ArrivalCancelled = train.KnowsArrival(index) && (call.Arrival is null || call.Skip),
                DepartureCancelled = train.KnowsDeparture(index) && (call.Departure is null || call.Skip),
            });
        }

        return news;
    }
}

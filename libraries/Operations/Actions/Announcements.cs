using RailOps.Contracts;
using RailOps.Learning;
using RailOps.Model;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>
/// What passengers may be told of a plan: nothing of a decision that waits for approval, nor of what follows from it.
/// </summary>
public static class Announcements
{
    /// <param name="situation">That of the plan's step.</param>
    public static PassengerNews NewsOf(PlanInStore plan, Situation situation)
    {
        var trains = TrainsOf(plan, situation).Select(train => StopsOf(situation.Day, train));
        return new() { Version = plan.Version, Trains = { trains.Where(news => news.Stops.Count > 0) } };
    }

    /// <summary>The trains of a plan on a running railway, with the times that are likely.</summary>
    public static IEnumerable<AnnouncedTrain> TrainsOf(PlanInStore plan, Situation situation)
    {
        var summary = plan.Stored.Summary;
        var day = situation.Day;
        var scenario = situation.For(plan.Stored).WithoutCrews();
        var expected = situation.Expect(Day.Of(day.Railway, scenario, plan.On(day)));
        return situation.Snapshot.Shadow
            ? TrainsOf(day, expected, [], [])
            : TrainsOf(day, expected, summary.Actions, summary.Stranded);
    }

    public static IEnumerable<AnnouncedTrain> TrainsOf(
        OperatingDay day, ExpectedTimes expected, IEnumerable<PlanAction> actions, IEnumerable<StrandedTrain> stranded)
        => TrainsOf(day, expected.AsPlan(), actions, stranded, expected);

    /// <summary>The trains of a plan for a day to come, with the plan's own times.</summary>
    public static IEnumerable<AnnouncedTrain> TrainsOf(PlanInStore plan) =>
        TrainsOf(plan.Day, plan.Plan, plan.Stored.Summary.Actions, plan.Stored.Summary.Stranded);

    /// <summary>A train that a feed has added is news even while it runs to time.</summary>
    public static IEnumerable<AnnouncedTrain> TrainsOf(
        OperatingDay day, Plan plan, IEnumerable<PlanAction> actions, IEnumerable<StrandedTrain> stranded,
        ExpectedTimes? expected = null)
    {
        var timetable = day.Railway.Timetable;
        var closedLegs = (expected?.ClosedLegs ?? []).ToLookup(leg => day.Runs[day.Rows[leg].Train], day.CallOf);
        var stuckAt = stranded.ToLookup(stuck => stuck.Train, stuck => (int?)stuck.Call);
        var waiting = actions.Where(action => action.AwaitingApproval).ToLookup(action => action.Kind);
        var diverting = waiting[Kind.Diversion].Select(action => action.Train).ToHashSet();
        var cuts = waiting[Kind.Cancellation].Concat(waiting[Kind.Diversion])
            .ToLookup(cut => cut.Train, cut => cut.Call);
        var stops = waiting[Kind.AddedStop].ToLookup(stop => stop.Train, stop => stop.Call);
        var starts = waiting[Kind.Turn].Select(turn => OwnCall(turn.Other, turn.OtherCall))
            .Concat(waiting[Kind.Shunt].Select(shunt => OwnCall(shunt.Train, shunt.Call)))
            .ToLookup(start => start.Train, start => start.Call);
        var diversions = plan.Trains.Where(entry => entry.Calls[0].Departure is not null)
            .Select(entry => (Path: day.Railway.FindTrain(entry.Id)!, entry.Calls))
            .Where(one => one.Path.Replaces is not null)
            .ToDictionary(one => one.Path.Replaces!.Train);
        return from train in plan.Trains.UnionBy(PlannedTrain.Extras(day.Railway), train => train.Id)
               where day.Railway.FindTrain(train.Id) is { IsOptional: false, IsUnlisted: false }
               let run = day.RunOf(train.Id)
               let diversion = diversions.GetValueOrDefault(train.Id)
               let told = diversion.Path is null
                   ? train
                   : RunningThrough(train, diversion.Path.Replaces!, diversion.Calls)
               select new AnnouncedTrain(
                   run, WithoutStops(told, stops[run]), cuts[run].Concat(closedLegs[run]), starts[run],
                   stuckAt[run].Min())
               {
                   Uncertainty = (call, kind) =>
                       expected?.UncertaintyOf(Events.Of(expected.Day.RowMaking(day.RowOf(run, call), kind), kind)),
                   DivertedBy = diverting.Contains(run) ? null : diversion.Path,
               };

        (TrainRun Train, int Call) OwnCall(TrainRun run, int call) =>
            day.RowOf(run, call) is { Exists: true } row && timetable.Original(row) is var own
                ? (day.Runs[day.Rows[own].Train], day.CallOf(own))
                : (run, call);
    }

    // To its passengers, a diverted train runs on without the stops in between.
    private static PlannedTrain RunningThrough(
        PlannedTrain train, ReplacedStretch replaced, IReadOnlyList<PlannedCall> path)
    {
        var (_, from, to) = replaced;
        PlannedCall[] calls = [.. train.Calls];
        calls[from] = calls[from] with { Departure = path[0].Departure, Platform = path[0].Platform };
        calls[to] = calls[to] with { Arrival = path[^1].Arrival, Platform = path[^1].Platform };
        for (int call = from + 1; call < to; call++)
            calls[call] = new PlannedCall(calls[call].Station, path[0].Departure, path[0].Departure) { Skip = true };
        return train with { Calls = calls };
    }

    private static PlannedTrain WithoutStops(PlannedTrain train, IEnumerable<int> undecided) => !undecided.Any()
        ? train
        : train with
        {
            Calls =
            [
                .. train.Calls.Select((call, place) =>
                    undecided.Contains(place) ? call with { AddsStop = false } : call),
            ],
        };

    private static TrainNews StopsOf(OperatingDay day, AnnouncedTrain train)
    {
        var news = new TrainNews
        {
            Train = train.Run,
            DivertedBy = { train.DivertedBy?.Calls.Select(call => call.Station) ?? [] },
        };
        foreach (var (index, call) in train.Calls.Index())
        {
            var timetabled = day.Rows[day.RowOf(train.Run, index)].Call;
            if ((timetabled.Passes && !call.AddsStop) || !(train.KnowsArrival(index) || train.KnowsDeparture(index)))
                continue;
            news.Stops.Add(new StopNews
            {
                Call = index,
                Piece = train.PieceOf(index),
                Added = call.AddsStop,
                Station = call.Station,
                Arrival = !call.Skip && train.Arrival(index) is { } arrival ? day.Instant(arrival.Seconds) : null,
                Departure = !call.Skip && train.Departure(index) is { } departure
                    ? day.Instant(departure.Seconds)
                    : null,
                ArrivalUncertainty = train.Uncertainty(index, EventKind.Arrival) ?? 0,
                DepartureUncertainty = train.Uncertainty(index, EventKind.Departure) ?? 0,
                Platform = train.KnowsPlatform(index) ? call.Platform ?? timetabled.Platform ?? "" : "",
                ArrivalCancelled = train.KnowsArrival(index) && (call.Arrival is null || call.Skip),
                DepartureCancelled = train.KnowsDeparture(index) && (call.Departure is null || call.Skip),
            });
        }

        return news;
    }
}

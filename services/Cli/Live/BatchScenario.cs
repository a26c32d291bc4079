using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.StateTracker;
using RailOps.StateTracker.Trains;

namespace RailOps.Cli.Live;

/// <summary>
/// What a tracker that has just started would make of one batch, as a scenario. Trains that it omits have run to time.
/// </summary>
/// <param name="Reported">The scenario before any train was set aside, with what the batch has said.</param>
/// <param name="Situation">Its day has the paths of the diversions that the batch tells of.</param>
/// <param name="Stranded">The trains that are set aside so that the rest have a plan.</param>
/// <param name="Doubts">A sentence for each thing that was refused or set aside.</param>
internal sealed record BatchScenario(
    Scenario Scenario, Scenario Reported, Situation Situation, IReadOnlyList<StrandedTrain> Stranded,
    IReadOnlyList<string> Doubts)
{
    /// <summary>
    /// The timetable with the batch's diversions, as the plan in force for a search to start from. It is null if the
    /// batch diverts no train.
    /// </summary>
    public Plan? Start { get; init; }

    /// <param name="given">Adds its disruptions, delays, pins and policy.</param>
    public static BatchScenario Of(OperatingDay day, ReportBatch batch, Timestamp now, Scenario given, bool shadow)
    {
        var fleet = Fleet.Starting(day, new TrackerSettings());
        var counts = new ReportCounts();
        fleet.Follow(null);
        if (fleet.DiversionsIn(batch, now) is [_, ..] diversions)
        {
            day = day.With(diversions);
            fleet = Fleet.Starting(day, new TrackerSettings());
            fleet.Follow(null);
        }

        List<Refusal?> refusals =
        [
            .. batch.Reports.Select(report => fleet.Intake.Take(report, now, counts)),
            .. batch.Updates.Select(update => fleet.Intake.Take(update, now)),
            .. given.Delays.Select(delay => fleet.Intake.Take(delay.ToReport(day), now, journalEntry: 1, out _)),
        ];
        var open = given.Disruptions.Where(disruption => disruption.End.Seconds > day.Seconds(now))
            .Select(disruption => new DisruptionState
            {
                Declaration = new(disruption.ToDeclaration(day)) { Start = day.Instant(disruption.Start.Seconds) },
            });
        fleet.Reconcile(now, feedSilent: false, open, heldForPeople: [], revocable: []);
        var snapshot = new Snapshot { Now = now, Memory = new(), Shadow = shadow };
        fleet.WriteTo(snapshot, step: 1);
        var situation = new Situation(0, new Stored<Snapshot>(snapshot, "", ""), day);
        var reported = situation.Scenario with
        {
            Name = given.Name,
            Policy = given.Policy,
            Disruptions = given.Disruptions,
            Forecasts = [.. situation.Scenario.Forecasts, .. given.Forecasts],
            TimeLost = [.. situation.Scenario.TimeLost, .. given.TimeLost],
        };
        List<StrandedTrain> stranded = [];
        var start = fleet.Followed.Trains.Count > 0 ? fleet.Followed : null;
        var scenario = Plannable(reported, start, situation, stranded, given.Pins.Count);
        var givenUp = situation.AnnouncedWithout(stranded, given.Pins.Count).Except(scenario.Pins)
            .Where(pin => pin.Decision is Diversion)
            .Select(pin => $"{pin.Describe(day.Railway)}, the feed says, but no plan can follow that.");
        var doubts = stranded.Select(one => StrandedTrains.Explain(one, day)).Concat(fleet.TakenOutNotices)
            .Concat(givenUp)
            .Concat(refusals.OfType<Refusal>().Select(refusal => refusal.Cause));
        var pinned = scenario with { Pins = [.. given.Pins, .. scenario.Pins] };
        return new(pinned, reported, situation, stranded, [.. doubts]) { Start = start };
    }

    // Like a live step, this gives up what feeds have announced and then the trains that are in the way. The baselines
    // decide whether there is a plan, so that 'solve' and 'check' come to the same scenario at little cost.
    private static Scenario Plannable(
        Scenario scenario, Plan? start, Situation situation, List<StrandedTrain> stranded, int givenPins)
    {
        HeadOnMeetings.SetAside(situation, stranded);
        var setAside = new StrandedTrains(situation, stranded);
        var tried = setAside.RemoveFrom(scenario) with { Pins = [.. situation.AnnouncedWithout(stranded, givenPins)] };
        var session = new DaySession();
        while (true)
        {
            var request = new Request(tried) { Method = Rescheduling.Method.Dispatcher, Start = start };
            var step = session.Fork(situation.Day, request);
            bool waived = tried.Pins.Count == 0;
            var options = new RepairOptions(DisruptionChange.Unchanged) { Exhaustive = waived && stranded.Count == 0 };
            bool hasPlan = step.Repair(options, CancellationToken.None);
            if (hasPlan || (waived && !setAside.Widen(step.Stuck)))
                return tried;
            tried = setAside.RemoveFrom(scenario);
        }
    }
}

using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>What a tracker that has just started would make of one batch, as a scenario. Trains that it omits have run to time.</summary>
internal static class FirstImpression
{
    /// <param name="given">Adds its disruptions, delays, pins and policy.</param>
    public static (Scenario Scenario, List<Refusal> Refusals) Of(OperatingDay day, ReportBatch batch, Timestamp now, Scenario given)
    {
        var (fleet, counts) = (Fleet.After(null, day, new TrackerSettings()), new ReportCounts());
        fleet.Follow(null);
        List<Refusal?> refusals =
        [
            .. batch.Reports.Select(report => fleet.Reception.Take(report, now, counts)),
            .. batch.Updates.Select(update => fleet.Reception.Take(update, now)),
            .. given.Delays.Select(delay => fleet.Reception.Take(delay.ToReport(day), now, journalEntry: 1)),
        ];
        var open = given.Disruptions.Where(disruption => disruption.End.Seconds > day.Seconds(now)).Select(disruption => new DisruptionState
        {
            Declaration = new(disruption.ToDeclaration(day)) { Start = day.Instant(disruption.Start.Seconds) },
        });
        fleet.Settle(now, feedSilent: true, open, []);
        var snapshot = new Snapshot { Now = now, Memory = new() };
        fleet.WriteTo(snapshot);
        var situation = new Situation(0, new Stored<Snapshot>(snapshot, "", ""), day);
        var scenario = situation.Scenario with
        {
            Name = given.Name,
            Policy = given.Policy,
            Disruptions = given.Disruptions,
            Forecasts = [.. situation.Scenario.Forecasts, .. given.Forecasts],
            TimeLost = [.. situation.Scenario.TimeLost, .. given.TimeLost],
            Pins = [.. given.Pins, .. situation.Routed],
        };
        return (scenario, [.. refusals.OfType<Refusal>()]);
    }
}

using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Zones;

namespace RailOps.ZonePartitioner;

/// <summary>Gives a step the pins that hedge it against an early and a late end of the disruptions whose ends are only forecast.</summary>
internal static class Hedging
{
    /// <summary>Swanson's rule for standing three deciles in for a distribution. Of equal choices the first wins.</summary>
    private static readonly (int Decile, double Chance)[] Ends = [(5, 0.4), (9, 0.3), (1, 0.3)];

    public static List<StandingPin> Pins(Attempt attempt, StepBrief brief, ControlSettings settings)
    {
        var (situation, day) = (attempt.Situation, attempt.Situation.Day);
        var uncertain = situation.Disruptions.Where(one => IsForecast(one.State)).Select(one => one.Model).ToList();

        // A change is to be answered within the second, and the step after it comes soon enough.
        if (!settings.Hedge || uncertain.Count == 0 || attempt.Hurried || attempt.IsUrgent)
            return [];
        var area = uncertain.SelectMany(disruption => Zoning.AreaOf(day.Railway, disruption)).ToHashSet();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(attempt.Enough);
        stop.CancelAfter(attempt.TimeLeft(settings) / 2);
        var hedge = new Hedge(
            day.Rescheduler,
            situation.Request(brief, attempt.Announced),
            [.. day.Railway.Stations.Select((_, station) => area.Contains(station))],
            settings.HedgeWork, stop.Token);
        int soonest = day.Seconds(situation.Snapshot.OpenUntil);
        var futures = Array.ConvertAll(Ends, end => new Future(end.Chance, [.. situation.Disruptions.Select(one => IsForecast(one.State)
            ? one.Model with { End = new ServiceTime(Math.Max(soonest, day.Seconds(one.State.Forecast.Deciles[end.Decile - 1]))) }
            : one.Model)]));
        int due = situation.Scenario.Now.Seconds + settings.TurnNoticeSeconds + (2 * settings.StepSeconds);
        return hedge.Choose(futures, due).ConvertAll(day.Record);
    }

    // A controller's own estimate stands until it has been overrun.
    private static bool IsForecast(DisruptionState state) =>
        state is { Cleared: null, Forecast.Deciles.Count: 9 } && !state.RestsOnEstimate();
}

using Microsoft.Extensions.Logging;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Exact;

namespace RailOps.ZoneSolver;

/// <summary>
/// Loads each new day, and once rehearses a blockade. A worker that did this at its first job would miss the deadline,
/// and its first job is likely to be the urgent one.
/// </summary>
internal sealed partial class WarmUp(Archive archive, ILogger<WarmUp> log) : Repeater(log)
{
    private const int Work = 100;

    private OperatingDay? _day;

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        if (await archive.Store.LastAsync(Logs.Snapshots) is not (> 0 and long step))
            return TimeSpan.FromSeconds(0.5);
        var day = (await archive.SituationAsync(step)).Day;
        _ = day.Rescheduler;
        if (_day is null)
            Rehearse(day, stopping);
        if (_day != day)
            Ready(day.Key.ServiceDate);
        _day = day;
        return TimeSpan.FromSeconds(5);
    }

    private static void Rehearse(OperatingDay day, CancellationToken stopping)
    {
        if (day.Railway.Trains.Count == 0)
            return;
        var calls = day.Railway.Trains[day.Railway.Trains.Count / 2].Calls;
        var now = calls[0].Departure!.Value;
        var scenario = new Scenario(now) { Disruptions = [new Blockade(calls[0].Station, calls[1].Station, now, now + 1800)] };
        var step = new ControlStep(day.Rescheduler, new Request(scenario) { Continuity = new Continuity() });
        var task = new ZoneTask([.. day.Railway.Stations.Select(_ => true)], Level.Macro, now.Seconds + 3600, Work, 0);
        if (step.Open(Turmoil.Changed, stopping) is { } first)
            step.Unpack(step.Pack(step.Solve(task, first, stopping)));
    }

    [LoggerMessage(LogLevel.Information, "Ready for jobs of {Date}")]
    private partial void Ready(string date);
}

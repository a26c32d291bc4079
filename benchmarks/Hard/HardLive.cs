using RailOps.Cli.Live;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Simulation;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Hard;

/// <summary>The live loop on hard incidents, as <c>railops simulate</c> runs it with its defaults.</summary>
internal static class HardLive
{
    private const int AfterReopening = 15 * 60;

    /// <summary>
    /// The day as run, beside <c>solve</c>. Under a work limit a run does not depend on what else the machine does.
    /// </summary>
    public static string Days(Bench bench)
    {
        var cases = HardCase.Published(bench.Quick);
        var solved = Array.ConvertAll(cases, one => HardSolving.Solve(bench, one, HardSolving.Seconds));
        var days = cases.AsParallel().AsOrdered()
            .Select(one => bench.Measure($"{one.Name}.live", () => DayAsync(bench, one))).ToArray();
        return Table(
            "Case | Day as run | Times `solve` | Announced | Withdrawn | First plan,"
                + " times the next minute's | Failed steps",
            days.Select(
                (day, place) => $"{cases[place].Name} | {(day.Cost is { } cost ? $"{cost:#,0}" : "NOT ACCEPTED")}"
                    + $" | {day.Cost / solved[place].Cost:0.00} | {day.Announced} |"
                    + $" {Percent((double)day.Withdrawn / day.Announced)}"
                    + $" | {day.FirstCosts[0] / day.FirstCosts[1]:0.00} | {day.FailedSteps}"));
    }

    private static async Task<LiveDay> DayAsync(Bench bench, HardCase one)
    {
        var railway = RailwayFile.Read(one.Railway);
        var scenario = ScenarioFile.Read(one.Scenario, railway);
        var reopening = scenario.Disruptions.Max(disruption => disruption.End);
        var lastArrival = railway.Trains.Max(train => train.Calls[^1].Arrival!.Value);
        var (day, plan) =
            await RunAsync(railway, scenario, (reopening < lastArrival ? reopening : lastArrival) + AfterReopening);
        string file = bench.Scratch($"{one.Name}.live.plan.json");
        PlanFile.Write(file, plan);
        return day with { Cost = Bench.Referee(one.Railway, one.Scenario, file) };
    }

    public static async Task<(LiveDay Day, Plan Plan)> RunAsync(
        Railway railway, Scenario scenario, ServiceTime until, params string[] settings)
    {
        await using var host =
            await AllInOne.StartAsync(AllInOne.Isolated.With("Control:WorkLimit", Loop.Trial.WorkLimit).With(settings));
        using var connection = host.Connect();
        var simulator = new Simulator(railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };
        List<double> costs = [];
        simulator.Updated += update =>
            costs.AddRange(update.Plan is { Summary.Cost: > 0 } plan ? [plan.Summary.Cost] : []);
        var plan = await simulator.RunAsync(until, CancellationToken.None)
            ?? throw new InvalidOperationException("No whole day was run.");
        var log = simulator.Log;
        return (new LiveDay(null, log.Announced, log.Withdrawn, log.FailedSteps, [.. costs.Take(2)]), plan);
    }

    /// <param name="Cost">By the referee; null if it refuses the day.</param>
    /// <param name="FirstCosts">Of the first plan that answers the incident, and of the one a step later.</param>
    public sealed record LiveDay(double? Cost, int Announced, int Withdrawn, int FailedSteps, double[] FirstCosts);
}

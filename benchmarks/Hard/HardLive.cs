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

    /// <summary>The day as run, beside <c>solve</c>. Under a work limit a run does not depend on what else the machine does.</summary>
    public static string Days(Bench bench)
    {
        var cases = HardCase.Published(bench.Quick);
        var solved = Array.ConvertAll(cases, one => HardSolving.Solve(bench, one, HardSolving.Seconds));
        var days = cases.AsParallel().AsOrdered().Select(one => bench.Measure($"{one.Name}.live", () => DayAsync(bench, one))).ToArray();
        return Table(
            "Case | Day as run | Times `solve` | Announced | Withdrawn | First plan, times the next minute's | Failed steps",
            days.Select((day, place) => $"{cases[place].Name} | {(day.Cost is { } cost ? $"{cost:#,0}" : "NOT ACCEPTED")}"
                + $" | {day.Cost / solved[place].Cost:0.00} | {day.Announced} | {Percent((double)day.Withdrawn / day.Announced)}"
                + $" | {day.FirstCosts[0] / day.FirstCosts[1]:0.00} | {day.FailedSteps}"));
    }

    /// <summary>A train of the morning peak is pinned to another platform at each railway's busiest station.</summary>
    public static string Pins(Bench bench) => Table(
        "Railway | Pins | First plan, times the next minute's: median | Largest",
        HardCase.RailwayNames.Select(name =>
        {
            var railway = RailwayFile.Read(HardCase.RailwayPath(name));
            var now = ServiceTime.At(8, 0);
            double[] ratios =
            [
                .. PlatformPins(railway, now + 600).Take(bench.Quick ? 1 : 4).Select((pin, number) => bench.Measure(
                    $"{name}.pin-{number}", async () => (await RunAsync(railway, new Scenario(now) { Pins = [pin] }, now + 60)).Day))
                    .Select(day => day.FirstCosts[0] / day.FirstCosts[1]),
            ];
            return $"{name} | {ratios.Length} | {ratios.Median():0.00} | {ratios.Max():0.00}";
        }));

    private static IEnumerable<Pin> PlatformPins(Railway railway, ServiceTime from)
    {
        string busiest = railway.Trains.SelectMany(train => train.Calls).CountBy(call => call.Station).MaxBy(station => station.Value).Key;
        var arrivals = railway.Trains
            .SelectMany(train => train.Calls.Skip(1).Zip(train.Calls, (call, before) => (train.Id, Call: call, From: before.Station)))
            .Where(one => one.Call.Station == busiest && one.Call.Arrival >= from)
            .OrderBy(one => one.Call.Arrival);
        foreach (var (train, call, before) in arrivals)
        {
            var other = railway.FindStation(busiest)!.Platforms
                .FirstOrDefault(platform => platform.Id != call.Platform && platform.From?.Contains(before) != false);
            if (other is not null)
                yield return new Pin(new PlatformUse(train, busiest, other.Id));
        }
    }

    private static async Task<LiveDay> DayAsync(Bench bench, HardCase one)
    {
        var railway = RailwayFile.Read(one.Railway);
        var scenario = ScenarioFile.Read(one.Scenario, railway);
        var reopening = scenario.Disruptions.Max(disruption => disruption.End);
        var lastArrival = railway.Trains.Max(train => train.Calls[^1].Arrival!.Value);
        var (day, plan) = await RunAsync(railway, scenario, (reopening < lastArrival ? reopening : lastArrival) + AfterReopening);
        string file = bench.Scratch($"{one.Name}.live.plan.json");
        PlanFile.Write(file, plan);
        return day with { Cost = Bench.Referee(one.Railway, one.Scenario, file) };
    }

    private static async Task<(LiveDay Day, Plan Plan)> RunAsync(Railway railway, Scenario scenario, ServiceTime until)
    {
        await using var host = await AllInOne.StartAsync(AllInOne.Isolated.With("Control:WorkLimit", Loop.Trial.WorkLimit));
        using var connection = host.Connect();
        var simulator = new Simulator(railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };
        List<double> costs = [];
        simulator.Updated += update => costs.AddRange(update.Plan is { Summary.Cost: > 0 } plan ? [plan.Summary.Cost] : []);
        var plan = await simulator.RunAsync(until, CancellationToken.None) ?? throw new InvalidOperationException("No whole day was run.");
        var log = simulator.Log;
        return (new LiveDay(null, log.Announced, log.Withdrawn, log.FailedSteps, [.. costs.Take(2)]), plan);
    }

    /// <param name="Cost">By the referee; null if it refuses the day.</param>
    /// <param name="FirstCosts">Of the first plan that answers the incident, and of the one a step later.</param>
    private sealed record LiveDay(double? Cost, int Announced, int Withdrawn, int FailedSteps, double[] FirstCosts);
}

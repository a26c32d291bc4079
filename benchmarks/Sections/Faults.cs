using RailOps.Benchmarks.Loop;
using RailOps.Cluster;
using RailOps.Cluster.Faults;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Two hundred faults on the national railway, in five rounds. Each has a seed, a blockade and servers of its own.
/// </summary>
internal static class Faults
{
    private const int Target = 10;

    private static readonly (string From, string To)[] Lines = [("ddr", "zlw"), ("gv", "dt"), ("ht", "o")];

    public static string Run(Bench bench)
    {
        var (count, each) = bench.Quick ? (1, 9) : (5, 40);
        var rounds = Enumerable
            .Range(1, count)
            .Select(seed => bench.Measure($"faults.{seed}", () => RoundAsync(bench, seed, each)))
            .ToList();
        var all = rounds.ConvertAll(round => round.Survival);
        var recoveries = all.SelectMany(round => round.Recoveries).ToList();
        var writes = all.SelectMany(round => round.Writes).GroupBy(kind => kind.Key, kind => kind.Value);
        return Figures.Table(
                $"Fault | Times | Fresh plan: median, s | Longest | Within {Target} s",
                [
                    .. recoveries.GroupBy(one => one.Fault).OrderBy(kind => (kind.Key != FaultRun.Baseline, kind.Key))
                        .Select(kind => Row(kind.Key, kind)),
                    Row("all faults", recoveries.Where(one => one.Fault != FaultRun.Baseline)),
                ])
            + $"\n\nAcknowledged: {all.Sum(round => round.Reports):#,0} reports, and at /api "
            + string.Join(", ", writes.Select(kind => $"{kind.Sum()} {kind.Key}"))
            + $".\n{all.Sum(round => round.Plans):#,0} plans were checked,"
            + $" and {all.Sum(round => round.Meddled):#,0} messages meddled with."
            + $"\nThe referee accepts {rounds.Count(round => round.Accepted)} of {count} days as they were run."
            + $"\nBreaches: {string.Join('\n', all.SelectMany(round => round.Breaches).DefaultIfEmpty("none"))}";
    }

    private static string Row(string name, IEnumerable<Recovery> recoveries) =>
        recoveries.Select(one => one.Seconds).ToList() is var times
            ? $"{name} | {times.Count} | {times.Median():0.0} | {times.Max():0.0} |"
                + $" {times.Count(time => time <= Target)}"
            : "";

    private static async Task<Round> RoundAsync(Bench bench, int seed, int faults)
    {
        var start = ServiceTime.At(9, 0);
        var line = Lines[seed % Lines.Length];
        var scenario = new Scenario(start + -30)
        {
            Disruptions = [new Blockade(line.From, line.To, start, start + (3 * 3600))],
        };
        await using var servers = await Servers.StartAsync(installed: true)
            ?? throw new InvalidOperationException("It needs rabbitmq-server and redis-server.");
        var run = new FaultRun(PaperCase.Railway, scenario, bench.Published, seed) { Tell = Console.Error.WriteLine };
        var (survival, day) = await run.RunAsync(servers, faults);
        if (day is null)
            return new(survival, Accepted: false);
        var scenarioFile = bench.Scratch($"faults.{seed}.scenario.json");
        var planFile = bench.Scratch($"faults.{seed}.plan.json");
        ScenarioFile.Write(scenarioFile, scenario);
        PlanFile.Write(planFile, day);
        return new(survival, Bench.Referee(Bench.NationalRailway, scenarioFile, planFile) is not null);
    }

    private sealed record Round(Survival Survival, bool Accepted);
}

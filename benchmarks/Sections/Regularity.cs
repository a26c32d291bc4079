using RailOps.Benchmarks.Loop;
using RailOps.Cli.Live;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Reporting;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>What the loop's preference for patterns does to the short turns of a day as run, and to its cost.</summary>
internal static class Regularity
{
    public static string Run(Bench bench)
    {
        string[] names = bench.Quick
            ? ["dordrecht-40"]
            : ["delft-60", "deventer-closed", "dordrecht-120", "oss-90", "three-at-once"];
        int seeds = bench.Quick ? 1 : 3;
        double[] gains = [0, new ControlSettings().PatternGain];
        return Figures.Table(
            "`PatternGain` | Short turns | In a pattern,"
                + " at its platform | Instructions to remember | Cost | Cost of each median seed",
            gains.Select(gain =>
            {
                var days = names.SelectMany(name => Enumerable.Range(0, seeds)
                    .Select(seed => bench.Measure($"patterns.{name}.{gain}.{seed}", () => RunAsync(name, gain, seed))))
                    .ToList();
                int turns = days.Sum(day => day.Turns);
                int regular = days.Sum(day => day.Regular);
                return $"{gain} | {turns} | {Figures.Percent((double)regular / turns)} |"
                    + $" {turns - regular + days.Sum(day => day.Patterns)}"
                    + $" | {days.Sum(day => day.Cost):#,0} |"
                    + $" {days.Chunk(seeds).Sum(same => same.Select(day => day.Cost).Median()):#,0}";
            }));
    }

    private static async Task<Counted> RunAsync(string name, double gain, int seed)
    {
        var scenario = ScenarioFile.Read(Bench.NationalScenario(name), PaperCase.Railway);
        await using var host = await AllInOne.StartAsync(
            AllInOne.Isolated.With("Control:WorkLimit", Trial.WorkLimit).With("Control:PatternGain", gain)
                .With("Control:Seed", seed));
        using var connection = host.Connect();
        var simulator = new Simulator(PaperCase.Railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };
        var plan = await simulator.RunAsync(scenario.Disruptions.Max(one => one.End), CancellationToken.None);
        var briefing = new Briefing(
            PaperCase.Railway, scenario, plan ?? throw new InvalidOperationException($"{name}: no whole day"));
        List<Reporting.ActionLine> turns =
            [.. briefing.Actions.Turns.Steps.Where(turn => !briefing.Day.Rows[turn.Row].IsLast)];
        var patterns = new Patterns(briefing.Day).Of(turns);
        int regular = patterns.Sum(pattern =>
            pattern.Members.CountBy(turn => briefing.Day.Platform[turn.Row] ?? "").Max(one => one.Value));
        return new(turns.Count, regular, patterns.Count, briefing.Verdict.Cost);
    }

    private sealed record Counted(int Turns, int Regular, int Patterns, double Cost);
}

using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Sections;

/// <summary>Cost after ten seconds, beside both baselines, the best known plan and the lower bound, at the published prices.</summary>
internal static class National
{
    public const int Seconds = 10;

    public static string Run(Bench bench)
    {
        var known = File.ReadLines($"{Bench.Shared}/data/nl/best-known.csv").Skip(1).Select(line => line.Split(','))
            .ToDictionary(cells => cells[0], cells => (double?)double.Parse(cells[1], System.Globalization.CultureInfo.InvariantCulture));
        var runs = bench.Scenarios.Select(name => (
            Name: name,
            Known: known.GetValueOrDefault(name),
            Auto: Solve(bench, name, "auto"),
            Dispatcher: Solve(bench, name, "dispatcher"),
            Wait: Solve(bench, name, "wait"))).ToArray();
        double saving = runs.Where(run => run.Known is not null).Select(run => 1 - (run.Auto.Cost / run.Known) ?? 0).Median();

        return Table(
            "Scenario | `auto` | Best known | Below it | Lower bound | Gap | `dispatcher` | `wait` | Peak MB",
            runs.Select(run => $"{run.Name} | {run.Auto.Judged()} | {run.Known:#,0} | {Percent(1 - (run.Auto.Cost / run.Known))}"
                + $" | {run.Auto.LowerBound:#,0} | {Percent(1 - (run.Auto.LowerBound / run.Auto.Cost))}"
                + $" | {run.Dispatcher.Judged()} | {run.Wait.Judged()} | {run.Auto.PeakMegabytes:0}"))
            + $"\n\nThe median is {Percent(saving)} below the best known."
            + $" The longest process took {runs.Max(run => run.Auto.ProcessSeconds):0.00} s.";
    }

    private static Solved Solve(Bench bench, string name, string method)
    {
        string scenario = bench.AtPublishedPrices(Bench.NationalRailway, Bench.NationalScenario(name));
        return bench.Solve(Bench.NationalRailway, scenario, method, Seconds, judge: true);
    }
}

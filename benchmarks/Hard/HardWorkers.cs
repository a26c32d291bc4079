using RailOps.Formats;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Hard;

/// <summary>What more workers and zones are worth on hard incidents, under work limits.</summary>
internal static class HardWorkers
{
    /// <summary>The second plan is then whatever the search between the first two steps has found.</summary>
    private static readonly string[] AfterFirstAnswer = ["Control:ReplacingImprovement=0"];

    /// <summary>The workers then search before the first plan, for all of the work.</summary>
    private static readonly string[] WithinStep =
        ["Control:WorkBetweenSteps=0", "Control:WorkLimit=600", "Control:LeastImprovement=0"];

    public static string Run(Bench bench)
    {
        var rows = HardCase.Published(bench.Quick).AsParallel().AsOrdered().Select(one => new Row(
            one.Name,
            Costs(bench, one, "one", [.. AfterFirstAnswer, "Control:Searches=1"])[1],
            Costs(bench, one, "eight", [.. AfterFirstAnswer, "Control:Searches=8"])[1],
            Costs(bench, one, "zones", [.. WithinStep, "Control:Zones=4"])[0],
            Costs(bench, one, "undivided", [.. WithinStep, "Control:Zones=1"])[0])).ToList();
        return Table(
            "Case | One worker | Eight, times that | Undivided | Four zones, times that",
            [
                .. rows.Select(row => $"{row.Name} | {row.One:#,0} | {row.Eight / row.One:0.000}"
                    + $" | {row.Undivided:#,0} | {row.Zones / row.Undivided:0.000}"),
                $"Median | | {rows.Select(row => row.Eight / row.One).Median():0.000}"
                    + $" | | {rows.Select(row => row.Zones / row.Undivided).Median():0.000}",
            ]);
    }

    // The result has the costs of the first answer and of the plan a step later.
    private static double[] Costs(Bench bench, HardCase one, string name, string[] settings) =>
        bench.Measure($"{one.Name}.workers.{name}", async () =>
        {
            var railway = RailwayFile.Read(one.Railway);
            var scenario = ScenarioFile.Read(one.Scenario, railway);
            var until = scenario.Disruptions.Min(disruption => disruption.Start) + 60;
            var (day, _) = await HardLive.RunAsync(railway, scenario, until, ["Control:MostSeconds=3600", .. settings]);
            return day.FirstCosts;
        });

    private sealed record Row(string Name, double One, double Eight, double Zones, double Undivided);
}

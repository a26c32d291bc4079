using System.Diagnostics;
using RailOps.Benchmarks.Loop;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Passengers;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Each national scenario that wholly blocks a line, solved for its prices and for passengers in the same time.
/// </summary>
internal static class ForPassengers
{
    private const int Seconds = 20;

    public static string Run(Bench bench)
    {
        var railway = PaperCase.Railway;
        var demand = Gravity.Of(PaperCase.Railway);
        var rows = (
            from name in bench.Scenarios
            let scenario = ScenarioFile.Read(Bench.NationalScenario(name), railway)
            where scenario.Disruptions.OfType<Blockade>().Any(line => line.IsTotal(railway.Network))
            select (Name: name, Ordinary: Judge(name, scenario, "trains"), Aimed: Judge(name, scenario, "passengers")))
                .ToList();
        return Figures.Table(
                "Scenario | Delay, h: `trains` | `passengers` | Less by | On an ideal day: less by |"
                    + " Extra generalised time: less by | Cost: times as much | Assignment, s",
                [
                    .. rows.Select(row => Row(row.Name, [row.Ordinary], [row.Aimed])),
                    Row("all", [.. rows.Select(row => row.Ordinary)], [.. rows.Select(row => row.Aimed)]),
                ]) + $"\n\nThe referee accepted {rows.Count(row => row.Aimed.Accepted)} of the {rows.Count} plans for"
                    + " passengers.";

        Judged Judge(string name, Scenario scenario, string objective) =>
            bench.Measure($"passengers.{name}.{objective}", () =>
                {
                    string plan = bench.Scratch($"passengers.{name}.{objective}.plan.json");
                    Bench.Execute(
                        $"{bench.Published}/railops",
                        "solve",
                        "--railway",
                        Bench.NationalRailway,
                        "--scenario",
                        Bench.NationalScenario(name),
                        "--out",
                        plan,
                        "--time-limit",
                        $"{Seconds}",
                        "--objective",
                        objective,
                        "--json");
                    var day = Day.Of(railway, scenario, PlanFile.Read(plan, railway));
                    var clock = Stopwatch.StartNew();
                    new Assignment(
                        railway, scenario, demand,
                        new DemandPeriod(scenario.Now.Seconds, scenario.Now.Seconds + (3 * 3600))).Of(day);
                    double seconds = clock.Elapsed.TotalSeconds;
                    var impact = new Assignment(railway, scenario, demand).Of(day);
                    double spared = impact.Totals.Travelling - IdealDay.Travelling(railway, scenario, demand);
                    bool accepted =
                        objective == "passengers"
                            && Bench.Referee(Bench.NationalRailway, Bench.NationalScenario(name), plan) is not null;
                    return new Judged(
                        impact.Delay / 3600, spared / 3600, impact.ExtraGeneralised, Checker.Check(day).Cost, seconds,
                        accepted);
                });
    }

    private static string Row(string name, Judged[] ordinary, Judged[] aimed)
    {
        return $"{name} | {ordinary.Sum(one => one.DelayHours):#,0} | {aimed.Sum(one => one.DelayHours):#,0}"
            + $" | {Figures.Percent(1 - Ratio(one => one.DelayHours))}"
            + $" | {Figures.Percent(ordinary.Sum(one => one.AvoidableHours) / ordinary.Sum(one => one.DelayHours))}"
            + $" | {Figures.Percent(1 - Ratio(one => one.Generalised))}"
            + $" | {Ratio(one => one.Cost):0.00} | {ordinary.Concat(aimed).Max(one => one.AssignmentSeconds):0.0}";

        double Ratio(Func<Judged, double> measure) => aimed.Sum(measure) / ordinary.Sum(measure);
    }

    private sealed record Judged(
        double DelayHours,
        double AvoidableHours,
        double Generalised,
        double Cost,
        double AssignmentSeconds,
        bool Accepted);
}

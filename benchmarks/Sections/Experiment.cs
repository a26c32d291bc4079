using RailOps.Benchmarks.Loop;
using RailOps.Charts;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// The experiment of Cavone and others (2022) in the closed loop, beside the cost that no plan can avoid.
/// </summary>
internal static class Experiment
{
    private static readonly string[] Methods = ["auto"];

    private static readonly Indicator[] Indicators =
    [
        new("AvgAD", "Average arrival delay, min", day => day.AverageDelay / 60, "0.0"),
        new("MaxAD", "Largest arrival delay, min", day => day.LargestDelay / 60, "0"),
        new("%DTR", "Delayed runs, %", day => 100 * day.DelayedShare, "0.0"),
        new("AvgCT", "Average processor time of a step, s", day => day.StepProcessorSeconds.Average(), "0.00"),
        new("StdAD", "Deviation of the arrival delays, min", day => day.DelayDeviation / 60, "0.0"),
        new("StdCT", "Deviation of the processor times, s", day => day.StepProcessorSeconds.Deviation(), "0.00"),
    ];

    public static string Run(Bench bench)
    {
        int[] lengths = bench.Quick ? [PaperCase.Lengths[0]] : PaperCase.Lengths;
        var trials = from seed in Enumerable.Range(1, bench.Quick ? 1 : 2)
                     from minutes in lengths
                     from method in Methods
                     select new Trial(new PaperCase(minutes, seed), method);
        var days = Trial.RunAll(bench, "experiment", [.. trials]);

        string plot = bench.Scratch("experiment.svg");
        var panels = Indicators.Select(indicator => new BoxPanel(
            $"{indicator.Name}: {indicator.Meaning}",
            [
                .. lengths.Select(minutes =>
                    Array.ConvertAll(Methods, method => Days(method, minutes).Select(indicator.Of).ToArray())),
            ]));
        var boxes =
            new BoxPlots(
                "Indicators by length of blockade", [.. lengths.Select(minutes => $"{minutes} min")], Methods,
                [.. panels]);
        File.WriteAllText(plot, boxes.ToSvg().ToString());

        return string.Join(
            "\n\n",
            Table(
                $"Blockade | Method | {string.Join(" | ", Indicators.Select(indicator => indicator.Name))}",
                from minutes in lengths
                from method in Methods
                select $"{minutes} min | `{method}` |"
                    + $" {string.Join(" | ", Indicators.Select(one => one.Spread(Days(method, minutes))))}"),
            Table(
                "Blockade | Cost | Unavoidable",
                [.. lengths.Select(minutes => Costs($"{minutes} min", minutes)), Costs("All", null)]),
            Table(
                "Method | Days | Accepted | Announced | Withdrawn | Steps | Without notice | Failed | Not followed",
                Methods.Select(method => $"`{method}` | {Conduct(Days(method, null))}")),
            $"The box plots are in {plot}.");

        DayAsRun[] Days(string method, int? minutes) =>
            [.. days.Where(day => day.Key.Method == method && day.Key.Case.Minutes == (minutes ?? day.Key.Case.Minutes))
                .Select(day => day.Value)];

        string Costs(string name, int? minutes)
        {
            var run = Days(Methods[0], minutes);
            return $"{name} | {run.Average(day => day.Cost):#,0} | {run.Average(day => day.Unavoidable):#,0}";
        }
    }

    private static string Conduct(DayAsRun[] days)
    {
        int announced = days.Sum(day => day.Announced);
        int withdrawn = days.Sum(day => day.Withdrawn);
        return $"{days.Length} | {days.Count(day => day.Accepted)} | {announced:#,0}"
            + $" | {withdrawn} ({Percent((double)withdrawn / announced)})"
            + $" | {days.Sum(day => day.StepSeconds.Count):#,0} | {days.Sum(day => day.NoticeWaived)}"
            + $" | {days.Sum(day => day.FailedSteps)} | {days.Sum(day => day.UnfollowedPlans)}";
    }

    private sealed record Indicator(string Name, string Meaning, Func<DayAsRun, double> Of, string Format)
    {
        public string Spread(DayAsRun[] days) =>
            $"{Text(days.Select(Of).Median())} ({Text(days.Min(Of))}–{Text(days.Max(Of))})";

        private string Text(double value) => value.ToString(Format, System.Globalization.CultureInfo.InvariantCulture);
    }
}

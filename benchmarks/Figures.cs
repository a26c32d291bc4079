using RailOps.Charts;

namespace RailOps.Benchmarks;

internal static class Figures
{
    /// <summary>A Markdown table. Cells are separated by <c>|</c> in the heading and the rows.</summary>
    public static string Table(string heading, IEnumerable<string> rows) => string.Join('\n', [
        $"| {heading} |", "| --- |" + string.Concat(Enumerable.Repeat(" ---: |", heading.Count('|'))),
            .. rows.Select(row => $"| {row} |")]);

    public static double Median(this IEnumerable<double> values) => BoxPlots.Quantile(values, 0.5);

    public static double P95(this IEnumerable<double> values) => BoxPlots.Quantile(values, 0.95);

    public static double Deviation(this IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return Math.Sqrt(values.Average(value => Math.Pow(value - mean, 2)));
    }

    public static string Percent(double? share) => share is null ? "" : $"{100 * share:0.0}%";

    public static string Judged(this Solved solved) => solved.Accepted == true ? $"{solved.Cost:#,0}" : "NOT ACCEPTED";
}

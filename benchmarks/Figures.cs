namespace RailOps.Benchmarks;

internal static class Figures
{
    /// <summary>A Markdown table. Cells are separated by <c>|</c> in the heading and the rows.</summary>
    public static string Table(string heading, IEnumerable<string> rows) => string.Join('\n', [
        $"| {heading} |", "| --- |" + string.Concat(Enumerable.Repeat(" ---: |", heading.Count('|'))),
            .. rows.Select(row => $"| {row} |")]);

    public static double Median(this IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    public static string Percent(double? share) => share is null ? "" : $"{100 * share:0.0}%";

    public static string Judged(this Solved solved) => solved.Accepted == true ? $"{solved.Cost:#,0}" : "NOT ACCEPTED";
}

using RailOps.Charts.Drawing;

namespace RailOps.Charts;

/// <summary>One measure, as a sample for each series in each group.</summary>
/// <param name="Samples">By group, then series. No value may be negative.</param>
internal sealed record BoxPanel(string Title, IReadOnlyList<IReadOnlyList<double[]>> Samples);

/// <summary>
/// Panels of boxes from the first to the third quartile. A whisker reaches the furthest value within one and a half
/// boxes of its own, and those beyond are drawn singly.
/// </summary>
internal sealed record BoxPlots(
    string Title, IReadOnlyList<string> Groups, IReadOnlyList<string> Series, IReadOnlyList<BoxPanel> Panels)
{
    private const int Columns = 3;
    private const double PanelWidth = Canvas.Width / Columns, PanelHeight = 270, Left = 48, Right = 14, Top = 34,
        Bottom = 30;

    private static readonly string[] Colours = [Palette.Blue, Palette.Vermilion, Palette.Green, Palette.Purple];

    /// <summary>The quantile, interpolated between the two nearest ranks.</summary>
    public static double Quantile(IEnumerable<double> values, double share)
    {
        double[] sorted = [.. values.Order()];
        double rank = share * (sorted.Length - 1);
        double below = sorted[(int)rank];
        return below + ((rank - (int)rank) * (sorted[(int)Math.Ceiling(rank)] - below));
    }

    public Markup ToSvg()
    {
        var canvas = new Canvas(Title);
        Pen[] pens = [.. Series.Zip(Colours, (name, colour) => new Pen(name, colour) { Symbol = Symbol.Shade })];
        double height = PanelHeight * Math.Ceiling((double)Panels.Count / Columns);
        canvas.Body.Add($"<rect width='100%' height='100%' fill='#fff'/>");
        foreach (var (index, panel) in Panels.Index())
        {
            canvas.Body.Add(
                $"<g transform='translate({index % Columns * PanelWidth} {index / Columns * PanelHeight})'>");
            Draw(panel, canvas, pens);
            canvas.Body.Add($"</g>");
        }

        return canvas.Finish(height, pens);
    }

    private static decimal[] TicksOf(BoxPanel panel)
    {
        double[] all = [.. panel.Samples.SelectMany(group => group.SelectMany(sample => sample))];
        decimal[] round =
            [
                .. from power in Enumerable.Range(-3, 15) from digit in (int[])[1, 2, 5]
                   select digit * (decimal)Math.Pow(10, power),
            ];
        decimal most = (decimal)all.Max();
        decimal step = round.First(value => 6 * value >= most);
        return [.. Enumerable.Range(0, (int)(most / step) + 2).Select(tick => tick * step)];
    }

    private static void DrawBox(double[] sample, Canvas canvas, Pen pen, double x, double half, Func<double, double> y)
    {
        double low = Quantile(sample, 0.25);
        double high = Quantile(sample, 0.75);
        double reach = 1.5 * (high - low);
        var near = sample.ToLookup(value => value >= low - reach && value <= high + reach);
        canvas.Body.Add(
            $"<g {canvas.Use(pen)}><path class='box' d='M{x - half} {y(low)}V{y(high)}H{x + half}V{y(low)}z'/>")
            .Add($"<path class='median' d='M{x - half} {y(Quantile(sample, 0.5))}H{x + half}' stroke-width='2'/>");
        foreach (var (from, to) in (ReadOnlySpan<(double, double)>)[(low, near[true].Min()), (high, near[true].Max())])
            canvas.Body.Add($"<path class='whisker' d='M{x} {y(from)}V{y(to)}m{-half / 2} 0h{half}' fill='none'/>");
        foreach (double outlier in near[false])
            canvas.Body.Add($"<circle class='outlier' cx='{x}' cy='{y(outlier)}' r='2'/>");
        canvas.Body.Add($"</g>");
    }

    private void Draw(BoxPanel panel, Canvas canvas, Pen[] pens)
    {
        decimal[] ticks = TicksOf(panel);
        double groupWidth = (PanelWidth - Left - Right) / Groups.Count;
        double slot = groupWidth / (Series.Count + 1);
        canvas.Body.Add(
            $"<text x='{Left}' y='18' font-size='13' font-weight='600' fill='{Palette.Ink}'>{panel.Title}</text>");
        foreach (decimal tick in ticks)
        {
            canvas.Body.Add($"<path d='M{Left} {Y((double)tick)}H{PanelWidth - Right}' stroke='{Palette.Grid}'/>")
                .Add($"<text x='{Left - 6}' y='{Y((double)tick) + 4}' text-anchor='end'"
                    + $" fill='{Palette.Muted}'>{$"{tick:#,0.###}"}</text>");
        }

        foreach (var (group, name) in Groups.Index())
        {
            double left = Left + (group * groupWidth);
            canvas.Label(name, left + (groupWidth / 2), PanelHeight - Bottom + 14, Palette.Muted);
            foreach (var (series, sample) in panel.Samples[group].Index())
                DrawBox(sample, canvas, pens[series], left + ((series + 1) * slot), 0.4 * slot, Y);
        }

        double Y(double value) => Top + ((PanelHeight - Top - Bottom) * (1 - (value / (double)ticks[^1])));
    }
}

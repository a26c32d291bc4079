using System.Globalization;
using RailOps.Charts.Drawing;

namespace RailOps.Charts;

public enum BarTone
{
    Plain,
    Mild,
    Serious,
    Grave,
}

/// <summary>One of the things that are stacked in each bar.</summary>
public sealed record BarSeries(string Meaning, BarTone Tone);

/// <param name="Values">One for each series, from the bottom up. None is negative.</param>
public sealed record TimeBar(int Start, int End, IReadOnlyList<double> Values, string Tooltip);

/// <summary>Amounts over the hours of a day, as stacked bars.</summary>
public sealed record TimeBars(
    string Title, TimeWindow Window, IReadOnlyList<BarSeries> Series, IReadOnlyList<TimeBar> Bars)
{
    private const double Height = 130;
    private const int MostLevels = 4;

    public required Func<int, TimeLabel> Clock { get; init; }

    public Markup ToSvg()
    {
        double most = Math.Max(1, Bars.Select(bar => bar.Values.Sum()).DefaultIfEmpty().Max());
        double step = RoundStep(most / MostLevels);
        int levels = (int)Math.Ceiling(most / step);
        double scale = Height / (levels * step);
        double bottom = TimeAxis.Top + Height;
        var canvas = new Canvas(Title);
        var axis = new TimeAxis(Window, [Label(levels * step)], Canvas.Width);
        double end = axis.Draw(canvas, bottom, Clock);
        for (int level = 0; level <= levels; level++)
        {
            double y = bottom - (level * step * scale);
            canvas.Body.Add($"<path d='M{axis.Left} {y}H{axis.Right}' stroke='{Palette.Grid}'/>");
            axis.DrawRowName(canvas, Label(level * step), y, bold: false);
        }

        Pen[] pens = [.. Series.Select(one => new Pen(one.Meaning, ColourOf(one.Tone)) { Symbol = Symbol.Bar })];
        foreach (var bar in Bars)
        {
            double left = axis.X(bar.Start);
            double width = Math.Max(1, axis.X(bar.End) - left - 0.6);
            double top = bottom;
            canvas.Body.Add($"<g><title>{bar.Tooltip}</title>");
            foreach (var (value, pen) in bar.Values.Zip(pens).Where(part => part.First > 0))
            {
                top -= value * scale;
                canvas.Body.Add(
                    $"<rect x='{left}' y='{top}' width='{width}' height='{value * scale}' {canvas.Use(pen)}/>");
            }

            canvas.Body.Add($"</g>");
        }

        return canvas.Finish(end + (Canvas.LineHeight / 2), pens);
    }

    private static string Label(double value) => value.ToString("#,0", CultureInfo.InvariantCulture);

    /// <summary>The least whole number of the kind 1, 2, 5, 10, 20 and so on that is at least as large.</summary>
    private static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(least))));
        return power * Array.Find([1, 2, 5, 10], factor => factor * power >= least);
    }

    private static string ColourOf(BarTone tone) => tone switch
    {
        BarTone.Mild => Palette.Orange,
        BarTone.Serious => Palette.Vermilion,
        BarTone.Grave => Palette.Violet,
        _ => Palette.Blue,
    };
}

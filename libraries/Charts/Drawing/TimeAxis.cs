namespace RailOps.Charts.Drawing;

/// <summary>Time from left to right, with the names of the rows to the left of it.</summary>
internal sealed class TimeAxis(TimeWindow window, IEnumerable<string> rowNames, double width)
{
    public const double Top = 40;

    private static readonly int[] StepMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 240, 720, 1440, 5760];

    private readonly int _span = Math.Max(60, window.End - window.Start);

    public double Left { get; } = 20
        + Math.Max(44, rowNames.Append("").Max(name => (int)(Canvas.WidthOf(Canvas.Shorten(name)) * 1.1)));

    public double Right => width - 20;

    public double X(int time) => Left + ((Right - Left) * (time - window.Start) / _span);

    /// <summary>Another day than today is named once, below its first tick. Returns where the axis ends.</summary>
    public double Draw(Canvas canvas, double bottom, Func<int, TimeLabel> clock)
    {
        // A page reads the scale from this, to zoom and to move the present moment along.
        canvas.Body.Add(
            $"<g class='axis' data-start='{window.Start}' data-span='{_span}' data-left='{Left}'"
                + $" data-right='{Right}'/>");
        int step = 60 * StepMinutes.FirstOrDefault(
            minutes => _span / (minutes * 60) <= (Right - Left) / 44, StepMinutes[^1]);
        string? named = null;
        double end = bottom;
        for (int time = (window.Start + step - 1) / step * step; time <= window.End; time += step)
        {
            var label = clock(time);
            canvas.Body
                .Add($"<path d='M{X(time)} {Top}V{bottom}'"
                    + $" stroke='{(time % 3600 == 0 ? Palette.Faint : Palette.Grid)}'/>")
                .Add($"<text x='{X(time)}' y='{Top - 7}' text-anchor='middle'"
                    + $" fill='{Palette.Muted}'>{label.Time}</text>");
            if (label.Day is { } day && day != named)
            {
                named = day;
                end = bottom + Canvas.LineHeight;
                double x = Math.Min(X(time), width - (Canvas.WidthOf(day) / 2));
                canvas.Body.Add(
                    $"<text class='day' x='{x}' y='{end}' text-anchor='middle' fill='{Palette.Muted}'>{day}</text>");
            }
        }

        return end;
    }

    public void DrawRowName(Canvas canvas, string name, double y, bool bold) => canvas.Body
        .Add($"<text x='{Left - 8}' y='{y + 4}' text-anchor='end' font-weight='{(bold ? 700 : 400)}' ")
        .Add($"fill='{(bold ? Palette.Ink : Palette.Muted)}'>{Canvas.Shorten(name)}<title>{name}</title></text>");

    public void DrawNow(Canvas canvas, int? now, double bottom)
    {
        if (now is not { } time || !window.Overlaps(time, time))
            return;
        var sides = new Markup()
            .Add($"<text x='{X(time) - 24}' y='15.5' text-anchor='end' fill='{Palette.Muted}'>as run</text>")
            .Add($"<text x='{X(time) + 24}' y='15.5' fill='{Palette.Muted}'>plan</text>");
        canvas.Body
            .Add($"<g class='present'><path class='now' d='M{X(time)} {Top}V{bottom}' stroke='{Palette.Ink}'"
                + $" stroke-width='1.2'/>")
            .Add($"<rect x='{X(time) - 18}' y='4' width='36' height='16' rx='8' fill='{Palette.Ink}'/>")
            .Add($"<text x='{X(time)}' y='15.5' text-anchor='middle' fill='#fff'>now</text>")
            .Add($"{sides}</g>");
    }
}

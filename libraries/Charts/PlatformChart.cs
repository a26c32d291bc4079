using RailOps.Charts.Drawing;

namespace RailOps.Charts;

public enum StayKind
{
    /// <summary>Where the timetable had a stay that is now elsewhere, later or cancelled.</summary>
    Timetabled,
    OnTime,
    Late,
    OtherPlatform,
    Turning,
    Shunting,

    /// <summary>No unit, but a time for which the platform is closed.</summary>
    Closed,

    /// <summary>An empty run, or its call.</summary>
    Empty,

    /// <summary>A diverted train, or its call on the diversion.</summary>
    Diverted,
    AddedStop,

    /// <summary>A journey of a crew's duty as it was planned. Like a timetabled stay, it is a thin bar.</summary>
    Planned,
    Working,

    /// <summary>Work that the planned duty does not have.</summary>
    NewWork,
    Riding,
    Taxi,
    Break,

    /// <summary>The time from signing on to the planned end of a duty.</summary>
    OnDuty,

    /// <summary>A time for which a person is missing or late.</summary>
    Absent,
}

/// <summary>A unit standing at the platform with that place in the chart.</summary>
public sealed record PlatformStay(int Platform, int Start, int End, StayKind Kind, string Label, string Tooltip)
{
    public string Train { get; init; } = "";

    /// <summary>Whether the unit forms one train with another.</summary>
    public bool IsCoupled { get; init; }
}

/// <summary>Which unit stands at which platform of a station, and when.</summary>
public sealed record PlatformChart(
    string Title, TimeWindow Window, IReadOnlyList<string> Platforms, IReadOnlyList<PlatformStay> Stays)
{
    private const double LeastWidth = 3;

    // The pens are in the order of StayKind.
    private static readonly Pen[] Pens =
    [
        new("Timetable", Palette.Faint) { Symbol = Symbol.Bar },
        new("On time", Palette.Blue) { Symbol = Symbol.Bar },
        new("Late", Palette.Orange) { Symbol = Symbol.Bar },
        new("Other platform or route", Palette.SkyBlue) { Symbol = Symbol.Bar },
        new("Unit turns", Palette.Ink) { Symbol = Symbol.Bar },
        new("Shunted or stabled", Palette.Green) { Symbol = Symbol.Bar },
        new("Closed", Palette.Muted) { Symbol = Symbol.Shade },
        new("Empty run", Palette.Muted) { Symbol = Symbol.Bar },
        new("Diverted", Palette.Violet) { Symbol = Symbol.Bar },
        new("Extra stop", Palette.Yellow) { Symbol = Symbol.Bar },
        new("As planned", Palette.Faint) { Symbol = Symbol.Bar },
        new("Works", Palette.Blue) { Symbol = Symbol.Bar },
        new("New work", Palette.Orange) { Symbol = Symbol.Bar },
        new("Rides", Palette.SkyBlue) { Symbol = Symbol.Bar },
        new("Taxi", Palette.Yellow) { Symbol = Symbol.Bar },
        new("Break", Palette.Green) { Symbol = Symbol.Bar },
        new("On duty", Palette.Faint) { Symbol = Symbol.Shade },
        new("Missing or late", Palette.Vermilion) { Symbol = Symbol.Shade, Dashes = "3 2" },
    ];

    private static readonly Pen Coupled = new("Coupled trains", Palette.Green, 3);

    public required Func<int, TimeLabel> Clock { get; init; }

    public int? Now { get; init; }

    public double Width { get; init; } = Canvas.Width;

    /// <summary>Whether the chart has many thin rows, such as track sections or units.</summary>
    public bool IsDense { get; init; }

    /// <summary>For each row, the id of the duty that it shows. It is empty if the rows are no duties.</summary>
    public IReadOnlyList<string> Duties { get; init; } = [];

    private double RowHeight => IsDense ? 16 : 27;

    private double BarHeight => IsDense ? 14 : 15;

    private double Margin => IsDense ? 1 : 4;

    public Markup ToSvg()
    {
        var canvas = new Canvas(Title, Width);
        var axis = new TimeAxis(Window, Platforms, Width);
        double bottom = TimeAxis.Top + (Platforms.Count * RowHeight);
        double end = axis.Draw(canvas, bottom, Clock);
        axis.DrawNow(canvas, Now, bottom);
        var byRow = Stays.Where(stay => Window.Overlaps(stay.Start, stay.End)).OrderBy(stay => stay.Start)
            .ToLookup(stay => stay.Platform);
        for (int p = 0; p < Platforms.Count; p++)
        {
            double top = TimeAxis.Top + (p * RowHeight);
            if (Duties.Count > 0)
                canvas.Body.Add($"<g data-duty='{Duties[p]}'>");
            canvas.Body.Add($"<path d='M{axis.Left} {top + RowHeight}H{axis.Right}' stroke='{Palette.Grid}'/>");
            axis.DrawRowName(canvas, Platforms[p], top + Margin + (BarHeight / 2), bold: !IsDense);
            foreach (var period in byRow[p].Where(stay => stay.Kind == StayKind.OnDuty))
                DrawBar(period, canvas, axis, top + Margin, BarHeight);
            foreach (var stay in byRow[p].Where(stay => stay.Kind is StayKind.Timetabled or StayKind.Planned))
                DrawBar(stay, canvas, axis, top + BarHeight + 6, 3);
            foreach (var closure in byRow[p].Where(stay => stay.Kind is StayKind.Closed or StayKind.Absent))
                DrawBar(closure, canvas, axis, top + 1, RowHeight - 2);
            DrawRow([.. byRow[p].Where(HasLabel)], canvas, axis, top + Margin);
            if (Duties.Count > 0)
                canvas.Body.Add($"</g>");
        }

        return canvas.Finish(end, [.. Pens, Coupled]);
    }

    private static bool HasLabel(PlatformStay stay) => stay.Kind
        is not (StayKind.Timetabled or StayKind.Closed or StayKind.Planned or StayKind.OnDuty or StayKind.Absent);

    // A label goes inside its bar, or else after it if the next bar leaves room. Failing both, its first word is tried.
    private void DrawRow(List<PlatformStay> stays, Canvas canvas, TimeAxis axis, double top)
    {
        for (int s = 0; s < stays.Count; s++)
        {
            var (left, right) = DrawBar(stays[s], canvas, axis, top, BarHeight);
            double next = s + 1 < stays.Count ? axis.X(stays[s + 1].Start) : axis.Right;
            foreach (string text in (string[])
                [
                    Canvas.Shorten(stays[s].Label), Canvas.Shorten(stays[s].Label.Split(' ')[0]),
                ])
            {
                double width = Canvas.WidthOf(text) + 7;
                bool inside = left + width <= Math.Min(right, next);

                // In a duty the gaps are waits, and a label there would be taken for one of theirs.
                if (!inside && (Duties.Count > 0 || right + width + 4 > next))
                    continue;
                bool isPale = stays[s].Kind is StayKind.Late or StayKind.OtherPlatform or StayKind.AddedStop
                    or StayKind.NewWork or StayKind.Riding or StayKind.Taxi;
                string colour = inside && !isPale ? "#fff" : Palette.Ink;
                canvas.Body.Add(
                    $"<text class='{(inside ? "inside" : "beside")}' x='{(inside ? left : right) + 2}'"
                        + $" y='{top + 11.5}' ")
                    .Add($"fill='{colour}' pointer-events='none'>{text}</text>");
                break;
            }
        }
    }

    private (double Left, double Right) DrawBar(
        PlatformStay stay, Canvas canvas, TimeAxis axis, double top, double height)
    {
        double left = axis.X(Math.Max(stay.Start, Window.Start));
        double right = Math.Max(left + LeastWidth, axis.X(Math.Min(stay.End, Window.End)));
        canvas.Body
            .Add($"<rect class='stay' data-train='{stay.Train}' x='{left}' y='{top}' width='{right - left}'"
                + $" height='{height}' rx='1.5' ")
            .Add($"{canvas.Use(Pens[(int)stay.Kind])}><title>{stay.Tooltip}</title></rect>");
        if (stay.IsCoupled)
            canvas.Body.Add($"<path class='coupled' d='M{left - 1} {top}H{right + 1}' {canvas.Use(Coupled)}/>");
        return (left, right);
    }
}

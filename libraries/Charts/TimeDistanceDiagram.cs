using RailOps.Charts.Drawing;

namespace RailOps.Charts;

/// <summary>A station of a corridor. <paramref name="Distance"/> grows along the corridor, in any unit.</summary>
internal sealed record CorridorStation(string Name, double Distance, bool Prominent = false);

/// <summary>A train at the station with that place in the corridor.</summary>
internal readonly record struct PathPoint(int Station, int Time, int Delay = 0);

internal enum PathKind
{
    /// <summary>Where the timetable had a train that now runs at another time.</summary>
    Timetabled,
    Cancelled,
    Running,
}

internal sealed record TrainPath(PathKind Kind, string Label, string Tooltip, IReadOnlyList<PathPoint> Points);

/// <param name="Downward">The unit arrived travelling towards the corridor's last station.</param>
internal sealed record TurnArc(int Station, int Arrival, int Departure, bool Downward, string Tooltip);

/// <summary>A stretch, or one station, that is disrupted for a while.</summary>
/// <param name="Closed">No train can pass, as opposed to fewer or slower ones.</param>
internal sealed record DisruptedArea(int FromStation, int ToStation, int Start, int End, bool Closed, string Tooltip);

/// <summary>Trains along a corridor: time runs to the right and the stations down the page.</summary>
internal sealed record TimeDistanceDiagram(string Title, TimeWindow Window, IReadOnlyList<CorridorStation> Stations)
{
    private const double Margin = 22;
    private const double LeastGap = 15;

    private static readonly Pen OnTime = new("On time", Palette.Blue, 1.1);
    private static readonly Pen Late = new("1 to 5 min late", Palette.Orange, 1.8);
    private static readonly Pen VeryLate = new("5 min or more late", Palette.Vermilion, 2.6);
    private static readonly Pen Timetabled = new("Timetable", Palette.Faint, 1);
    private static readonly Pen Cancelled = new("Cancelled", Palette.Purple, 1.7) { Dashes = "5 3" };
    private static readonly Pen Turn = new("Unit turns", Palette.Ink, 1.7) { Symbol = Symbol.Arc };
    private static readonly Pen Closed = new("Closed", Palette.Muted) { Symbol = Symbol.Shade };
    private static readonly Pen Restricted = new("Restricted", Palette.SkyBlue) { Symbol = Symbol.Shade, Dashes = "4 2" };

    public int? Now { get; init; }

    public IReadOnlyList<TrainPath> Paths { get; init; } = [];

    public IReadOnlyList<TurnArc> Turns { get; init; } = [];

    public IReadOnlyList<DisruptedArea> Disruptions { get; init; } = [];

    public Markup ToSvg()
    {
        var canvas = new Canvas(Title);
        var axis = new TimeAxis(Window, Stations.Select(station => station.Name));
        double[] y = Levels();
        double bottom = y.LastOrDefault(TimeAxis.Top) + Margin;
        axis.Draw(canvas, bottom);
        for (int s = 0; s < Stations.Count; s++)
        {
            bool prominent = Stations[s].Prominent;
            canvas.Body.Add($"<path d='M{axis.Left} {y[s]}H{TimeAxis.Right}' stroke='{(prominent ? Palette.Faint : Palette.Grid)}'/>");
            axis.DrawRowName(canvas, Stations[s].Name, y[s], prominent);
        }

        canvas.BeginClip(axis.Left, TimeAxis.Top, TimeAxis.Right - axis.Left, bottom - TimeAxis.Top);
        foreach (var area in Disruptions.Where(area => Window.Overlaps(area.Start, area.End)))
            Draw(area, canvas, axis, y);
        var paths = Paths.Where(path => path.Points.Count > 1 && Window.Overlaps(path.Points[0].Time, path.Points[^1].Time)).ToList();
        foreach (var path in paths.OrderBy(path => (int)path.Kind))
            Draw(path, canvas, axis, y);
        foreach (var turn in Turns.Where(turn => Window.Overlaps(turn.Arrival, turn.Departure)))
            Draw(turn, canvas, axis, y);
        canvas.EndClip();

        axis.DrawNow(canvas, Now, bottom);
        var space = new LabelSpace(axis.Left, TimeAxis.Top, TimeAxis.Right, bottom);
        foreach (var path in paths.Where(path => path.Kind != PathKind.Timetabled).OrderByDescending(Importance))
            Label(path, canvas, space, axis, y);
        return canvas.Finish(bottom, OnTime, Late, VeryLate, Timetabled, Cancelled, Turn, Closed, Restricted);
    }

    // True to scale, except that stations are kept far enough apart for their names.
    private double[] Levels()
    {
        var y = new double[Stations.Count];
        double height = Math.Clamp(Stations.Count * 34, 240, 520);
        for (int s = 0; s < y.Length; s++)
        {
            double length = Stations[^1].Distance - Stations[0].Distance;
            y[s] = s == 0
                ? TimeAxis.Top + Margin
                : y[s - 1] + Math.Max(LeastGap, height * (length > 0 ? (Stations[s].Distance - Stations[s - 1].Distance) / length : 0));
        }

        return y;
    }

    private static void Draw(DisruptedArea area, Canvas canvas, TimeAxis axis, double[] y)
    {
        double spread = area.FromStation == area.ToStation ? 7 : 0;
        double one = y[area.FromStation], other = y[area.ToStation];
        canvas.Body
            .Add($"<rect class='disruption' x='{axis.X(area.Start)}' y='{Math.Min(one, other) - spread}' ")
            .Add($"width='{axis.X(area.End) - axis.X(area.Start)}' height='{Math.Abs(one - other) + (2 * spread)}' ")
            .Add($"{canvas.Use(area.Closed ? Closed : Restricted)}><title>{area.Tooltip}</title></rect>");
    }

    private static void Draw(TrainPath path, Canvas canvas, TimeAxis axis, double[] y)
    {
        var points = path.Points;
        canvas.Body.Add($"<g class='train'><title>{path.Tooltip}</title>");
        for (int next = 1; next < points.Count;)
        {
            var pen = PenOf(path, points[next]);
            canvas.Body.Add($"<polyline {canvas.Use(pen)} points='{axis.X(points[next - 1].Time)},{y[points[next - 1].Station]}");
            for (; next < points.Count && PenOf(path, points[next]) == pen; next++)
                canvas.Body.Add($" {axis.X(points[next].Time)},{y[points[next].Station]}");
            canvas.Body.Add($"'/>");
        }

        canvas.Body.Add($"</g>");
    }

    private static void Draw(TurnArc turn, Canvas canvas, TimeAxis axis, double[] y)
    {
        double from = axis.X(turn.Arrival), to = axis.X(turn.Departure), level = y[turn.Station];
        double bulge = level + (Math.Clamp((to - from) / 4, 10, 24) * (turn.Downward ? 1 : -1));
        canvas.Body
            .Add($"<path class='turn' d='M{from} {level}C{from} {bulge} {to} {bulge} {to} {level}' {canvas.Use(Turn)}>")
            .Add($"<title>{turn.Tooltip}</title></path>");
    }

    private static Pen PenOf(TrainPath path, PathPoint point) => path.Kind switch
    {
        PathKind.Timetabled => Timetabled,
        PathKind.Cancelled => Cancelled,
        _ => point.Delay >= 300 ? VeryLate : point.Delay >= 60 ? Late : OnTime,
    };

    private static int Importance(TrainPath path) => path.Kind == PathKind.Cancelled ? 60 : path.Points.Max(point => point.Delay);

    // The label lies on its line, on the longest leg that has room. A train without room still has its tooltip.
    private static void Label(TrainPath path, Canvas canvas, LabelSpace space, TimeAxis axis, double[] y)
    {
        string text = Canvas.Shorten(path.Label, 14);
        var points = path.Points;
        foreach (int p in Enumerable.Range(1, points.Count - 1).Where(p => Rise(p) != 0).OrderByDescending(p => (int)Math.Abs(Rise(p))))
        {
            double start = axis.X(points[p - 1].Time), run = axis.X(points[p].Time) - start;
            double degrees = double.RadiansToDegrees(Math.Atan2(Rise(p), run));
            foreach (double share in (ReadOnlySpan<double>)[0.3, 0.5, 0.7])
            {
                double x = start + (run * share), level = y[points[p - 1].Station] + (Rise(p) * share);
                if (!space.TryTake(text, x, level, degrees))
                    continue;
                canvas.Label(text, x, level, Importance(path) >= 60 ? Palette.Ink : Palette.Blue, degrees);
                return;
            }
        }

        double Rise(int p) => y[points[p].Station] - y[points[p - 1].Station];
    }
}

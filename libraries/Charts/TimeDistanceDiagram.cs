using RailOps.Charts.Drawing;

namespace RailOps.Charts;

/// <summary>A station of a corridor. <paramref name="Distance"/> grows along the corridor, in any unit.</summary>
public sealed record CorridorStation(string Name, double Distance, bool Prominent = false);

/// <summary>A train at the station with that place in the corridor.</summary>
public sealed record PathPoint(int Station, int Time, int Delay = 0)
{
    /// <summary>Whether the train comes to this point coupled to another.</summary>
    public bool IsCoupled { get; init; }

    /// <summary>Whether the train stops here, though it was to pass.</summary>
    public bool IsAddedStop { get; init; }
}

public enum PathKind
{
    /// <summary>Where the timetable had a train that now runs at another time.</summary>
    Timetabled,
    Cancelled,
    Running,

    /// <summary>A train on its diversion.</summary>
    Diverted,

    /// <summary>Where the timetable had a train that goes another way.</summary>
    GoneRound,
    EmptyRun,
}

public sealed record TrainPath(PathKind Kind, string Label, string Tooltip, IReadOnlyList<PathPoint> Points)
{
    /// <summary>The train's id, by which a page knows it.</summary>
    public string Train { get; init; } = Label;
}

/// <param name="Downward">The unit arrived travelling towards the corridor's last station.</param>
public sealed record TurnArc(int Station, int Arrival, int Departure, bool Downward, string Tooltip);

/// <summary>A turn off the corridor, marked where its train joins or leaves the corridor.</summary>
/// <param name="Place">The name of the station where it turns.</param>
public sealed record TurnElsewhere(int Station, int Time, string Place, string Tooltip);

/// <summary>A stretch, or one station, that is disrupted for a while.</summary>
/// <param name="Closed">No train can pass, as opposed to fewer or slower ones.</param>
public sealed record DisruptedArea(int FromStation, int ToStation, int Start, int End, bool Closed, string Tooltip);

/// <summary>Trains along a corridor: time runs to the right and the stations down the page.</summary>
public sealed record TimeDistanceDiagram(string Title, TimeWindow Window, IReadOnlyList<CorridorStation> Stations)
{
    private const double Margin = 22;
    private const double Legend = 50;
    private const double LeastGap = 16;
    private const double DisruptedHeight = 150;
    private const int MostUndisturbed = 120;
    private const int LateFrom = 60;
    private const int VeryLateFrom = 300;

    private static readonly Pen OnTime = new("On time", Palette.Blue, 1.1);
    private static readonly Pen Late = new("1 to 5 min late", Palette.Orange, 1.8);
    private static readonly Pen VeryLate = new("5 min or more late", Palette.Vermilion, 2.6);
    private static readonly Pen Timetabled = new("Timetable", Palette.Faint, 1);
    private static readonly Pen Cancelled = new("Cancelled", Palette.Purple, 1.7) { Dashes = "5 3" };
    private static readonly Pen GoneRound = new("Goes another way", Palette.Violet, 1.2) { Dashes = "9 4" };
    private static readonly Pen Turn = new("Unit turns", Palette.Ink, 1.7) { Symbol = Symbol.Arc };
    private static readonly Pen Elsewhere =
        new("Unit turns off this line", Palette.Ink, 1.7) { Symbol = Symbol.Diamond };
    private static readonly Pen Closed = new("Closed", Palette.Muted) { Symbol = Symbol.Shade };
    private static readonly Pen Restricted =
        new("Restricted", Palette.SkyBlue) { Symbol = Symbol.Shade, Dashes = "4 2" };

    public required Func<int, TimeLabel> Clock { get; init; }

    public int? Now { get; init; }

    public double Width { get; init; } = Canvas.Width;

    /// <summary>
    /// The height of the whole picture, as far as the stations allow. By default it follows their number.
    /// </summary>
    public double? Height { get; init; }

    public IReadOnlyList<TrainPath> Paths { get; init; } = [];

    public IReadOnlyList<TurnArc> Turns { get; init; } = [];

    public IReadOnlyList<TurnElsewhere> TurnsElsewhere { get; init; } = [];

    public IReadOnlyList<DisruptedArea> Disruptions { get; init; } = [];

    public Markup ToSvg()
    {
        var canvas = new Canvas(Title, Width);
        var axis = new TimeAxis(Window, Stations.Select(station => station.Name), Width);
        double[] y = Levels();
        double bottom = (y.Length > 0 ? y[^1] : TimeAxis.Top) + Margin;
        double end = axis.Draw(canvas, bottom, Clock);
        for (int s = 0; s < Stations.Count; s++)
        {
            bool prominent = Stations[s].Prominent;
            canvas.Body.Add(
                $"<path d='M{axis.Left} {y[s]}H{axis.Right}' stroke='{(prominent ? Palette.Faint : Palette.Grid)}'/>");
            axis.DrawRowName(canvas, Stations[s].Name, y[s], prominent);
        }

        canvas.BeginClip(axis.Left, TimeAxis.Top, axis.Right - axis.Left, bottom - TimeAxis.Top);
        foreach (var area in Disruptions.Where(area => Window.Overlaps(area.Start, area.End)))
            Draw(area, canvas, axis, y);
        var paths = Paths.Where(path =>
            path.Points.Count > 1 && Window.Overlaps(path.Points[0].Time, path.Points[^1].Time)).ToList();

        // In a crowded diagram, the trains that keep to the timetable are drawn more faintly.
        bool crowded = paths.Count(IsUndisturbed) > MostUndisturbed;
        foreach (var path in paths.OrderBy(path => path.Kind == PathKind.Timetabled ? -1 : Importance(path)))
            Draw(path, crowded && IsUndisturbed(path) ? 0.4 : 1, canvas, axis, y);
        foreach (var turn in Turns.Where(turn => Window.Overlaps(turn.Arrival, turn.Departure)))
            Draw(turn, canvas, axis, y);
        canvas.EndClip();

        axis.DrawNow(canvas, Now, bottom);
        var space = new LabelSpace(axis.Left, TimeAxis.Top, axis.Right, bottom);
        foreach (var turn in Turns)
        {
            space.Reserve(axis.X(turn.Arrival), y[turn.Station], 6);
            space.Reserve(axis.X(turn.Departure), y[turn.Station], 6);
        }

        foreach (var turn in TurnsElsewhere.Where(turn => Window.Overlaps(turn.Time, turn.Time)))
            Draw(turn, canvas, space, axis.X(turn.Time), y[turn.Station]);
        paths.RemoveAll(path => path.Kind == PathKind.Timetabled || (crowded && IsUndisturbed(path)));
        foreach (var path in paths.OrderByDescending(Importance))
            Label(path, canvas, space, axis, y);
        return canvas.Finish(
            end, OnTime, Late, VeryLate, Timetabled, Cancelled, CommonPens.Diverted, GoneRound, CommonPens.EmptyRun,
            CommonPens.Coupled, CommonPens.AddedStop, Turn, Elsewhere, Closed, Restricted);
    }

    // Stations are spaced to scale, except that names are kept apart and a disrupted place gets room for its turns and
    // waiting trains.
    private double[] Levels()
    {
        var y = new double[Stations.Count];
        double height = Math.Clamp(Stations.Count * 34, 260, 480);
        for (int s = 0; s < y.Length; s++)
            y[s] = s == 0 ? 0 : y[s - 1] + Math.Max(LeastGapAbove(s), height * Share(s, 0, y.Length - 1));
        double stretch = y.Length > 1 && Height is { } wanted
            ? (wanted - TimeAxis.Top - (2 * Margin) - Legend) / y[^1]
            : 1;
        double level = 0;
        return
        [
            .. y.Select((at, s) =>
                level += s == 0 ? TimeAxis.Top + Margin : Math.Max(Canvas.LineHeight, stretch * (at - y[s - 1]))),
        ];
    }

    private double LeastGapAbove(int s)
    {
        double gap = LeastGap;
        foreach (var area in Disruptions)
        {
            int first = Math.Min(area.FromStation, area.ToStation);
            int last = Math.Max(area.FromStation, area.ToStation);
            if (s > first && s <= last)
                gap = Math.Max(gap, DisruptedHeight * Share(s, first, last));
            else if (s == first || s == last + 1)
                gap = Math.Max(gap, 2 * LeastGap);
        }

        return gap;
    }

    /// <summary>How much of the way between two stations the section above a station is.</summary>
    private double Share(int s, int first, int last) =>
        (Stations[s].Distance - Stations[s - 1].Distance)
            / Math.Max(1e-9, Stations[last].Distance - Stations[first].Distance);

    private static void Draw(DisruptedArea area, Canvas canvas, TimeAxis axis, double[] y)
    {
        double spread = area.FromStation == area.ToStation ? 7 : 0;
        double one = y[area.FromStation];
        double other = y[area.ToStation];
        canvas.Body
            .Add($"<rect class='disruption' x='{axis.X(area.Start)}' y='{Math.Min(one, other) - spread}' ")
            .Add($"width='{axis.X(area.End) - axis.X(area.Start)}' height='{Math.Abs(one - other) + (2 * spread)}' ")
            .Add($"{canvas.Use(area.Closed ? Closed : Restricted)}><title>{area.Tooltip}</title></rect>");
    }

    private static void Draw(TrainPath path, double opacity, Canvas canvas, TimeAxis axis, double[] y)
    {
        var points = path.Points;
        canvas.Body.Add(
            $"<g class='train' data-train='{path.Train}' stroke-opacity='{opacity}'><title>{path.Tooltip}</title>");
        foreach (var (from, to) in points.Zip(points.Skip(1)).Where(leg => leg.Second.IsCoupled))
        {
            canvas.Body.Add($"<path class='coupled' d='M{axis.X(from.Time)} {y[from.Station]}")
                .Add($"L{axis.X(to.Time)} {y[to.Station]}' {canvas.Use(CommonPens.Coupled)}/>");
        }

        for (int next = 1; next < points.Count;)
        {
            var pen = PenOf(path, points[next]);
            canvas.Body.Add(
                $"<polyline {canvas.Use(pen)} points='{axis.X(points[next - 1].Time)},{y[points[next - 1].Station]}");
            for (; next < points.Count && PenOf(path, points[next]) == pen; next++)
                canvas.Body.Add($" {axis.X(points[next].Time)},{y[points[next].Station]}");
            canvas.Body.Add($"'/>");
        }

        foreach (var stop in points.Where(point => point.IsAddedStop))
        {
            canvas.Body.Add($"<path class='added' d='M{axis.X(stop.Time) - 3} {y[stop.Station] - 3}h6v6h-6z' ")
                .Add($"{canvas.Use(CommonPens.AddedStop)}/>");
        }

        canvas.Body.Add($"</g>");
    }

    private static void Draw(TurnArc turn, Canvas canvas, TimeAxis axis, double[] y)
    {
        double from = axis.X(turn.Arrival);
        double to = axis.X(turn.Departure);
        double level = y[turn.Station];
        double bulge = level + (Math.Clamp((to - from) / 4, 10, 24) * (turn.Downward ? 1 : -1));
        canvas.Body
            .Add($"<path class='turn' d='M{from} {level}C{from} {bulge} {to} {bulge} {to} {level}' {canvas.Use(Turn)}>")
            .Add($"<title>{turn.Tooltip}</title></path>");
    }

    private static void Draw(TurnElsewhere turn, Canvas canvas, LabelSpace space, double x, double y)
    {
        canvas.Body.Add(
            $"<path class='turn' d='M{x - 5} {y}l5-5 5 5-5 5z'"
                + $" {canvas.Use(Elsewhere)}><title>{turn.Tooltip}</title></path>");
        string text = Canvas.Shorten(turn.Place);
        double beside = 12 + (Canvas.WidthOf(text) / 2);
        foreach (var (dx, dy) in (ReadOnlySpan<(double, double)>)[(0, -17), (0, 17), (beside, -17), (-beside, -17)])
        {
            if (!space.TryTake(text, x + dx, y + dy))
                continue;
            canvas.Label(text, x + dx, y + dy, Palette.Muted);
            break;
        }

        space.Reserve(x, y, 3);
    }

    private static Pen PenOf(TrainPath path, PathPoint point) => path.Kind switch
    {
        PathKind.Timetabled => Timetabled,
        PathKind.Cancelled => Cancelled,
        PathKind.Diverted => CommonPens.Diverted,
        PathKind.GoneRound => GoneRound,
        PathKind.EmptyRun => CommonPens.EmptyRun,
        _ => point.Delay >= VeryLateFrom ? VeryLate : point.Delay >= LateFrom ? Late : OnTime,
    };

    private static int Importance(TrainPath path) => path.Kind switch
    {
        PathKind.Cancelled or PathKind.GoneRound => LateFrom,
        PathKind.Diverted or PathKind.EmptyRun => VeryLateFrom,
        _ => path.Points.Max(point => point.IsAddedStop ? Math.Max(LateFrom, point.Delay) : point.Delay),
    };

    private static bool IsUndisturbed(TrainPath path) => path.Kind == PathKind.Running && Importance(path) < LateFrom;

    // The label lies on its line, on the longest leg that has room, a late one if possible.
    private static void Label(TrainPath path, Canvas canvas, LabelSpace space, TimeAxis axis, double[] y)
    {
        string text = Canvas.Shorten(path.Label, 14);
        var points = path.Points;
        bool notable = !IsUndisturbed(path);
        var legs = Enumerable.Range(1, points.Count - 1).Where(p => Rise(p) != 0);
        foreach (int p in legs.OrderByDescending(p => (int)Math.Abs(Rise(p)) * (points[p].Delay >= LateFrom ? 4 : 1)))
        {
            double start = axis.X(points[p - 1].Time);
            double run = axis.X(points[p].Time) - start;
            if (!notable && double.Hypot(run, Rise(p)) < Canvas.WidthOf(text) + 8)
                continue;
            double degrees = double.RadiansToDegrees(Math.Atan2(Rise(p), run));
            foreach (double share in (ReadOnlySpan<double>)[0.5, 0.3, 0.7])
            {
                double x = start + (run * share);
                double level = y[points[p - 1].Station] + (Rise(p) * share);
                if (!space.TryTake(text, x, level, degrees))
                    continue;
                canvas.Label(text, x, level, notable ? Palette.Ink : Palette.Blue, degrees);
                return;
            }
        }

        double Rise(int p) => y[points[p].Station] - y[points[p - 1].Station];
    }
}

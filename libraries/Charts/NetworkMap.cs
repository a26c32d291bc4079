using RailOps.Charts.Drawing;

namespace RailOps.Charts;

public sealed record MapStation(string Name, double? Latitude = null, double? Longitude = null)
{
    /// <summary>Seconds, summed over the arrivals here.</summary>
    public long Delay { get; init; }

    public int Turns { get; init; }

    public bool Closed { get; init; }

    public int AddedStops { get; init; }

    /// <summary>Seconds for which it has no service.</summary>
    public int Unserved { get; init; }
}

public enum LinkState
{
    Open,

    /// <summary>Open, but some of its trains are cancelled.</summary>
    Thinned,
    Restricted,
    Closed,
}

/// <summary>The line between the stations with those places in the map.</summary>
public sealed record MapLink(int From, int To, LinkState State = LinkState.Open)
{
    /// <summary>How many diverted trains run over it.</summary>
    public int Diverted { get; init; }

    public int EmptyRuns { get; init; }

    /// <summary>How many of the trains that the plan changes run over it coupled to another.</summary>
    public int Coupled { get; init; }

    internal bool IsAffected => State != LinkState.Open || Diverted + EmptyRuns > 0;
}

/// <summary>The network, framed on the part where something is happening.</summary>
public sealed record NetworkMap(string Title, IReadOnlyList<MapStation> Stations, IReadOnlyList<MapLink> Links)
{
    private const double MostHeight = 520;
    private const double Margin = 44;
    private const double LargestDisc = 15;
    private const int MostLabels = 45;
    private const int PerLine = 8;

    // The pens are in the order of LinkState.
    private static readonly Pen[] LinkPens =
    [
        new("Line", Palette.Faint, 1.5),
        new("Some trains cancelled", Palette.Purple, 3) { Dashes = "5 3" },
        new("Restricted", Palette.SkyBlue, 6),
        new("Closed", Palette.Vermilion, 6),
    ];

    private static readonly Pen Turning = new("Units turn", Palette.Ink, 2) { Symbol = Symbol.Diamond };

    private static readonly Pen Unserved = new("No service for a while", "#fff") { Symbol = Symbol.Square };

    public Markup ToSvg()
    {
        var canvas = new Canvas(Title);
        var (points, height) = Frame(MapLayout.Of(Stations, Links));
        long worst = Math.Max(1, Stations.MaxBy(station => station.Delay)?.Delay ?? 0);
        var delay = new Pen($"Arrival delay, by area; the largest is {Minutes(worst)} in all", Palette.Orange)
        {
            Symbol = Symbol.Disc,
        };
        var space = new LabelSpace(0, 0, Canvas.Width, height);
        canvas.Body.Add($"<rect width='{Canvas.Width}' height='{height}' rx='4' fill='#f8fafb'/>");
        canvas.BeginClip(0, 0, Canvas.Width, height);
        for (int s = 0; s < Stations.Count; s++)
        {
            if (Stations[s].Delay > 0)
            {
                canvas.Body.Add(
                    $"<circle cx='{points[s].X}' cy='{points[s].Y}' r='{Radius(s)}'"
                        + $" {canvas.Use(delay)}>{Tooltip(s)}</circle>");
            }
        }

        foreach (var link in Links.OrderBy(link => (int)link.State))
        {
            MapPoint from = points[link.From];
            MapPoint to = points[link.To];
            canvas.Body
                .Add($"<path d='M{from.X} {from.Y}L{to.X} {to.Y}' {canvas.Use(LinkPens[(int)link.State])}>")
                .Add($"<title>{Stations[link.From].Name} – {Stations[link.To].Name}</title></path>");
            for (double share = 0; link.State >= LinkState.Restricted && share <= 1; share += 0.125)
                space.Reserve(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share), 3);
        }

        foreach (var link in Links)
            DrawTraffic(link, points[link.From], points[link.To], canvas);
        for (int s = 0; s < Stations.Count; s++)
            DrawStation(s, points[s], canvas, space);
        canvas.EndClip();

        int[] weight = Weights(worst);
        var named = Enumerable.Range(0, Stations.Count)
            .Where(s => points[s].X is > 0 and < Canvas.Width && points[s].Y > 0 && points[s].Y < height)
            .Where(s => Stations.Count <= MostLabels || weight[s] > 2 * PerLine || weight[s] == PerLine);
        foreach (var (rank, s) in named.OrderByDescending(s => weight[s]).Take(MostLabels).Index())
        {
            // Only the first few names may cover other stations.
            if (rank == (Stations.Count <= MostLabels ? 0 : 14))
                Array.ForEach(points, at => space.Reserve(at.X, at.Y, 0));
            Label(Stations[s], points[s], Math.Max(Stations[s].Turns > 0 || Stations[s].Closed
                ? 9
                : 4, Radius(s) * 0.7), canvas, space);
        }

        Pen[] traffic = [CommonPens.Diverted, CommonPens.EmptyRun, CommonPens.Coupled, CommonPens.AddedStop];
        return canvas.Finish(height, [.. LinkPens, .. traffic, Turning, Unserved, delay]);

        double Radius(int s) => LargestDisc * Math.Sqrt((double)Stations[s].Delay / worst);
    }

    // Diversions and empty runs are drawn on either side of the line, so that they hide neither it nor each other.
    private void DrawTraffic(MapLink link, MapPoint from, MapPoint to, Canvas canvas)
    {
        double length = Math.Max(1e-9, double.Hypot(to.X - from.X, to.Y - from.Y));
        Draw(link.Coupled, CommonPens.Coupled, aside: 0);
        Draw(link.Diverted, CommonPens.Diverted, aside: link.State == LinkState.Open ? 0 : 4);
        Draw(link.EmptyRuns, CommonPens.EmptyRun, aside: -4);

        void Draw(int trains, Pen pen, double aside)
        {
            if (trains == 0)
                return;
            double dx = aside * (from.Y - to.Y) / length;
            double dy = aside * (to.X - from.X) / length;
            canvas.Body
                .Add($"<path d='M{from.X + dx} {from.Y + dy}L{to.X + dx} {to.Y + dy}' {canvas.Use(pen)}><title>")
                .Add($"{Stations[link.From].Name} – {Stations[link.To].Name}\n{pen.Meaning}: {trains}</title></path>");
        }
    }

    private void DrawStation(int s, MapPoint at, Canvas canvas, LabelSpace space)
    {
        canvas.Body.Add(
            $"<circle class='station' cx='{at.X}' cy='{at.Y}' r='1.6' fill='{Palette.Muted}'>{Tooltip(s)}</circle>");
        if (Stations[s].Unserved > 0)
            canvas.Body.Add($"<path d='M{at.X - 3} {at.Y - 3}h6v6h-6z' {canvas.Use(Unserved)}>{Tooltip(s)}</path>");
        if (Stations[s].AddedStops > 0)
        {
            canvas.Body.Add($"<path class='added' d='M{at.X - 4} {at.Y - 4}h8v8h-8z' ")
                .Add($"{canvas.Use(CommonPens.AddedStop)}>{Tooltip(s)}</path>");
        }

        if (Stations[s].Closed)
        {
            canvas.Body.Add(
                $"<path d='M{at.X - 7} {at.Y - 7}l14 14m0-14l-14 14' {canvas.Use(LinkPens[^1])}>{Tooltip(s)}</path>");
        }

        if (Stations[s].Turns > 0)
        {
            canvas.Body.Add(
                $"<path class='turn' d='M{at.X - 7} {at.Y}l7-7 7 7-7 7z' {canvas.Use(Turning)}>{Tooltip(s)}</path>");
        }

        if (Stations[s].Closed || Stations[s].Turns > 0)
            space.Reserve(at.X, at.Y, 5);
    }

    private static void Label(MapStation station, MapPoint at, double clearance, Canvas canvas, LabelSpace space)
    {
        string text = Canvas.Shorten(station.Name);
        double dx = clearance + 5 + (Canvas.WidthOf(text) / 2);
        double dy = clearance + 8;
        foreach (var side in (MapPoint[])[new(dx, 0), new(-dx, 0), new(0, -dy), new(0, dy), new(dx, -dy), new(-dx, dy)])
        {
            if (!space.TryTake(text, at.X + side.X, at.Y + side.Y))
                continue;
            canvas.Label(text, at.X + side.X, at.Y + side.Y, IsAffected(station) ? Palette.Ink : Palette.Muted);
            return;
        }
    }

    // Names go first to the disruption and its turning stations, then to delay, then to junctions and termini.
    private int[] Weights(long worst)
    {
        int[] weight =
        [
            .. Stations.Select(s => (s.Closed ? 2000 : 0) + (s.Turns > 0 ? 500 : 0)
                + (s.AddedStops + s.Unserved > 0 ? 150 : 0) + (int)(100 * s.Delay / worst)),
        ];
        foreach (var link in Links)
        {
            int added = link.State >= LinkState.Restricted ? 400 : link.Diverted > 0 ? 4 * PerLine : PerLine;
            weight[link.From] += added;
            weight[link.To] += added;
        }

        return weight;
    }

    private (MapPoint[] Points, double Height) Frame(MapPoint[] places)
    {
        if (places.Length == 0)
            return (places, 2 * Margin);
        var affected = places.Where((_, s) => IsAffected(Stations[s]))
            .Concat(Links.Where(link => link.IsAffected)
                .SelectMany(link => new[] { places[link.From], places[link.To] }))
            .ToArray();
        var (least, most) = MapPoint.Bounds(places);
        double context = Math.Max(Math.Max(most.X - least.X, most.Y - least.Y) / 4, 1e-6);
        if (affected.Length > 0 && places.Length > MostLabels)
            (least, most) = MapPoint.Bounds(affected);

        double across = Math.Max(most.X - least.X, context);
        double down = Math.Max(most.Y - least.Y, context);
        double scale = Math.Min((Canvas.Width - (3 * Margin)) / across, (MostHeight - (2 * Margin)) / down);
        double height = (down * scale) + (2 * Margin);
        double x = (least.X + most.X) / 2;
        double y = (least.Y + most.Y) / 2;
        return (Array.ConvertAll(places, Project), height);

        MapPoint Project(MapPoint at) =>
            new((Canvas.Width / 2) + ((at.X - x) * scale), (height / 2) + ((at.Y - y) * scale));
    }

    private Markup Tooltip(int s)
    {
        var station = Stations[s];
        return new Markup()
            .Add($"<title>{station.Name}{(station.Closed ? "\nClosed" : "")}"
                + $"{(station.Turns > 0 ? $"\nTurns: {station.Turns}" : "")}")
            .Add($"{(station.AddedStops > 0 ? $"\nExtra stops: {station.AddedStops}" : "")}")
            .Add($"{(station.Unserved > 0 ? $"\nNo service for {Minutes(station.Unserved)}" : "")}")
            .Add($"{(station.Delay > 0 ? $"\nArrival delay: {Minutes(station.Delay)} in all" : "")}</title>");
    }

    private static bool IsAffected(MapStation station) =>
        station.Delay > 0 || station.Turns > 0 || station.Closed || station.AddedStops > 0 || station.Unserved > 0;

    private static string Minutes(long seconds) => seconds < 60 ? $"{seconds} s" : $"{(seconds + 30) / 60} min";
}

namespace RailOps.Charts;

/// <summary>A place on a map; Y grows down the page.</summary>
public sealed record MapPoint(double X, double Y)
{
    public static (MapPoint Least, MapPoint Most) Bounds(IReadOnlyCollection<MapPoint> points) =>
        (new(points.Min(p => p.X), points.Min(p => p.Y)), new(points.Max(p => p.X), points.Max(p => p.Y)));
}

/// <summary>
/// Places stations by their coordinates, between their neighbours where some lack them, or as a schematic where over
/// three quarters do. A working timetable has more junctions and signals, which have none, than stations.
/// </summary>
public static class MapLayout
{
    public static MapPoint[] Of(IReadOnlyList<MapStation> stations, IReadOnlyList<MapLink> links)
    {
        var neighbours = stations.Select(_ => new List<int>()).ToArray();
        foreach (var link in links)
        {
            neighbours[link.From].Add(link.To);
            neighbours[link.To].Add(link.From);
        }

        var located = stations.Where(station => station is { Latitude: not null, Longitude: not null }).ToList();
        var points = new MapPoint?[stations.Count];
        if (located.Count < 2 || located.Count * 4 < stations.Count)
            return Schematic(points, neighbours, new MapPoint(0, 0), 1);

        double narrowing = Math.Cos(double.DegreesToRadians(located.Average(station => station.Latitude!.Value)));
        for (int s = 0; s < points.Length; s++)
        {
            points[s] = stations[s] is { Latitude: { } north, Longitude: { } east }
                ? new MapPoint(east * narrowing, -north)
                : null;
        }

        var (least, most) = MapPoint.Bounds([.. points.OfType<MapPoint>()]);
        double step = Math.Max(Math.Max(most.X - least.X, most.Y - least.Y), 1e-3) / Math.Sqrt(located.Count) / 2;
        Interpolate(points, neighbours, step);
        return Schematic(points, neighbours, new MapPoint(least.X, most.Y + step), step);
    }

    // Each missing station starts a step from a placed neighbour. Those on a through line then settle between theirs.
    private static void Interpolate(MapPoint?[] points, List<int>[] neighbours, double step)
    {
        const double GoldenAngle = 2.39996;
        var placed = Enumerable.Range(0, points.Length).Where(s => points[s] is not null).ToList();
        int known = placed.Count;
        for (int next = 0; next < placed.Count; next++)
        {
            var from = points[placed[next]]!;
            foreach (int s in neighbours[placed[next]].Where(s => points[s] is null))
            {
                points[s] = new MapPoint(
                    from.X + (step * Math.Cos(s * GoldenAngle)), from.Y + (step * Math.Sin(s * GoldenAngle)));
                placed.Add(s);
            }
        }

        for (int round = 0; round < 50; round++)
        {
            foreach (int s in placed.Skip(known).Where(s => neighbours[s].Count > 1))
            {
                points[s] = new MapPoint(
                    neighbours[s].Average(n => points[n]!.X), neighbours[s].Average(n => points[n]!.Y));
            }
        }
    }

    // Whatever is still unplaced becomes trees that grow to the right from an end of the line, each branch on a row of
    // its own.
    private static MapPoint[] Schematic(MapPoint?[] points, List<int>[] neighbours, MapPoint origin, double step)
    {
        int row = 0;
        foreach (int root in Enumerable.Range(0, points.Length).OrderBy(s => neighbours[s].Count)
            .Where(s => points[s] is null))
        {
            var reached = new HashSet<int> { root };
            var pending = new Stack<(int Station, int Column)>([(root, 0)]);
            while (pending.TryPop(out var here))
            {
                points[here.Station] = new MapPoint(origin.X + (here.Column * step), origin.Y + (row * step));
                int before = pending.Count;
                foreach (int s in neighbours[here.Station].Where(reached.Add).Reverse())
                    pending.Push((s, here.Column + 1));
                if (pending.Count == before)
                    row++;
            }
        }

        return points!;
    }
}

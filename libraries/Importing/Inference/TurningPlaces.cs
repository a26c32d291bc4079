namespace RailOps.Importing.Inference;

/// <summary>Where trains can probably turn.</summary>
internal static class TurningPlaces
{
    /// <summary>A railway has points at least this often, in kilometres.</summary>
    private const double Spacing = 20;

    /// <summary>
    /// The ends of trips and of lines, junctions, passing loops, the stops of expresses, and the busiest station of any
    /// long gap.
    /// </summary>
    public static HashSet<int> Of(Lines lines, List<Run> runs, Func<int, bool> hasLoop)
    {
        var calls = runs.SelectMany(run => run.Halts).GroupBy(halt => halt.Station)
            .ToDictionary(
                station => station.Key, station => (Stops: station.Count(halt => !halt.Passes), All: station.Count()));
        HashSet<int> places =
        [
            .. runs.SelectMany(run => (int[])[run.Halts[0].Station, run.Halts[^1].Station]),
            .. calls.Keys.Where(station => lines.Neighbours(station).Count != 2 || hasLoop(station)
                || (Stopping(station) >= 0.9 && lines.Neighbours(station).All(next => Stopping(next) <= 0.75))),
        ];
        var gap = new List<int>();
        double length = 0.0;
        foreach (var (from, to) in lines.Sections)
        {
            if (gap is not [.., var last] || last != from || places.Contains(from))
            {
                gap = [];
                length = 0;
            }

            length += lines.Length(from, to);
            if (length > Spacing && gap.Count > 0)
            {
                int busiest = gap[(gap.Count / 2)..].MaxBy(station => calls.GetValueOrDefault(station).Stops);
                places.Add(busiest);
                gap = gap[gap.IndexOf(busiest)..];
                length = gap.Zip([.. gap.Skip(1), to], lines.Length).Sum();
                gap.RemoveAt(0);
            }

            gap.Add(to);
        }

        return places;

        double Stopping(int station) => calls.TryGetValue(station, out var seen) ? (double)seen.Stops / seen.All : 0;
    }
}

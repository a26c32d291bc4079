namespace RailOps.Importing.Osm;

/// <summary>
/// Finds the junctions on the open line: where two sections that share their tracks from a station part.
/// </summary>
internal static class Partings
{
    /// <summary>A junction within this many metres of a station is a part of that station.</summary>
    private const double WithinStation = 3000;

    /// <summary>Metres between two routes on one line, and between two that have parted for good.</summary>
    private const double Together = 20, Parted = 300;

    private const double Step = 100;

    /// <summary>Metres along the first route to the junction, or null if the two have none.</summary>
    public static double? Of(TrackGraph graph, TrackRoute one, TrackRoute other)
    {
        double shortest = Math.Min(one.Length, other.Length);
        double shared = 0;
        for (double metres = Step; metres < shortest; metres += Step)
        {
            double apart = other.DistanceTo(one.At(metres).Point);
            if (apart > Parted)
                break;
            if (apart <= Together)
                shared = metres;
        }

        if (shared < WithinStation || shared > shortest - (2 * Step))
            return null;

        // Two lines may also lie side by side, each with its own tracks.
        int? before = TracksOf(one, 0, shared);
        int? after = TracksOf(one, shared, one.Length) + TracksOf(other, shared, other.Length);
        return before < after ? shared : null;

        int? TracksOf(TrackRoute route, double start, double end) =>
            new LineSurvey(graph, route.Between(start, end)).Tracks;
    }
}

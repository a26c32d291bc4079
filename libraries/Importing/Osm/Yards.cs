namespace RailOps.Importing.Osm;

/// <summary>Measures the yard tracks that units can reach from a station.</summary>
internal static class Yards
{
    /// <summary>The metres of track that a unit is taken to need.</summary>
    public const double UnitLength = 200;

    /// <summary>A yard within this many metres serves a station.</summary>
    private const double Reach = 2000;

    /// <summary>How many tracks have room for a unit, and for how many units in all.</summary>
    public static (int Tracks, int Units) At(StationArea area)
    {
        var reached = area.Graph.Reach(area.Tracks, move =>
            move.Track.Tags is { Use: not TrackUse.Industrial, IsForFreight: false }
            && area.Holds(move.ExitPoint, Reach));
        HashSet<Track> measured = [];
        List<int> room = [];
        foreach (var track in reached.Where(track => IsForStabling(track) && !measured.Contains(track)))
        {
            var whole = area.Graph.BetweenPoints(track).Where(IsForStabling).ToList();
            measured.UnionWith(whole);
            room.Add((int)(whole.Sum(part => part.Length) / UnitLength));
        }

        return (room.Count(units => units > 0), room.Sum());
    }

    private static bool IsForStabling(Track track) => track.Tags is { Use: TrackUse.Yard, IsForFreight: false };
}

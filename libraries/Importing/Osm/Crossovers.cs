namespace RailOps.Importing.Osm;

/// <summary>
/// Tells whether a train can change to the other track at a station, or on a single line meet another.
/// </summary>
internal static class Crossovers
{
    /// <summary>Points within this many metres serve a station.</summary>
    public const double Reach = 1200;

    /// <summary>A passing loop is looked for this many metres from the middle of the station.</summary>
    private static readonly double[] LoopsAt = [0, 200, 400];

    /// <summary>Null where one way stands for several tracks, since such a map shows no points.</summary>
    public static bool? At(StationArea area)
    {
        var sides = area.Lines.ConvertAll(line =>
            CrossCut.OfLine(area.Graph, line.At(Math.Min(Reach, line.Length / 2))));
        if (sides.Exists(side => side is [{ Track.Tags.Tracks: > 1 }]))
            return null;

        // Where four tracks become two, points join tracks of one direction. The narrower side shows if there are more.
        var wide = sides.FindAll(side => side.Count > 1);
        if (wide.Exists(side => side.Count == wide.Min(other => other.Count) && AreJoined(area, side)))
            return true;
        return sides.Count >= 2 * wide.Count && area.Lines.Exists(line => HasLoop(area, line));
    }

    private static bool HasLoop(StationArea area, TrackRoute line) => LoopsAt
        .Where(metres => metres < line.Length / 2)
        .Select(metres => CrossCut.OfStation(area.Graph, line.At(metres)))
        .Any(cut => AreJoined(area, cut.FindAll(track => track.Track.Tags.IsOnLine)));

    // Points between two tracks that both lead the same way are of no use to a train that turns.
    private static bool AreJoined(StationArea area, List<CutTrack> tracks) => tracks.Exists(one =>
    {
        var reached = area.Graph.Reach(
            [one.Track], move => move.Track.Tags.IsOnLine && area.Holds(move.ExitPoint, Reach));
        return tracks.Exists(other => Math.Abs(other.Aside - one.Aside) > 1 && reached.Contains(other.Track)
            && one.UsualDirection * other.UsualDirection <= 0);
    });
}

using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Osm;

/// <summary>Puts what the map shows of a station into facts, each with its reason and its doubt.</summary>
internal static class StationClaims
{
    /// <summary>A yard for more units than this is as likely one for freight that is not tagged so.</summary>
    private const int LargeYard = 30;

    /// <param name="areas">One for each kind of railway that comes to the station.</param>
    /// <param name="isWhole">Whether all its lines are on the map. If not, there may be more than it shows.</param>
    public static void Add(List<StationArea> areas, bool isWhole, PlatformFaces platforms, StationFacts facts)
    {
        AddCrossover(areas, isWhole, facts);
        AddPlatforms(areas, isWhole, platforms, facts);
        var (tracks, units) = areas.Select(Yards.At).MaxBy(yard => yard.Units);
        if (units > 0)
        {
            facts.Yard.Add(
                new Yard(Math.Min(units, Limits.YardCapacity)), Basis.Mapped,
                $"The map has {tracks} yard {(tracks == 1 ? "track" : "tracks")} nearby, and a unit is taken to need"
                    + $" {Yards.UnitLength} m. It does not say which are free, or for freight.",
                doubt: units > LargeYard ? 0.6 : 0.4);
        }
    }

    private static void AddCrossover(List<StationArea> areas, bool isWhole, StationFacts facts)
    {
        var found = areas.ConvertAll(Crossovers.At);
        if (found.Contains(true))
        {
            string why = $"The map has points between its tracks within {Crossovers.Reach:#,0} m.";
            facts.Crossover.Add(true, Basis.Mapped, why, doubt: 0.1);
            facts.CanTurn.Add(
                true, Basis.Mapped, $"{why} It does not say whether the signals allow a turn.", doubt: 0.25);
        }
        else if (isWhole && !found.Contains(null))
        {
            string why = $"The map has no points between its tracks, and no loop, within {Crossovers.Reach:#,0} m.";
            facts.Crossover.Add(false, Basis.Mapped, why, doubt: 0.1);
        }
    }

    private static void AddPlatforms(List<StationArea> areas, bool isWhole, PlatformFaces platforms, StationFacts facts)
    {
        var faces = areas.SelectMany(platforms.At).Take(Limits.PlatformsPerStation).ToList();
        if (faces.Count == 0)
            return;
        string why = $"The map has a platform or a stopping point on {faces.Count} of its tracks.";

        // One platform on a double line is more likely a map that is not finished.
        bool isDouble = areas.Exists(area => area.Lines.Count > 1
            && area.Lines.TrueForAll(line => CrossCut.OfLine(area.Graph, line.At(line.Length / 2)).Count > 1));
        if (!isWhole || (faces.Count == 1 && isDouble))
        {
            facts.LeastPlatforms.Add(faces.Count, Basis.Mapped, why, doubt: 0.3);
            return;
        }

        facts.PlatformCount.Add(faces.Count, Basis.Mapped, why, doubt: 0.15);
        var named = faces.Where(face => face.Name is not null).DistinctBy(face => face.Name)
            .OrderBy(face => face.Name!.TakeWhile(char.IsAsciiDigit).Count())
            .ThenBy(face => face.Name, StringComparer.Ordinal)
            .Select(face => new Platform(face.Name!) { Length = face.Length })
            .ToList();
        if (named.Count == faces.Count)
            facts.Platforms.Add(named, Basis.Mapped, why, doubt: 0.1);
    }
}

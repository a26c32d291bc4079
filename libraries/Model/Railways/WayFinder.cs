using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A way that has come as far as a station.</summary>
/// <param name="Seconds">From leaving the first station to arriving at this one.</param>
/// <param name="Before">The same way up to the station before, or null at the first.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record FoundWay(StationIndex Station, int Seconds, FoundWay? Before)
{
    public int Legs { get; } = Before is null ? 0 : Before.Legs + 1;

    public bool Passes(StationIndex station) => Station == station || Before?.Passes(station) == true;

    public List<string> Ids(Railway railway) => [.. Before?.Ids(railway) ?? [], railway.Stations[Station].Id];
}

/// <summary>
/// Finds the quickest ways for a diversion or an empty run. They use only sections and junctions as timetabled trains
/// do, or else reverse where trains can turn.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class WayFinder(Railway railway, int turnTime)
{
    private readonly TimetabledWays _ways = railway.Timetable.Ways;

    public string? Stock { get; init; }

    /// <summary>Whether the train may go from a station to its neighbour, as far as the caller knows.</summary>
    public Func<StationIndex, StationIndex, bool> MayRun { get; init; } = (_, _) => true;

    /// <summary>Whether a way may go on beyond a station.</summary>
    public Func<StationIndex, bool> MayPass { get; init; } = _ => true;

    /// <summary>Whether a train may be diverted from a station to its neighbour.</summary>
    public static bool IsCleared(Railway railway, Train train, StationIndex from, StationIndex to) =>
        railway.Sections[railway.Network.SectionBetween(from, to)].Admits(train.Stock)
            ?? railway.Timetable.Ways.HasCategory(from, to, train.Category);

    /// <summary>The ways from a station, the quickest first. Each station is reached once from each side.</summary>
    /// <param name="cameFrom">The station before the first, or none if the train starts there.</param>
    public IEnumerable<FoundWay> From(StationIndex start, StationIndex cameFrom)
    {
        var open = new PriorityQueue<FoundWay, int>();
        HashSet<int> reached = [];
        GoOn(new FoundWay(start, 0, null), cameFrom, open);
        while (open.TryDequeue(out var way, out _))
        {
            if (!reached.Add((way.Before!.Station * railway.Stations.Count) + way.Station))
                continue;
            yield return way;
            if (MayPass(way.Station))
                GoOn(way, way.Before.Station, open);
        }
    }

    /// <summary>How long a train stands on this way through a station, or null if it cannot go that way.</summary>
    public int? DwellAt(StationIndex before, StationIndex here, StationIndex after)
    {
        if (before.IsNone || after.IsNone)
            return 0;
        var station = railway.Stations[here];
        int turning = station.TurnTime ?? turnTime;
        if (_ways.Dwell(before, here, after) is { } seconds)
            return Math.Min(seconds, turning);
        string from = railway.Stations[before].Id;
        string to = railway.Stations[after].Id;
        bool hasPlatform = station.Platforms.Count == 0
            || station.Platforms.Any(platform =>
                platform.From?.Contains(from) != false && platform.To?.Contains(to) != false);
        return station.CanTurn && hasPlatform ? turning : null;
    }

    private void GoOn(FoundWay way, StationIndex cameFrom, PriorityQueue<FoundWay, int> open)
    {
        foreach (var (next, section) in railway.Network.Neighbours(way.Station))
        {
            bool isCleared = railway.Sections[section].Admits(Stock) != false;
            if (!isCleared || way.Passes(next) || !MayRun(way.Station, next))
                continue;
            if (DwellAt(cameFrom, way.Station, next) + _ways.RunningTime(way.Station, next) is { } seconds)
                open.Enqueue(new FoundWay(next, way.Seconds + seconds, way), way.Seconds + seconds);
        }
    }
}

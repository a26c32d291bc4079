using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// How the timetable's trains go from station to station and through each, which is all that is known of how another
/// train could. Added trains and paths do not count.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TimetabledWays
{
    private readonly Timetable _timetable;

    // Few stations are ever asked about, so each is worked out when it is.
    private readonly AtStation?[] _stations;

    internal TimetabledWays(Timetable timetable, int stations)
    {
        _timetable = timetable;
        _stations = new AtStation?[stations];
    }

    /// <summary>
    /// The lower median of the legs from a station to its neighbour, or null if no timetabled train goes that way.
    /// </summary>
    public int? RunningTime(StationIndex from, StationIndex to) => At(from).Onward.GetValueOrDefault(to)?.Median;

    public bool HasCategory(StationIndex from, StationIndex to, string? category) =>
        At(from).Onward.GetValueOrDefault(to)?.Categories.Contains(category) == true;

    /// <summary>
    /// The briefest stop of a train that comes to a station from one neighbour and leaves for another, or null if none
    /// does.
    /// </summary>
    public int? Dwell(StationIndex before, StationIndex here, StationIndex after) =>
        At(here).Dwells.TryGetValue(KeyOf(before, after), out int seconds) ? seconds : null;

    /// <summary>How many trains come to a platform from a neighbour, or leave it for that neighbour.</summary>
    public int Uses(StationIndex here, int platform, StationIndex neighbour, EventKind kind) =>
        At(here).Uses.GetValueOrDefault(KeyOf(neighbour, (2 * platform) + (int)kind));

    private static long KeyOf(int one, int other) => ((long)one << 20) ^ other;

    private AtStation At(StationIndex station) => _stations[station] ??= Read(station);

    private AtStation Read(StationIndex station)
    {
        var rows = _timetable.Rows;
        var found = new AtStation();
        foreach (var row in _timetable.RowsAt(station))
        {
            ref readonly var call = ref rows[row];
            var train = _timetable.Trains[call.Train];
            if (train.IsUnfitted)
                continue;
            if (!call.IsFirst)
                found.Count(rows[row.Previous].Station, call.PlatformIndex, EventKind.Arrival);
            if (call.IsLast)
                continue;
            var after = rows[row.Next].Station;
            found.Count(after, call.PlatformIndex, EventKind.Departure);
            if (!found.Onward.TryGetValue(after, out var legs))
                found.Onward[after] = legs = new Legs();
            legs.Seconds.Add(call.PlannedRun);
            legs.Categories.Add(train.Category);
            if (call.IsFirst)
                continue;
            long way = KeyOf(rows[row.Previous].Station, after);
            found.Dwells[way] =
                Math.Min(found.Dwells.GetValueOrDefault(way, int.MaxValue), call.Departure - call.Arrival);
        }

        foreach (var legs in found.Onward.Values)
            legs.Seconds.Sort();
        return found;
    }

    private sealed class AtStation
    {
        public Dictionary<int, Legs> Onward { get; } = [];

        public Dictionary<long, int> Dwells { get; } = [];

        public Dictionary<long, int> Uses { get; } = [];

        public void Count(StationIndex neighbour, int platform, EventKind kind)
        {
            long key = KeyOf(neighbour, (2 * platform) + (int)kind);
            Uses[key] = Uses.GetValueOrDefault(key) + 1;
        }
    }

    private sealed class Legs
    {
        public List<int> Seconds { get; } = [];

        public HashSet<string?> Categories { get; } = [];

        public int Median => Seconds[(Seconds.Count - 1) / 2];
    }
}

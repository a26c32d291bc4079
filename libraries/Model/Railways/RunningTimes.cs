using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// How long a train that the timetable does not have takes over each section: the lower median of the timetabled legs
/// in its direction. Added trains and paths for empty runs do not count.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RunningTimes
{
    private readonly Dictionary<(StationIndex From, StationIndex To), int> _seconds;

    internal RunningTimes(Timetable timetable)
    {
        var rows = timetable.Rows;
        _seconds = CallIndex.Range(0, rows.Length)
            .Where(row => !rows[row].IsLast && !timetable.Trains[rows[row].Train].IsUnfitted)
            .GroupBy(
                row => (rows[row].Station, rows[row.Next].Station), row => rows[row.Next].Arrival - rows[row].Departure)
            .ToDictionary(way => way.Key, way => way.Order().ElementAt((way.Count() - 1) / 2));
    }

    /// <summary>The seconds from a station to its neighbour, or null if no timetabled train goes that way.</summary>
    public int? Between(StationIndex from, StationIndex to) =>
        _seconds.TryGetValue((from, to), out int seconds) ? seconds : null;
}

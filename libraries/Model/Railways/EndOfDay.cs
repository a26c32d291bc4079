using System.ComponentModel;

namespace RailOps.Model;

/// <summary>How the timetable's day ends. Paths do not count, since they need not be used.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class EndOfDay
{
    private const int Evening = 20 * 3600;

    private readonly int[] _closingTimes;
    private readonly bool[] _isLastTrain;

    public EndOfDay(TimetableRow[] rows, Network network, int trains)
    {
        _closingTimes = new int[network.Stations.Count];
        _isLastTrain = new bool[trains];
        int[] lastDepartures = new int[2 * network.Sections.Count];
        foreach (ref readonly var row in rows.AsSpan())
        {
            if (row.IsOptional)
                continue;
            _closingTimes[row.Station] = Math.Max(_closingTimes[row.Station], Math.Max(row.Arrival, row.Departure));
            if (!row.IsLast)
                lastDepartures[WayOf(row)] = Math.Max(lastDepartures[WayOf(row)], row.Departure);
        }

        foreach (ref readonly var row in rows.AsSpan())
        {
            if (row is { IsOptional: false, Departure: >= Evening } && row.Departure == lastDepartures[WayOf(row)])
                _isLastTrain[row.Train] = true;
        }
    }

    /// <summary>The time of the station's last timetabled event.</summary>
    public int ClosingTime(StationIndex station) => _closingTimes[station];

    /// <summary>
    /// Whether the timetable has the train last over some section in its direction, at 20:00 or later.
    /// </summary>
    public bool IsLastTrain(TrainIndex train) => _isLastTrain[train];

    private static int WayOf(in TimetableRow row) => (2 * row.Section) + (row.Forward ? 0 : 1);
}

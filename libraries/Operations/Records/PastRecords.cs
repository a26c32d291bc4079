using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>What has happened to trains, as snapshots store it.</summary>
public static class PastRecords
{
    /// <summary>What has happened at each row. Each train that is listed replaces that train of the basis.</summary>
    /// <param name="basis">Null for a day on which nothing has happened. It may lack the last paths.</param>
    public static RecordedCall[] Read(IEnumerable<TrainTimes> trains, OperatingDay day, RecordedCall[]? basis = null)
    {
        var calls = basis?.Length == day.Rows.Length ? new RecordedCall[basis.Length] : Record.Blank(day.Railway);
        basis?.CopyTo(calls, 0);
        foreach (var train in trains)
        {
            var first = day.RowOf(train.Train, 0);
            var last = day.Railway.Timetable.LastRow(day.Rows[first].Train);
            for (var row = first; row <= last; row++)
                calls[row] = new RecordedCall(day.Rows[row].Call.Platform, day.Rows[row].Track);
            for (int call = 0; 2 * call < train.Times.Count; call++)
            {
                calls[first + call].Arrival = train.Times[2 * call];
                calls[first + call].Departure = train.Times[(2 * call) + 1];
            }

            foreach (var (call, platform) in train.Platforms)
                calls[first + call].Platform = platform;
            foreach (var (call, track) in train.Tracks)
                calls[first + call].Track = track;
        }

        return calls;
    }

    /// <summary>For each event, whether a report gave its time.</summary>
    /// <inheritdoc cref="Read"/>
    public static bool[] ReadReported(IEnumerable<TrainTimes> trains, OperatingDay day, bool[]? basis = null)
    {
        bool[] reported = new bool[2 * day.Rows.Length];
        basis?.CopyTo(reported, 0);
        foreach (var train in trains)
        {
            var first = day.RowOf(train.Train, 0);
            Array.Clear(reported, Events.Arrival(first), 2 * day.Railway.Trains[day.Rows[first].Train].Calls.Count);
            train.Reported.CopyTo(reported, Events.Arrival(first));
        }

        return reported;
    }
}

using System.Collections;
using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// Observations that are already laid out by row, without gaps. A national day has over a hundred thousand, and every
/// control step reads them several times, so they are spelt out only for a reader that wants the list.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RecordedPast(Railway railway, RecordedCall[] calls) : IReadOnlyList<Observation>
{
    public Railway Railway => railway;

    public RecordedCall[] Calls => calls;

    public int Count => Listed.Count;

    private List<Observation> Listed => field ??= [.. CallIndex.Range(0, calls.Length).SelectMany(At)];

    public Observation this[int index] => Listed[index];

    /// <summary>The same for a railway that has the same trains, and perhaps more. Null for any other.</summary>
    public RecordedCall[]? On(Railway other) => other == railway ? calls
        : other.Timetable.TrainsSharedWith(railway.Timetable) < railway.Trains.Count ? null
        :
            [
                .. calls, .. other.Timetable.Rows.Skip(calls.Length)
                    .Select(row => new RecordedCall(row.Call.Platform, row.Track)),
            ];

    public IEnumerator<Observation> GetEnumerator() => Listed.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private IEnumerable<Observation> At(CallIndex row)
    {
        if (calls[row].Arrival != TimetableRow.NoTime)
            yield return Of(row, EventKind.Arrival, calls[row].Arrival);
        if (calls[row].Departure != TimetableRow.NoTime)
            yield return Of(row, EventKind.Departure, calls[row].Departure) with { Track = calls[row].Track };
    }

    private Observation Of(CallIndex row, EventKind kind, int time)
    {
        var planned = railway.Timetable.Rows[row];
        return new Observation(railway.Trains[planned.Train].Id, planned.Call.Station, kind, new ServiceTime(time))
        {
            Visit = railway.Timetable.VisitOf(row, kind),
            Platform = calls[row].Platform,
        };
    }
}

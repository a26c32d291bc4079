using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reviewing.Past;

/// <summary>Time that a train lost between two sightings, or before its first.</summary>
/// <param name="From">The call where it was last seen, or its first call.</param>
/// <param name="To">The call where it was seen to be later.</param>
/// <param name="When">From the earlier sighting, or the timetabled start, to the later.</param>
/// <param name="Seconds">How much later it had become.</param>
public sealed record Setback(TrainIndex Train, CallIndex From, CallIndex To, TimeWindow When, int Seconds)
{
    /// <summary>The train was late when it was first seen, so the reason may lie anywhere.</summary>
    public bool IsLateStart { get; init; }

    /// <summary>The stations at or between which the time was lost.</summary>
    public required IReadOnlyList<StationIndex> Stations { get; init; }

    /// <summary>When the train would have been seen, had it lost nothing.</summary>
    public int Due => When.End - Seconds;

    /// <summary>All setbacks of a day. Running early is no credit, so it takes nothing to lose that again.</summary>
    public static IEnumerable<Setback> AllOf(SeenDay day) => day.Trains.SelectMany(train => Of(day, train));

    /// <summary>The seconds of it that passed in a period.</summary>
    public int SecondsIn(TimeWindow period) =>
        Math.Max(0, Math.Min(When.End, period.End) - Math.Max(Due, period.Start));

    private static IEnumerable<Setback> Of(SeenDay day, TrainIndex train)
    {
        int before = -1;
        foreach (int id in day.EventsOf(train))
        {
            int lost = day.DelayOf(id) - (before < 0 ? 0 : Math.Max(0, day.DelayOf(before)));
            if (lost > 0)
            {
                var from = before < 0 ? day.Railway.Timetable.FirstRow(train) : Events.RowOf(before);
                var to = Events.RowOf(id);
                int since = before < 0 ? day.Rows[from].Departure : day.TimeOf(before);
                yield return new Setback(train, from, to, new TimeWindow(since, day.TimeOf(id)), lost)
                {
                    IsLateStart = before < 0,
                    Stations = [.. CallIndex.Range(from, to - from + 1).Select(row => day.Rows[row].Station)],
                };
            }

            before = id;
        }
    }
}

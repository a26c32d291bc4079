using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Learning;

/// <summary>A day as it was run, laid out by the events of its timetable.</summary>
public sealed class ActualDay
{
    public const int NotSeen = TimetableRow.NoTime;

    private const int WholeDay = 24 * 3600;

    /// <param name="times">Those of this date. Of two times for one event, the later stands.</param>
    public ActualDay(DateOnly date, Railway railway, IEnumerable<ActualTime> times)
    {
        Date = date;
        Railway = railway;
        Times = new int[2 * Rows.Length];
        Array.Fill(Times, NotSeen);
        var trains = Names.Of(railway.Trains);
        var stations = new Names(
            "station", railway.Stations.Select(station => station.Id), railway.Stations.SelectMany(SpellingsOf));
        foreach (var ofTrain in times.GroupBy(time => time.Train))
        {
            string? train = trains.Find(ofTrain.Key);
            foreach (var time in ofTrain)
            {
                if (train is not null && Enter(time, train, stations.Find(time.Stop)))
                    continue;
                Unmatched++;
                FirstUnmatched ??= time;
            }
        }
    }

    public DateOnly Date { get; }

    public Railway Railway { get; }

    public TimetableRow[] Rows => Railway.Timetable.Rows;

    /// <summary>The seconds of each event, or <see cref="NotSeen"/>. A train's times may run backwards.</summary>
    public int[] Times { get; }

    /// <summary>How many times were of a train or a call that the timetable does not have.</summary>
    public int Unmatched { get; }

    public ActualTime? FirstUnmatched { get; }

    public int SeenCount => Times.Length - Times.AsSpan().Count(NotSeen);

    public IEnumerable<TrainIndex> Trains => TrainIndex.Range(0, Railway.Trains.Count);

    public bool WasSeen(int id) => Times[id] != NotSeen;

    public int DelayOf(int id) => Times[id] - Rows.Planned(id);

    /// <summary>The events of a train that were seen, in the order of its way.</summary>
    public IEnumerable<int> SeenOf(TrainIndex train) => Railway.Timetable.EventsOf(train).Where(WasSeen);

    private static IEnumerable<(string Spelling, string Id)> SpellingsOf(Station station) =>
        station.Codes.Append(station.Name).Select(spelling => (spelling, station.Id));

    // A clock that starts again at midnight is taken to go on past 24:00.
    private static int OnServiceClock(int seconds, int planned) =>
        planned - seconds > WholeDay / 2 ? seconds + WholeDay : seconds;

    // A train that comes to a station twice is taken to be at the call that is timetabled nearest.
    private bool Enter(ActualTime time, string train, string? station)
    {
        var events = Railway.Timetable.CallsOf(Railway.Timetable.Find(train, "train"))
            .Where(row => Rows[row].Call.Station == station || Rows[row].Call.Stop == time.Stop)
            .Select(row => Events.Of(row, time.Kind)).ToList();

        // The arrival at a first call and the departure from a last are no fault of the table, and of no use.
        var timetabled = events.FindAll(id => Rows.Planned(id) != TimetableRow.NoTime);
        if (timetabled.Count > 0)
        {
            int nearest = timetabled.MinBy(id => Math.Abs(SecondsAt(id) - Rows.Planned(id)));
            Times[nearest] = Math.Max(Times[nearest], SecondsAt(nearest));
        }

        return events.Count > 0;

        int SecondsAt(int id) => OnServiceClock(time.Seconds, Rows.Planned(id));
    }
}

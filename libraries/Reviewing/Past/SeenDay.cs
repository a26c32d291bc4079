using RailOps.Charts.Drawing;
using RailOps.Learning;
using RailOps.Model;

namespace RailOps.Reviewing.Past;

/// <summary>What trains were seen to do on a day, without the times that run backwards.</summary>
public sealed class SeenDay
{
    private readonly ActualDay _actual;
    private readonly List<int>[] _eventsOf;

    public SeenDay(ActualDay actual)
    {
        _actual = actual;
        _eventsOf = [.. actual.Trains.Select(train => InOrder([.. actual.SeenOf(train)], actual.Times))];
        Backwards = actual.SeenCount - _eventsOf.Sum(events => events.Count);
    }

    public DateOnly Date => _actual.Date;

    public Railway Railway => _actual.Railway;

    public TimetableRow[] Rows => _actual.Rows;

    public IEnumerable<TrainIndex> Trains => _actual.Trains;

    /// <summary>How many times were left out because they contradict the others of their train.</summary>
    public int Backwards { get; }

    /// <summary>Writes times as they are read on the service date.</summary>
    public WallClock Clock => field ??= WallClock.Of(Railway, now: 12 * 3600);

    /// <summary>The train's seen events, in order.</summary>
    public IReadOnlyList<int> EventsOf(TrainIndex train) => _eventsOf[train];

    public bool WasSeen(int id) => _eventsOf[Rows[Events.RowOf(id)].Train].Contains(id);

    public bool IsArrivalAtStop(int id) => !Events.IsDeparture(id) && !Rows[Events.RowOf(id)].Call.Passes;

    public int TimeOf(int id) => _actual.Times[id];

    /// <summary>The seconds by which a seen event was late. They are negative if it was early.</summary>
    public int DelayOf(int id) => _actual.DelayOf(id);

    public string NameAt(CallIndex row) => Railway.Stations[Rows[row].Station].Name;

    public TimeLabel LabelOf(int time) => new(Clock.TimeOfDay(time), Clock.DayOf(time));

    /// <summary>Such as "A900, Ash to Cedar".</summary>
    public string Describe(TrainIndex train) =>
        $"{Railway.NameOfTrain(train)}, {NameAt(Railway.Timetable.FirstRow(train))}"
        + $" to {NameAt(Railway.Timetable.LastRow(train))}";

    // One wrong time must not cost all that follow it, so this keeps as many events as can run forwards together.
    private static List<int> InOrder(List<int> events, int[] times)
    {
        if (events.Zip(events.Skip(1)).All(pair => times[pair.First] <= times[pair.Second]))
            return events;
        int[] length = new int[events.Count];
        int[] before = new int[events.Count];
        for (int last = 0; last < events.Count; last++)
        {
            var earlier = Enumerable.Range(0, last).Where(other => times[events[other]] <= times[events[last]]);
            before[last] = earlier.OrderByDescending(other => length[other]).FirstOrDefault(-1);
            length[last] = before[last] < 0 ? 1 : length[before[last]] + 1;
        }

        List<int> kept = [];
        for (int place = Array.LastIndexOf(length, length.Max()); place >= 0; place = before[place])
            kept.Add(events[place]);
        kept.Reverse();
        return kept;
    }
}

using RailOps.Model;

namespace RailOps.Simulation;

/// <summary>
/// The railway as it really is. Its trains keep the orders, platforms and cuts of the latest plan that they can follow,
/// and never go before that plan's times; but it is the world that keeps them apart, by the true scenario.
/// </summary>
public sealed class World
{
    /// <summary>Times are worked out this far ahead, and relied on for the first part of that.</summary>
    private const int Lookahead = 2700, Reliable = 900;

    private Railway _railway;
    private bool[] _done;
    private Plan _plan = new();
    private int _timedUntil;

    public World(Railway railway, Scenario truth)
    {
        _railway = railway;
        Truth = truth;
        Now = truth.Now.Seconds;
        Day = Day.Of(railway, truth, _plan);
        _done = new bool[2 * Day.Rows.Length];
        for (var row = CallIndex.First; row < Day.Rows.Length; row++)
        {
            _done[Events.Arrival(row)] = Day.Conditions.HasArrived(row);
            _done[Events.Departure(row)] = Day.Conditions.HasLeft(row);
        }
    }

    /// <summary>What really happens to the trains. A change takes effect with the next plan.</summary>
    public Scenario Truth { get; set; }

    /// <summary>Everything before this has happened.</summary>
    public int Now { get; private set; }

    /// <summary>What has happened, and what is going to.</summary>
    public Day Day { get; private set; }

    public bool HasHappened(int id) => _done[id];

    /// <summary>Goes on with a railway that has more paths, so that plans which use those can be followed.</summary>
    public void Extend(Railway railway)
    {
        if (railway == _railway)
            return;
        Day = Day.Of(railway, Day.Scenario, _plan with { Trains = [.. DifferingTrains()] });
        _railway = railway;
        Array.Resize(ref _done, 2 * Day.Rows.Length);
        _timedUntil = Now;
    }

    /// <summary>
    /// Makes the trains follow a plan. Returns false if they have already done otherwise, and they then go on with the
    /// plan that they had.
    /// </summary>
    public bool Follow(Plan plan) => Follow(plan, Now + Lookahead);

    /// <summary>The events that happen before the time, in order.</summary>
    public List<int> RunUntil(int time)
    {
        List<int> happened = [];
        while (Now < time)
        {
            // With no plan to follow, the trains stand still.
            bool moving = Now < _timedUntil || Follow(_plan);
            Now = moving ? Math.Min(time, _timedUntil) : time;
            for (int id = 0; moving && id < _done.Length; id++)
            {
                if (!_done[id] && Day.TimeOf(id) is not Day.NoTime and int due && due < Now)
                {
                    _done[id] = true;
                    happened.Add(id);
                }
            }
        }

        return [.. happened.OrderBy(id => Day.TimeOf(id))];
    }

    /// <summary>
    /// The day as it was run, and as it will be if no other plan comes; null if that plan leads nowhere.
    /// </summary>
    public Plan? WholeDay() => Follow(_plan, Timing.Never) && !Day.Arrival.Contains(Timing.Never)
        ? (_plan with { Trains = [.. DifferingTrains()] }).Stated(_railway)
            : null;

    private bool Follow(Plan plan, int limit)
    {
        if (Merged(plan) is not { } merged || Day.Of(_railway, Truth, merged) is not { Misfits: [], LooseEnds: [] } day
            || !Continues(day))
        {
            return false;
        }

        var precedences = new Precedences(day, _done, Now, limit).List();

        // A train that may come before another has gone depends on that one's time, which must then be worked out too.
        if (limit < Timing.Never
            && precedences.Exists(arc => day.TimeOf(arc.From) >= limit && day.TimeOf(arc.To) < Now + Reliable))
        {
            return Follow(plan, Timing.Never);
        }

        if (!Timing.Propagate(day, _done, precedences, limit))
            return false;
        _plan = plan;
        Day = day;
        _timedUntil = Now + Reliable;
        return true;
    }

    // The merged plan has the true times of what has happened, and nothing else before now. It is null if the plan
    // undoes any of that.
    private Plan? Merged(Plan plan)
    {
        var timetable = _railway.Timetable;
        var listed = plan.Trains.ToDictionary(train => train.Id, train => train.Calls);
        List<PlannedTrain> trains = [];
        for (var train = TrainIndex.First; train < _railway.Trains.Count; train++)
        {
            var first = timetable.FirstRow(train);
            var last = timetable.LastRow(train);
            var given = listed.GetValueOrDefault(_railway.Trains[train].Id);
            if (given is null && !Day.Listed[train] && (Day.Rows[first].IsOptional || IsAsTimetabled(first, last)))
                continue;
            var calls = new PlannedCall[last - first + 1];
            for (var row = first; row <= last; row++)
            {
                if (Merged(row, given?[row - first] ?? Usual(row)) is not { } call)
                    return null;
                calls[row - first] = call;
            }

            trains.Add(new PlannedTrain(_railway.Trains[train].Id, calls));
        }

        return plan with { Trains = trains };
    }

    private PlannedCall? Merged(CallIndex row, PlannedCall call)
    {
        bool arrived = _done[Events.Arrival(row)];
        bool left = _done[Events.Departure(row)];
        var planned = Day.Rows[row];
        if ((arrived && call.Arrival is null)
            || (left && (call.Departure is null || (call.Track ?? planned.Track) != Day.Track[row]))
            || ((arrived || left) && (call.Platform ?? planned.Call.Platform) != Day.Platform[row]))
        {
            return null;
        }

        return call with
        {
            Arrival = Time(call.Arrival, arrived, Day.Arrival[row], planned.Arrival),
            Departure = Time(call.Departure, left, Day.Departure[row], planned.Departure),
            Skip = (arrived ? Day.Skip[row] : call.Skip) && call.Departure is not null
                && !Day.Conditions.HasLongerDwell(row),
            AddsStop = arrived ? Day.AddedStops.Contains(row) : call.AddsStop,
            RouteIn = arrived ? Day.NamedRoutes.GetValueOrDefault(Events.Arrival(row)) : call.RouteIn,
            RouteOut = left ? Day.NamedRoutes.GetValueOrDefault(Events.Departure(row)) : call.RouteOut,
        };

        ServiceTime? Time(ServiceTime? given, bool done, int actual, int due) =>
            given is { } time
                ? new ServiceTime(done
                    ? actual
                    : Math.Max(Math.Max(time.Seconds, planned is { IsNewPath: true, IsNewCall: true } ? 0 : due), Now))
                : null;
    }

    private bool IsAsTimetabled(CallIndex first, CallIndex last)
    {
        for (int id = Events.Departure(first); id <= Events.Arrival(last) && Day.Rows.Planned(id) < Now; id++)
        {
            if (!_done[id] || Day.TimeOf(id) != Day.Rows.Planned(id))
                return false;
        }

        return true;
    }

    // A train that has left keeps the unit that it left with.
    private bool Continues(Day day)
    {
        return Made(day).SetEquals(Made(Day));

        HashSet<(CallIndex, CallIndex)> Made(Day plan) =>
        [
            .. plan.Links.Where(link => !link.Planned && _done[Events.Departure(link.DepartureRow)])
                .Select(link => (link.ArrivalRow, link.DepartureRow)),
            .. plan.Shunts.Where(move => move.Direction == ShuntDirection.FromYard && _done[Events.Departure(move.Row)])
                .Select(move => (CallIndex.None, move.Row)),
        ];
    }

    private IEnumerable<PlannedTrain> DifferingTrains() =>
        TrainIndex.Range(0, _railway.Trains.Count).Select(Differing).OfType<PlannedTrain>();

    private PlannedTrain? Differing(TrainIndex train)
    {
        var rows = CallIndex.Range(_railway.Timetable.FirstRow(train), _railway.Trains[train].Calls.Count).ToList();
        var calls = rows.ConvertAll(row => CallOf(row, Day.Arrival[row], Day.Departure[row]) with
        {
            Platform = Day.ChangesPlatform(row) ? Day.Platform[row] : null,
            Track = Day.Track[row] == Day.Rows[row].Track ? null : Day.Track[row],
            Skip = Day.Skip[row],
            AddsStop = Day.AddedStops.Contains(row),
            RouteIn = Day.NamedRoutes.GetValueOrDefault(Events.Arrival(row)),
            RouteOut = Day.NamedRoutes.GetValueOrDefault(Events.Departure(row)),
        });
        return calls.SequenceEqual(rows.Select(Usual))
            ? null
            : new PlannedTrain(_railway.Trains[train].Id, calls);
    }

    private PlannedCall Usual(CallIndex row) => CallOf(row, Day.Rows[row].Usual.Arrival, Day.Rows[row].Usual.Departure);

    private PlannedCall CallOf(CallIndex row, int arrival, int departure) => new(
        Day.Rows[row].Call.Station, arrival == Day.NoTime ? null : new ServiceTime(arrival),
        departure == Day.NoTime ? null : new ServiceTime(departure));
}

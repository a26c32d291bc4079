using RailOps.Model;

namespace RailOps.Learning;

/// <summary>
/// When each event of a plan is likely to happen. A plan has the best that trains could do. Here they run as they
/// usually do, and wait wherever the plan or the scenario makes them.
/// </summary>
public sealed class ExpectedTimes
{
    private const int NoTime = Day.NoTime, LeastUncertainty = 15;

    private readonly TimetableRow[] _rows;
    private readonly LearnedTimes _learned;
    private readonly bool[]? _reported;
    private readonly UsualDelays _usual;
    private readonly RecentLosses _recent;
    private readonly Waits _waits;
    private readonly int[] _times;
    private readonly int[] _uncertainties;
    private readonly HashSet<CallIndex> _closedLegs = [];

    /// <param name="reported">For each event, whether a report gave its time. It is null if none did.</param>
    /// <param name="avoidsClosures">
    /// Whether the plan keeps trains out of closed places. If not, no times are given from where a train meets one.
    /// </param>
    public ExpectedTimes(Day plan, LearnedTimes learned, bool[]? reported = null, bool avoidsClosures = true)
    {
        Day = plan;
        _rows = plan.Rows;
        _learned = learned;
        _reported = reported;
        _times = new int[2 * _rows.Length];
        _uncertainties = new int[_times.Length];
        for (int id = 0; id < _times.Length; id++)
            _times[id] = plan.TimeOf(id) == NoTime ? NoTime : ObservedTime(id) ?? plan.TimeOf(id);
        _usual = new UsualDelays(plan.Railway, learned);
        _recent = new RecentLosses(_rows, _usual, id => IsReported(id) ? _times[id] : NoTime, Now);
        _waits = new Waits(plan, _times);
        var closed = avoidsClosures ? null : new ClosedLines(plan.Railway, plan.Scenario.Disruptions);

        // A unit's earlier trains come first, since its later ones wait for them.
        var starts = plan.Railway.Timetable.AllCalls.Where(row => plan.Leaves(row) && !plan.Arrives(row));
        foreach (var start in starts.OrderBy(row => plan.Departure[row]))
            Follow(start, closed);
    }

    /// <summary>The plan whose cancellations, ways and platforms these times go with.</summary>
    public Day Day { get; }

    /// <summary>The legs at which a train meets a closed place. What becomes of it there is not known.</summary>
    public IReadOnlyCollection<CallIndex> ClosedLegs => _closedLegs;

    private int Now => Day.Conditions.Now;

    /// <summary>The seconds of an event, or <see cref="Day.NoTime"/> if it does not take place.</summary>
    public int TimeOf(int id) => _times[id];

    /// <summary>Whether the event takes place, and its train meets no closed place before.</summary>
    public bool IsKnown(int id) => _times[id] != NoTime
        && !_closedLegs.Any(leg => _rows[leg].Train == _rows[Events.RowOf(id)].Train && leg <= Events.LegOf(id));

    /// <summary>
    /// The seconds either side of its time within which an event happens in four cases of five. That is 0 once it has
    /// been reported. It is null if the event is only assumed to have happened, or nothing disturbs its train yet.
    /// </summary>
    public int? UncertaintyOf(int id) => IsReported(id) ? 0 : _uncertainties[id] > 0 ? _uncertainties[id] : null;

    /// <summary>The trains that differ from the timetable, with their expected times.</summary>
    public Plan AsPlan()
    {
        var timetable = Day.Railway.Timetable;
        var trains = from train in TrainIndex.Range(0, timetable.Trains.Count)
                     where Day.Listed[train] || timetable.EventsOf(train).Any(id => _times[id] != Day.TimeOf(id))
                     select new PlannedTrain(timetable.Trains[train].Id, [.. timetable.CallsOf(train).Select(CallAt)]);
        return new Plan { Trains = [.. trains] };
    }

    private bool IsReported(int id) => id < _reported?.Length && _reported[id];

    private bool HasHappened(int id) => Day.Conditions.HasHappened(Events.RowOf(id), Events.KindOf(id));

    // A plan that is older than the scenario does not have its latest events.
    private int? ObservedTime(int id) => Day.Conditions.Observed is not { } observed || !HasHappened(id) ? null
        : Events.IsDeparture(id) ? observed[id / 2].Departure
        : observed[id / 2].Arrival;

    private PlannedCall CallAt(CallIndex row)
    {
        return new(_rows[row].Call.Station, At(Events.Arrival(row)), At(Events.Departure(row)))
        {
            Platform = Day.Platform[row],
            Skip = Day.Skip[row],
            AddsStop = Day.AddedStops.Contains(row),
        };

        ServiceTime? At(int id) => _times[id] == NoTime ? null : new ServiceTime(_times[id]);
    }

    // This goes through one unbroken run of legs. A train that has yet to start, and waits for nothing, keeps its plan.
    private void Follow(CallIndex start, ClosedLines? closed)
    {
        int first = Events.Departure(start);
        int last = first + 1;
        while (Day.Leaves(Events.RowOf(last)))
            last += 2;
        int id = last + 1;
        while (id > first && !HasHappened(id - 1))
            id--;

        var outlook = id > first && id <= last ? OutlookFrom(id - 1) : null;
        for (; id <= last; id++)
        {
            _times[id] = Math.Max(Math.Max(LikelyTime(id, outlook), Now), Soonest(id, first));
            int waitsUntil = _waits.Until(id, isFirst: id == first);
            bool waits = waitsUntil >= _times[id] || (outlook is null && _times[id] > _rows.Planned(id));
            _times[id] = Math.Min(Math.Max(_times[id], waitsUntil), ServiceTime.MaxValue.Seconds);
            if (waits)
                outlook = OutlookFrom(id);
            if (outlook is not null)
                _uncertainties[id] = Uncertainty(outlook.SpreadOf(id));
            if (closed is not null && Events.IsDeparture(id) && closed.Bar(Events.RowOf(id), _times[id]))
                _closedLegs.Add(Events.RowOf(id));
        }
    }

    // The path of a diversion or an empty run has no habits, and no timetable that it could be late for.
    private Outlook? OutlookFrom(int id) =>
        _rows[Events.RowOf(id)].IsOptional ? null : new Outlook(_rows, _usual, _recent, id, _times[id], Now);

    // A feed's times at the two ends of a diversion are entered at the train's own calls.
    private int ForecastOf(int id) =>
        Day.Conditions.Forecast(Events.Of(Day.Railway.Timetable.Original(Events.RowOf(id)), Events.KindOf(id)));

    // The operator knows more than any habit, so its forecast comes first.
    private int LikelyTime(int id, Outlook? outlook)
    {
        if (ForecastOf(id) is > 0 and int forecast)
            return forecast;
        if (outlook is null)
            return Day.TimeOf(id);
        int change = (int)Math.Round(outlook.FactorsOf(id).Weighted(_learned.Weights));
        int likely = _rows.Planned(id) + outlook.Delay + change;
        bool isBoarding = Events.IsDeparture(id) && !_rows[Events.RowOf(id)].Call.Passes;

        // A train waits for its time at a stop, unless it is known not to.
        return isBoarding ? Math.Max(likely, _rows.Planned(id) + Math.Min(0, _usual[id])) : likely;
    }

    // However the factors add up, no train runs a leg in less than half its usual time.
    private int Soonest(int id, int first)
    {
        if (id == first)
            return 0;
        var leg = Events.LegOf(id);
        if (_rows[leg].IsOptional && !HasHappened(id - 1) && ForecastOf(id) == 0)
            return _times[id - 1] + Day.TimeOf(id) - Day.TimeOf(id - 1);
        int usualRun = _rows[leg].PlannedRun + Math.Min(0, _usual[id] - _usual[id - 1]);
        return _times[id - 1] + (Events.IsDeparture(id) ? 0 : Math.Max(0, usualRun / 2));
    }

    private int Uncertainty(SpreadFactors factors) =>
        Math.Max(LeastUncertainty, (int)Math.Round(factors.Weighted(_learned.SpreadWeights)));
}

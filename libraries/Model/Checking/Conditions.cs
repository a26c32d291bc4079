using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// A scenario laid out by timetable row: what is past, and what its delays and disruptions ask of each call and leg.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Conditions
{
    private readonly Timetable _timetable;
    private readonly TimetableRow[] _rows;
    private readonly IReadOnlyList<Station> _stations;
    private readonly Policy _policy;
    private readonly Dictionary<CallIndex, int> _lateDeparture = [];
    private readonly Dictionary<CallIndex, int> _longerRun = [];
    private readonly Dictionary<CallIndex, int> _longerDwell = [];
    private readonly Dictionary<CallIndex, int> _ownDelays = [];
    private readonly Dictionary<int, int> _forecasts = [];
    private readonly HashSet<CallIndex> _skipped = [];
    private readonly List<Disruption>?[] _disruptionsBySection;

    // This is indexed by event: a row's arrival is 2 * row, and its departure is the one after.
    private readonly bool[] _past;

    public Conditions(Railway railway, Scenario scenario)
    {
        _timetable = railway.Timetable;
        _rows = railway.Timetable.Rows;
        _stations = railway.Stations;
        _policy = scenario.Policy;
        Now = scenario.Now.Seconds;
        Observed = Record.Of(scenario, railway);
        _past = new bool[2 * _rows.Length];
        MarkPast();
        foreach (var delay in scenario.Delays)
            Add(delay);
        foreach (var loss in scenario.TimeLost)
            AddOwnDelay(loss.Row(railway), loss.Seconds);
        Standstills = Standstill.Of(scenario, railway, Observed);
        foreach (var standstill in Standstills)
            Reopen(standstill.Row, standstill.Event);
        foreach (var forecast in scenario.Forecasts)
        {
            int id = Events.Of(forecast.Row(railway), forecast.Kind);
            _forecasts[id] = Math.Max(Forecast(id), forecast.Time.Seconds);
        }

        foreach (var decision in scenario.Committed)
            Add(decision, railway);

        _disruptionsBySection = new List<Disruption>?[railway.Sections.Count];
        foreach (var disruption in scenario.Disruptions)
            Add(disruption.Closure(railway), railway.Network);
    }

    public int Now { get; }

    /// <summary>What has been observed at each call. It is null unless the scenario has a live past.</summary>
    public RecordedCall[]? Observed { get; }

    public List<Standstill> Standstills { get; }

    public List<PlatformClosure> ClosedPlatforms { get; } = [];

    public bool HasArrived(CallIndex row) => _past[2 * row];

    public bool HasLeft(CallIndex row) => _past[(2 * row) + 1];

    public bool HasHappened(CallIndex row, EventKind kind) =>
        kind == EventKind.Arrival ? HasArrived(row) : HasLeft(row);

    public bool WasSeenArriving(CallIndex row) => Observed is not null && HasArrived(row);

    public bool WasSeenLeaving(CallIndex row) => Observed is not null && HasLeft(row);

    public int EarliestArrival(CallIndex row) => Math.Max(
        Forecast(Events.Arrival(row)),
        !_rows[row].IsNewPath ? _rows[row].Arrival
        : _rows[row].IsNewCall ? 0
        : EarliestArrival(_timetable.Original(row)));

    public int EarliestDeparture(CallIndex row) => Math.Max(
        Forecast(Events.Departure(row)),
        !_rows[row].IsNewPath ? _rows[row].Departure + _lateDeparture.GetValueOrDefault(row)
        : _rows[row].IsNewCall ? 0
        : EarliestDeparture(_timetable.Original(row)));

    /// <summary>The part of <see cref="OwnDelayFrom"/> that the train has before it leaves the row.</summary>
    public int OwnDelayAt(CallIndex row) => _longerRun.ContainsKey(row)
        ? Math.Max(_lateDeparture.GetValueOrDefault(row), _longerDwell.GetValueOrDefault(row))
        : OwnDelayFrom(row);

    /// <summary>
    /// How long a train stands at least on a new way through a station: as long as the briefest timetabled train that
    /// goes that way, and for a turn if none does.
    /// </summary>
    public int DwellOnNewWay(CallIndex before, CallIndex here, CallIndex after) => Math.Min(
        _policy.TurnTimeAt(_stations[_rows[here].Station]),
        _timetable.Ways.Dwell(_rows[before].Station, _rows[here].Station, _rows[after].Station) ?? int.MaxValue);

    /// <summary>
    /// The largest of the scenario's delays to the train at this row, and of the time that it has lost from there.
    /// </summary>
    public int OwnDelayFrom(CallIndex row) => _ownDelays.GetValueOrDefault(row);

    public bool IsSkipCommitted(CallIndex row) => _skipped.Contains(row);

    public bool HasLongerDwell(CallIndex row) => _longerDwell.ContainsKey(row);

    public int LeastDwell(CallIndex row)
    {
        if (_rows[row].IsNewPath)
            return DwellOnNewWay(row.Previous, row, row.Next) + _longerDwell.GetValueOrDefault(row);
        int planned = _rows[row].Departure - _rows[row].Arrival;
        return _longerDwell.TryGetValue(row, out int extra) ? planned + extra : Math.Min(planned, _policy.MinDwell);
    }

    public int PlannedRun(CallIndex row) => _rows[row].PlannedRun;

    /// <summary>The least seconds for the leg from a row, if it leaves at the given time.</summary>
    public int LeastRun(CallIndex row, int departure)
    {
        int planned = PlannedRun(row);
        int least = _longerRun.TryGetValue(row, out int extra) ? planned + extra
            : _timetable.Columns.MinRun[row] is { } minRun ? Math.Min(minRun, planned)
            : planned - ((int)(planned * _policy.RunningSlackPercent) / 100);
        if (Forecast(Events.Departure(row)) is > 0 and int leaves
            && Forecast(Events.Arrival(row.Next)) - leaves is var run && run > planned)
        {
            least = Math.Max(least, run);
        }

        if (DisruptionsOn(row) is not { } disruptions)
            return least;
        foreach (var disruption in disruptions)
        {
            if (disruption is SpeedRestriction restriction && Binds(restriction, row, departure))
                least = Math.Max(least, planned + restriction.ExtraSeconds);
        }

        return least;
    }

    /// <summary>
    /// The disruptions, at any time, of the section that the leg from a row runs on and of its two stations; or null.
    /// </summary>
    public List<Disruption>? DisruptionsOn(CallIndex row) => _disruptionsBySection[_rows[row].Section];

    public bool Binds(Disruption disruption, CallIndex row, int departure) =>
        departure >= disruption.Start.Seconds && departure < disruption.End.Seconds && !HasLeft(row);

    /// <summary>When a feed expects an event, or 0 if none does.</summary>
    public int Forecast(int id) => _forecasts.Count > 0 && _forecasts.TryGetValue(id, out int time) ? time : 0;

    private void MarkPast()
    {
        int pastBefore = Observed is null ? Now : int.MaxValue;
        var timetabled = _timetable.Columns;
        for (var row = CallIndex.First; row < _rows.Length; row++)
        {
            int arrival = Observed is null ? timetabled.Arrival[row] : Observed[row].Arrival;
            int departure = Observed is null ? timetabled.Departure[row] : Observed[row].Departure;
            _past[2 * row] = arrival != TimetableRow.NoTime && arrival < pastBefore;
            _past[(2 * row) + 1] = departure != TimetableRow.NoTime && departure < pastBefore;
        }
    }

    private void Add(Delay delay)
    {
        var row = _timetable.FindRow(delay.Train, delay.Station, EventKind.Departure);
        var alike = delay.Kind switch
        {
            DelayKind.LongerRun => _longerRun,
            DelayKind.LongerDwell when !_rows[row].IsFirst => _longerDwell,
            _ => _lateDeparture,
        };
        alike[row] = alike.TryGetValue(row, out int other) ? Math.Max(other, delay.Seconds) : delay.Seconds;
        AddOwnDelay(row, delay.Seconds);
        if (delay.Kind == DelayKind.LongerRun)
            Reopen(row.Next, EventKind.Arrival);
        else
            Reopen(row, EventKind.Departure);
    }

    private void AddOwnDelay(CallIndex row, int seconds) => _ownDelays[row] = Math.Max(OwnDelayFrom(row), seconds);

    private void Reopen(CallIndex row, EventKind kind)
    {
        if (Observed is not null)
            return;

        // Nothing that the unit was to do from the delayed event onwards can be taken to have happened.
        int delayed = (2 * row) + (kind == EventKind.Departure ? 1 : 0);
        var own = _rows[row].Train;
        for (var train = own; train.Exists; train = _timetable.Next(train))
        {
            _past.AsSpan(
                (train == own ? delayed : 2 * _timetable.FirstRow(train))..(2 * _timetable.LastRow(train).Next))
                    .Clear();
        }
    }

    private void Add(Decision committed, Railway railway)
    {
        if (committed is SkippedStop stop)
            _skipped.Add(_timetable.FindRow(stop.Train, stop.Station));
        if (committed is not Cancellation cancellation)
            return;
        foreach (var row in cancellation.Legs(railway))
            _past[(2 * row) + 1] = _past[(2 * row) + 2] = false;
    }

    private void Add(Disruption disruption, Network network)
    {
        if (disruption is LineDisruption line)
        {
            foreach (var section in line.Sections(network))
                (_disruptionsBySection[section] ??= []).Add(line);
        }
        else if (disruption is PlatformClosure platform)
        {
            ClosedPlatforms.Add(platform);
        }
        else if (disruption is StationClosure closure && network.TryFind(closure.Station, out StationIndex station))
        {
            foreach (var (_, section) in network.Neighbours(station))
                (_disruptionsBySection[section] ??= []).Add(closure);
        }
    }
}

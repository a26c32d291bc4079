using static RailOps.Model.UnitStay;

namespace RailOps.Model;

// This part of the type works out where every unit comes from and where it goes.
public sealed partial class Day
{
    private readonly List<UnitLink> _links = [];
    private readonly List<ShuntMove> _shunts = [];
    private readonly List<CallIndex> _looseEnds = [];
    private readonly HashSet<UntrackedUnit> _untracked = [];
    private readonly bool[] _arrivalTaken;
    private readonly bool[] _departureTaken;

    // A row is in one stay at most.
    private readonly UnitStay[] _stays;
    private int _stayCount;

    // For the row that a stay begins with, this holds the stay's place in the list, counted from 1.
    private readonly int[] _stayOfRow;

    /// <summary>All stays, in no particular order, and at stations without platforms too.</summary>
    public ReadOnlySpan<UnitStay> Stays => _stays.AsSpan(0, _stayCount);

    /// <summary>The plan's turns in its order, then the planned turnarounds that it leaves alone.</summary>
    public IReadOnlyList<UnitLink> Links => _links;

    /// <summary>The links between trains, by the row of either end.</summary>
    public IReadOnlyDictionary<CallIndex, UnitLink> LinkAt => field ??= LinksByRow();

    public IReadOnlyList<ShuntMove> Shunts => _shunts;

    /// <summary>The rows where a unit vanishes or comes from nowhere. A valid plan has none.</summary>
    public IReadOnlyList<CallIndex> LooseEnds => _looseEnds;

    /// <summary>The stays at one station, in the order of the rows that they begin with.</summary>
    public IEnumerable<UnitStay> StaysAt(StationIndex station) =>
        Railway.Timetable.RowsAt(station).Where(row => _stayOfRow[row] > 0).Select(row => _stays[_stayOfRow[row] - 1]);

    private Dictionary<CallIndex, UnitLink> LinksByRow()
    {
        Dictionary<CallIndex, UnitLink> links = new(2 * _links.Count);
        foreach (var link in _links)
        {
            links.Add(link.ArrivalRow, link);
            links.Add(link.DepartureRow, link);
        }

        return links;
    }

    private void FollowUnits(Plan plan)
    {
        HashSet<Decision> committed = [.. Scenario.Committed];
        foreach (var unit in Scenario.Committed.OfType<UntrackedUnit>())
            Enter(unit);
        JoinDiversions();
        foreach (var turn in plan.Turns)
            Enter(turn, committed.Contains(turn));
        foreach (var shunt in plan.Shunts)
            Enter(shunt, committed.Contains(shunt));
        for (var train = TrainIndex.First; train < Listed.Length; train++)
            KeepTurnaround(train, committed);
        for (var row = CallIndex.First; row < Rows.Length; row++)
            AddRemainingStay(row);
    }

    private void Enter(UntrackedUnit unit)
    {
        var row = unit.Row(Railway);
        if (unit.Event == EventKind.Arrival ? !IsFreeEnd(row) : !IsFreeStart(row))
            return;
        _untracked.Add(unit);
        AddMoment(row, IsEndOfDuty(row));
    }

    private void Enter(Turn turn, bool committed)
    {
        var arrival = FirstFree(turn.From, turn.Station, EventKind.Arrival);
        var departure = FirstFree(turn.To, turn.Station, EventKind.Departure);
        if (arrival.Exists && departure.Exists)
        {
            Link(arrival, departure, committed);
            return;
        }

        string cause = arrival.IsNone
            ? NothingFree(turn.From, EventKind.Arrival)
            : NothingFree(turn.To, EventKind.Departure);
        string message = $"train {turn.From} cannot turn into {turn.To} at {Railway.NameOf(turn.Station)}: {cause}";
        _misfits.Add(new(RuleNames.Stock, message, [turn.From, turn.To]));
    }

    private void Enter(Shunt shunt, bool committed)
    {
        var row = FirstFree(shunt.Train, shunt.Station, shunt.Event);
        int shuntTime = Scenario.Policy.ShuntTime;
        if (row.IsNone)
        {
            string cause = NothingFree(shunt.Train, shunt.Event);
            _misfits.Add(
                new(RuleNames.Stock, $"a shunt at {Railway.NameOf(shunt.Station)} has no unit to move: {cause}",
                    [
                        shunt.Train,
                    ]));
            return;
        }

        int time = shunt.Direction switch
        {
            ShuntDirection.FromYard => Departure[row] - shuntTime,
            ShuntDirection.ToYard =>
                committed ? Arrival[row] + shuntTime : Math.Max(Arrival[row] + shuntTime, Conditions.Now),
            _ => Arrival[row],
        };
        // A unit that leaves service waits at its platform until it can be moved.
        foreach (var failure in Conditions.Standstills.Where(one => one.Withdrawn == row))
            time = shunt.Direction == ShuntDirection.ToYard && !committed ? Math.Max(time, failure.Until) : time;
        _shunts.Add(new(row, shunt.Direction, time, committed));
        Add(shunt.Direction == ShuntDirection.FromYard
            ? new UnitStay(CallIndex.None, row, time, Departure[row], false)
            : new UnitStay(
                row, CallIndex.None, Arrival[row], shunt.Direction == ShuntDirection.ToYard ? time : Forever, false));
    }

    private void KeepTurnaround(TrainIndex train, HashSet<Decision> committed)
    {
        var timetable = Railway.Timetable;
        if (timetable.Next(train).IsNone)
            return;
        var arrival = RowMaking(timetable.LastRow(train), EventKind.Arrival);
        var departure = RowMaking(timetable.FirstRow(timetable.Next(train)), EventKind.Departure);
        if (!IsFreeEnd(arrival) || !IsFreeStart(departure))
            return;
        bool isCommitted = committed.Count > 0
            && committed.Contains(new Turn(Rows[arrival].Call.Station, TrainOf(arrival).Id, TrainOf(departure).Id));
        Link(arrival, departure, isCommitted);
    }

    private void Link(CallIndex arrival, CallIndex departure, bool committed)
    {
        ref readonly var ending = ref Rows[Railway.Timetable.Original(arrival)];
        ref readonly var starting = ref Rows[Railway.Timetable.Original(departure)];
        bool planned = OtherHalf(arrival) == departure
            || (ending.IsLast && starting.IsFirst && Railway.Timetable.Next(ending.Train) == starting.Train);
        bool plannedSplit = planned && _timetabled.Platform[arrival] != _timetabled.Platform[departure];

        // Reports show that the unit did not simply wait where it arrived, and no plan can mend that.
        bool seenSplit = (planned || committed) && Conditions.WasSeenLeaving(departure)
            && (!Conditions.HasArrived(arrival) || Platform[arrival] != Platform[departure]);
        _links.Add(new(arrival, departure, planned, committed, plannedSplit || seenSplit));
        if (plannedSplit || seenSplit)
        {
            AddMoment(arrival, plannedSplit);
            AddMoment(departure, plannedSplit);
        }
        else
        {
            Add(new(arrival, departure, Arrival[arrival], Departure[departure], planned));
        }
    }

    private void AddRemainingStay(CallIndex row)
    {
        if (Arrives(row) && Leaves(row))
        {
            Add(new(row, row, Arrival[row], Departure[row], true));
        }
        else if (IsFreeEnd(row) || IsFreeStart(row))
        {
            if (IsEndOfDuty(row))
                AddMoment(row, true);
            else
                _looseEnds.Add(row);
        }
    }

    private bool IsEndOfDuty(CallIndex row)
    {
        ref readonly var call = ref Rows[Railway.Timetable.Original(row)];
        return !call.IsOptional && (Arrives(row)
            ? call.IsLast && Railway.Timetable.Next(call.Train).IsNone
            : call.IsFirst && Railway.Timetable.Previous(call.Train).IsNone);
    }

    private void AddMoment(CallIndex row, bool timetabled) => Add(Arrives(row)
        ? new UnitStay(row, CallIndex.None, Arrival[row], Arrival[row], timetabled)
        : new UnitStay(CallIndex.None, row, Departure[row], Departure[row], timetabled));

    private void Add(UnitStay stay)
    {
        _stays[_stayCount++] = stay;
        _stayOfRow[stay.Row] = _stayCount;
        if (stay.ArrivalRow.Exists)
            _arrivalTaken[stay.ArrivalRow] = true;
        if (stay.DepartureRow.Exists)
            _departureTaken[stay.DepartureRow] = true;
    }

    private bool IsFreeEnd(CallIndex row) => Arrives(row) && !Leaves(row) && !_arrivalTaken[row];

    private bool IsFreeStart(CallIndex row) => Leaves(row) && !Arrives(row) && !_departureTaken[row];

    private CallIndex FirstFree(string train, string station, EventKind kind)
    {
        var row = Railway.Timetable.FindRow(train, station);
        while (row.Exists && !(kind == EventKind.Arrival ? IsFreeEnd(row) : IsFreeStart(row)))
            row = Railway.Timetable.FindRow(train, station, fromRow: row.Next);
        return row;
    }

    private string NothingFree(string train, EventKind kind) =>
        Railway.FindTrain(train) is null ? $"there is no train '{train}'"
        : kind == EventKind.Arrival ? $"{train} does not end there, or its unit is already spoken for"
        : $"{train} does not start there, or already has a unit";
}

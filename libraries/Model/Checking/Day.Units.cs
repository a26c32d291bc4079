using static RailOps.Model.UnitStay;

namespace RailOps.Model;

// This part of the type works out where every unit comes from and where it goes.
public sealed partial class Day
{
    private readonly List<UnitLink> _links = [];
    private readonly List<ShuntMove> _shunts = [];
    private readonly List<int> _looseEnds = [];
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
    public IReadOnlyDictionary<int, UnitLink> LinkAt => field ??= LinksByRow();

    public IReadOnlyList<ShuntMove> Shunts => _shunts;

    /// <summary>The rows where a unit vanishes or comes from nowhere. A valid plan has none.</summary>
    public IReadOnlyList<int> LooseEnds => _looseEnds;

    /// <summary>The stays at one station, in the order of the rows that they begin with.</summary>
    public IEnumerable<UnitStay> StaysAt(int station) =>
        Railway.Timetable.RowsAt(station).Where(row => _stayOfRow[row] > 0).Select(row => _stays[_stayOfRow[row] - 1]);

    private Dictionary<int, UnitLink> LinksByRow()
    {
        Dictionary<int, UnitLink> links = new(2 * _links.Count);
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
        foreach (var turn in plan.Turns)
            Enter(turn, committed.Contains(turn));
        foreach (var shunt in plan.Shunts)
            Enter(shunt, committed.Contains(shunt));
        for (int train = 0; train < Listed.Length; train++)
            KeepTurnaround(train, committed);
        for (int row = 0; row < Rows.Length; row++)
            AddRemainingStay(row);
    }

    private void Enter(UntrackedUnit unit)
    {
        int row = unit.Row(Railway);
        if (unit.Event == EventKind.Arrival ? !IsFreeEnd(row) : !IsFreeStart(row))
            return;
        _untracked.Add(unit);
        AddMoment(row, IsEndOfDuty(row));
    }

    private void Enter(Turn turn, bool committed)
    {
        int arrival = FirstFree(turn.From, turn.Station, EventKind.Arrival);
        int departure = FirstFree(turn.To, turn.Station, EventKind.Departure);
        if (arrival != NoRow && departure != NoRow)
        {
            Link(arrival, departure, committed);
            return;
        }

        string cause = arrival == NoRow
            ? NothingFree(turn.From, EventKind.Arrival)
            : NothingFree(turn.To, EventKind.Departure);
        string message = $"train {turn.From} cannot turn into {turn.To} at {Railway.NameOf(turn.Station)}: {cause}";
        _misfits.Add(new(RuleNames.Stock, message, [turn.From, turn.To]));
    }

    private void Enter(Shunt shunt, bool committed)
    {
        int row = FirstFree(shunt.Train, shunt.Station, shunt.Event);
        int shuntTime = Scenario.Policy.ShuntTime;
        if (row == NoRow)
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
        _shunts.Add(new(row, shunt.Direction, time, committed));
        Add(shunt.Direction == ShuntDirection.FromYard
            ? new UnitStay(NoRow, row, time, Departure[row], false)
            : new UnitStay(row, NoRow, Arrival[row], shunt.Direction == ShuntDirection.ToYard ? time : Forever, false));
    }

    private void KeepTurnaround(int train, HashSet<Decision> committed)
    {
        var timetable = Railway.Timetable;
        if (timetable.Next(train) < 0)
            return;
        int arrival = timetable.LastRow(train);
        int departure = timetable.FirstRow(timetable.Next(train));
        if (!IsFreeEnd(arrival) || !IsFreeStart(departure))
            return;
        bool isCommitted = committed.Count > 0
            && committed.Contains(new Turn(Rows[arrival].Call.Station, TrainOf(arrival).Id, TrainOf(departure).Id));
        Link(arrival, departure, isCommitted);
    }

    private void Link(int arrival, int departure, bool committed)
    {
        bool planned = Rows[arrival].IsLast && Rows[departure].IsFirst
            && Railway.Timetable.Next(Rows[arrival].Train) == Rows[departure].Train;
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

    private void AddRemainingStay(int row)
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

    private bool IsEndOfDuty(int row) => !Rows[row].IsEmptyRun && (Arrives(row)
        ? Rows[row].IsLast && Railway.Timetable.Next(Rows[row].Train) < 0
        : Rows[row].IsFirst && Railway.Timetable.Previous(Rows[row].Train) < 0);

    private void AddMoment(int row, bool timetabled) => Add(Arrives(row)
        ? new UnitStay(row, NoRow, Arrival[row], Arrival[row], timetabled)
        : new UnitStay(NoRow, row, Departure[row], Departure[row], timetabled));

    private void Add(UnitStay stay)
    {
        _stays[_stayCount++] = stay;
        _stayOfRow[stay.Row] = _stayCount;
        if (stay.ArrivalRow != NoRow)
            _arrivalTaken[stay.ArrivalRow] = true;
        if (stay.DepartureRow != NoRow)
            _departureTaken[stay.DepartureRow] = true;
    }

    private bool IsFreeEnd(int row) => Arrives(row) && !Leaves(row) && !_arrivalTaken[row];

    private bool IsFreeStart(int row) => Leaves(row) && !Arrives(row) && !_departureTaken[row];

    private int FirstFree(string train, string station, EventKind kind)
    {
        int row = Railway.Timetable.FindRow(train, station);
        while (row >= 0 && !(kind == EventKind.Arrival ? IsFreeEnd(row) : IsFreeStart(row)))
            row = Railway.Timetable.FindRow(train, station, fromRow: row + 1);
        return row;
    }

    private string NothingFree(string train, EventKind kind) =>
        Railway.FindTrain(train) is null ? $"there is no train '{train}'"
        : kind == EventKind.Arrival ? $"{train} does not end there, or its unit is already spoken for"
        : $"{train} does not start there, or already has a unit";
}

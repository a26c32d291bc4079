using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// The decisions of the plan in force that what has happened makes final. One that a report contradicts is dropped, and
/// a unit that this leaves unexplained is committed as untracked, so that a valid plan remains possible.
/// </summary>
internal sealed class Commitments
{
    private readonly OperatingDay _day;
    private readonly Day _plan;
    private readonly PlanInForce _expected;
    private readonly TrainRecords _progress;
    private readonly HashSet<CallIndex> _cancelled;
    private readonly HashSet<CallIndex> _undecided;
    private readonly ILookup<TrainRun, Commitment> _earlier;
    private readonly int _now;
    private readonly int _shuntTime;

    /// <summary>The ends and starts of pieces whose unit is settled.</summary>
    private readonly HashSet<CallIndex> _settled = [];

    /// <param name="cancelled">From <see cref="StillCancelled"/>.</param>
    /// <param name="undecided">
    /// The rows of decisions that wait for approval or are reprieved. Only a report makes those final.
    /// </param>
    /// <param name="earlier">What was final before.</param>
    public Commitments(
        OperatingDay day, PlanInForce expected, TrainRecords progress, HashSet<CallIndex> cancelled,
        HashSet<CallIndex> undecided,
        IEnumerable<Commitment> earlier, int now)
    {
        _undecided = undecided;
        _earlier = earlier.Where(one => one.Cancellation is not null).ToLookup(one => one.Cancellation.Train);
        _day = day;
        _plan = expected.Plan;
        _expected = expected;
        _progress = progress;
        _cancelled = cancelled;
        _now = now;
        _shuntTime = day.Timetable.Policy.ShuntTime;
        foreach (var link in _plan.Links.Where(link => !link.Planned))
            Commit(link);
        CommitShunts();
        CommitLooseEnds();
        foreach (var from in cancelled.Where(leg => IsCut(leg) && !IsCut(leg.Previous)).Order())
            CommitCancellation(from);
    }

    public List<Commitment> All { get; } = [];

    /// <summary>The cancellations among them that are the operator's.</summary>
    public List<CancelledLegs> Imposed { get; } = [];

    /// <summary>
    /// The legs that the operator or the plan cancels. A train that was seen anywhere in a cancelled stretch is taken
    /// to run all of it.
    /// </summary>
    public static HashSet<CallIndex> StillCancelled(Day plan, TrainRecords progress, HashSet<CallIndex> byOperator)
    {
        HashSet<CallIndex> cancelled = [.. byOperator];
        foreach (var leg in byOperator)
            progress[Events.Departure(leg)] = progress[Events.Arrival(leg.Next)] = Day.NoTime;
        for (var row = CallIndex.First; row < plan.Rows.Length; row++)
        {
            var from = row;
            while (plan.IsLeftOut(row))
                row++;
            var events = row > from ? Enumerable.Range(Events.Departure(from), 2 * (row - from)) : null;
            if (events is null || events.Any(progress.IsReported))
                continue;
            cancelled.UnionWith(CallIndex.Range(from, row - from));
            foreach (int id in events)
                progress[id] = Day.NoTime;
        }

        return cancelled;
    }

    /// <summary>
    /// What the operator has decided is final too. It also sees to the units, wherever the plan has no use for them.
    /// </summary>
    public void AddOperators(OperatorCuts cuts)
    {
        var timetable = _day.Railway.Timetable;
        var legs = cuts.Legs;
        foreach (var (from, to) in cuts.Shortcuts.Where(one => Ends(one.From) && Starts(one.To)))
        {
            if (_settled.Contains(from) || _settled.Contains(to))
                continue;
            All.Add(new() { Turn = _day.Record(new Turn(_day.Rows[from].Call.Station, IdOf(from), IdOf(to))) });
            _settled.UnionWith([from, to]);
        }

        foreach (var from in legs.Where(leg => !legs.Contains(leg.Previous)).Order())
        {
            var to = from;
            var train = _day.Rows[from].Train;
            while (legs.Contains(to))
                to++;
            var cut = new Commitment
            {
                Cancellation = new()
                {
                    Train = _day.Runs[train],
                    FromCall = _day.CallOf(from),
                    ToCall = _day.CallOf(to),
                },
            };
            All.AddRange(All.Contains(cut) ? [] : [cut]);
            Imposed.Add(cut.Cancellation);
            var end = _day.Rows[from].IsFirst && timetable.Previous(train).Exists
                ? timetable.LastRow(timetable.Previous(train))
                : from;
            var start = _day.Rows[to].IsLast && timetable.Next(train).Exists
                ? timetable.FirstRow(timetable.Next(train))
                : to;
            if (Ends(end) && !IsProvidedFor(end))
                Untrack(end, EventKind.Arrival);
            if (Starts(start) && !IsProvidedFor(start))
                Untrack(start, EventKind.Departure);
        }

        All.AddRange(
            cuts.Skipped.Where(row => !Arrived(row) && timetable.FindRow(IdOf(row), _day.Rows[row].Call.Station) == row)
                .Select(row => new Commitment { SkippedStop = _day.Record(new Hold(row, EventKind.Arrival, _now)) }));

        bool IsProvidedFor(CallIndex row) => _expected.LinkAt(row) is { } link
            ? Ends(link.ArrivalRow) && Starts(link.DepartureRow)
            : _plan.Shunts.Any(move => move.Row == row);
    }

    /// <summary>
    /// Whether the row has an event still to come, or holds a unit for a train that has yet to leave.
    /// </summary>
    public bool IsPending(CallIndex row) => (Runs(row) && !_progress.Happened(Events.Arrival(row.Next)))
        || (_expected.LinkAt(row) is { } link && link.ArrivalRow == row && Runs(link.DepartureRow)
            && !Left(link.DepartureRow));

    private bool Runs(CallIndex leg) => leg.Exists && !_day.Rows[leg].IsLast && !_cancelled.Contains(leg);

    // A leg that a diversion replaces does not run, but is no cancellation that could become final.
    private bool IsCut(CallIndex leg) => _cancelled.Contains(leg) && !_plan.IsReplaced(leg);

    private bool Ends(CallIndex row) => Runs(row.Previous) && !Runs(row);

    private bool Starts(CallIndex row) => Runs(row) && !Runs(row.Previous);

    private bool Arrived(CallIndex row) => _progress.Happened(Events.Arrival(row));

    private bool Left(CallIndex row) => _progress.Happened(Events.Departure(row));

    // The rules take such a unit away unless its next use is committed.
    private bool IsOffDuty(CallIndex row) =>
        OwnCall(row) is { IsLast: true, IsOptional: false } call && _day.Railway.Timetable.Next(call.Train).IsNone;

    private TimetableRow OwnCall(CallIndex row) => _day.Rows[_day.Railway.Timetable.Original(row)];

    private bool HasStood(CallIndex row) => Arrived(row) && _progress[Events.Arrival(row)] + _shuntTime < _now;

    private string IdOf(CallIndex row) => _day.Railway.Trains[_day.Rows[row].Train].Id;

    private void Commit(UnitLink turn)
    {
        var from = turn.ArrivalRow;
        var to = turn.DepartureRow;
        if (!Ends(from) || !Arrived(from))
            return;
        bool keptBack = IsOffDuty(from) && HasStood(from) && !_undecided.Contains(from);
        if (Starts(to) && (Left(to) || (keptBack && _progress.Calls[from].Platform == _plan.Platform[to])))
        {
            _progress.Calls[from].Platform = Left(to) ? _progress.Calls[to].Platform : _progress.Calls[from].Platform;
            All.Add(new() { Turn = _day.Record(new Turn(_day.Rows[from].Call.Station, IdOf(from), IdOf(to))) });
            _settled.UnionWith([from, to]);
        }
        else if (Left(to))
        {
            Untrack(from, EventKind.Arrival);
        }
    }

    // A move that the yard's books cannot hold is not committed. If it has been made all the same, its unit is
    // untracked.
    private void CommitShunts()
    {
        Dictionary<(StationIndex Station, string Stock), int> units = [];
        foreach (var (move, time) in _plan.Shunts.Select(move => (move, Time: TimeOf(move)))
            .OrderBy(entry => (entry.Time, entry.move.Direction)))
        {
            var row = move.Row;
            var station = _day.Rows[row].Station;
            int change = move.Direction == ShuntDirection.FromYard ? -1 : 1;
            if (move.Direction == ShuntDirection.Stable && _day.IsCarried(_day.Rows[row].Train) && Ends(row))
                Untrack(row, EventKind.Arrival);
            bool underWay = change < 0 ? Starts(row) && (Left(row) || time < _now) : Ends(row) && HasStood(row);
            underWay &= Left(row) || !_undecided.Contains(row);
            if (!underWay || _settled.Contains(row) || (move.Direction == ShuntDirection.Stable && !IsOffDuty(row)))
                continue;
            if (move.Direction == ShuntDirection.Stable || Book(station, _plan.TrainOf(row).StockInYard, change))
            {
                All.Add(
                    new() { Shunt = _day.Record(new Shunt(_day.Rows[row].Call.Station, IdOf(row), move.Direction)) });
                _settled.Add(row);
            }
            else if (change > 0)
            {
                Untrack(row, EventKind.Arrival);
            }
        }

        int TimeOf(ShuntMove move) => move.Direction == ShuntDirection.FromYard
            ? (Left(move.Row) ? _progress[Events.Departure(move.Row)] : _plan.Departure[move.Row]) - _shuntTime
            : _progress[Events.Arrival(move.Row)] + _shuntTime;

        bool Book(StationIndex station, string stock, int change)
        {
            if (_day.Railway.Stations[station].Yard is not { } yard)
                return false;
            int held = yard.Spare.Values.Sum()
                + units.Where(entry => entry.Key.Station == station).Sum(entry => entry.Value);
            if (held + change > yard.Capacity
                || yard.Spare.GetValueOrDefault(stock) + units.GetValueOrDefault((station, stock)) + change < 0)
            {
                return false;
            }

            units[(station, stock)] = units.GetValueOrDefault((station, stock)) + change;
            return true;
        }
    }

    private void CommitLooseEnds()
    {
        foreach (var row in _plan.LooseEnds.Where(
            row => _plan.Arrives(row) && Ends(row) && (Arrived(row) || _day.IsCarried(_day.Rows[row].Train))))
        {
            Untrack(row, EventKind.Arrival);
        }

        for (var row = CallIndex.First; row < _day.Rows.Length; row++)
        {
            if (!Left(row) || Arrived(row) || _settled.Contains(row))
                continue;
            bool beginsDuty = OwnCall(row) is { IsFirst: true, IsOptional: false } call
                && _day.Railway.Timetable.Previous(call.Train).IsNone;
            if (!beginsDuty && _expected.LinkAt(row) is not { Planned: true })
                Untrack(row, EventKind.Departure);
        }
    }

    private void CommitCancellation(CallIndex from)
    {
        var to = from;
        var last = _day.Railway.Timetable.LastRow(_day.Rows[from].Train);
        while (IsCut(to))
            to++;
        bool missed = _day.Rows[from].Usual.Departure is not Day.NoTime and int due && due < _now
            && (_day.Rows[from].IsFirst || Arrived(_plan.RowMaking(from, EventKind.Arrival)))
            && !_undecided.Contains(from);
        var legs = new CancelledLegs
        {
            Train = _day.Runs[_day.Rows[from].Train],
            FromCall = _day.CallOf(from),
            ToCall = _day.CallOf(to),
        };
        bool ranOn = CallIndex.Range(to, last - to).Any(leg => Left(_plan.RowMaking(leg, EventKind.Departure)));

        // Where a cancellation is longer than what was final, the further part is a decision of its own.
        var parts = _earlier[legs.Train]
            .Where(one => one.Cancellation.FromCall >= legs.FromCall && one.Cancellation.ToCall <= legs.ToCall);
        if (_undecided.Contains(from) && !ranOn && parts.Any())
        {
            All.AddRange(parts);
        }
        else if (missed || ranOn || _settled.Contains(_plan.RowMaking(from, EventKind.Arrival))
            || _settled.Contains(_plan.RowMaking(to, EventKind.Departure)))
        {
            All.Add(new() { Cancellation = legs });
        }
    }

    private void Untrack(CallIndex row, EventKind kind)
    {
        if (_settled.Add(row))
            All.Add(new() { UntrackedUnit = _day.Record(new Hold(row, kind, _now)) });
    }
}

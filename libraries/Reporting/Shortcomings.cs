using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

public enum ShortcomingKind
{
    AnHourLate,
    HeldLong,
    UnitLeft,
}

/// <param name="Step">Says what happens, and is what a reason is given for.</param>
/// <param name="Seconds">How late the train is, how long it is held, or how long its unit stands.</param>
public sealed record Shortcoming(ShortcomingKind Kind, ActionLine Step, int Seconds);

/// <summary>The shortcomings of one kind, the worst first.</summary>
/// <param name="Title">Has their number in it.</param>
public sealed record ShortcomingList(string Title, IReadOnlyList<Shortcoming> Items);

/// <summary>
/// What makes a valid plan poor: trains an hour late, long holds on the open line, and units left on running lines.
/// </summary>
public sealed class Shortcomings
{
    /// <summary>
    /// A hold beyond the policy's allowance is long once the train loses this many seconds between two stations.
    /// </summary>
    public const int LongHold = 600;

    private readonly Day _day;
    private readonly Actions _actions;
    private readonly bool _withPast;

    private Shortcomings(Day day, bool withPast)
    {
        _day = day;
        _actions = new Actions(day);
        _withPast = withPast;
        var rows = day.ListedRows();
        var late = LateTrains(rows);
        var held = LongHolds(rows);
        var left = UnitsLeft();
        Counts = new(late.Count, held.Count, left.Count);
        var kinds = late.Concat(held).Concat(left).GroupBy(one => one.Kind);
        Lists = [.. kinds.Select(kind => new ShortcomingList(Counts.Describe(kind.Key), [.. kind]))];
    }

    /// <summary>The gravest kind first, and none that is empty.</summary>
    public IReadOnlyList<ShortcomingList> Lists { get; }

    public ShortcomingCounts Counts { get; }

    private ILookup<StationIndex, CallIndex> RowsByStation =>
        field ??= CallIndex.Range(0, _day.Rows.Length).Where(row => !_day.Rows[row].IsOptional)
            .ToLookup(row => _day.Rows[row].Station);

    public static Shortcomings OfWholeDay(Day day) => new(day, withPast: true);

    /// <summary>Finds only the shortcomings that are going on or still to come.</summary>
    public static Shortcomings FromNow(Day day) => new(day, withPast: false);

    public static bool IsHeldLong(Day day, CallIndex leg) => day.StandsOnTheLine(leg) >= LongHold;

    private bool Counted(CallIndex arrivalRow) => _withPast || !_day.Conditions.HasArrived(arrivalRow);

    // Every such train counts, whoever is to blame. Those that the plan has made so late come first, each at a stop if
    // it has one.
    private List<Shortcoming> LateTrains(List<CallIndex> rows)
    {
        var imposed = new ImposedDelays(_day);
        return
        [
            .. from row in rows
               where _day.LateIn(row) >= ImposedDelays.Hour && Counted(row)
               group row by _day.OwnTrain(row) into calls
               let worst = calls.MaxBy(row => (IsImposed(row), _day.ArrivalDelay(row), _day.LateIn(row)))
               orderby IsImposed(worst) descending, _day.LateIn(worst) descending
               select Late(worst, _day.LateIn(worst) - imposed.At(worst)),
        ];

        bool IsImposed(CallIndex row) => imposed.At(row) >= ImposedDelays.Hour;
    }

    private Shortcoming Late(CallIndex row, int excused)
    {
        int late = _day.LateIn(row);
        string excuse = _day.Railway.Timetable.EndOfDay.IsLastTrain(_day.OwnTrain(row))
            ? ", as a last train of the evening"
            : excused == late ? ", all of it its own delay"
            : excused > 0 ? $", {Duration(excused)} of it its own delay"
            : "";
        string verb = _day.ArrivalDelay(row) > 0 ? "arrives" : "passes";
        var step = _actions.At(ActionKind.Delay, row, _day.Arrival[row], $"{verb} {Duration(late)} late{excuse}");
        return new(ShortcomingKind.AnHourLate, step, late);
    }

    private List<Shortcoming> LongHolds(List<CallIndex> rows) =>
    [
        .. rows.Where(leg => IsHeldLong(_day, leg) && Counted(leg.Next))
            .Select(leg => new Shortcoming(ShortcomingKind.HeldLong, _actions.Held(leg), _day.StandsOnTheLine(leg)))
            .OrderByDescending(hold => hold.Seconds),
    ];

    // A station without platforms has room for any number of units, so one that stays there is in nobody's way.
    private List<Shortcoming> UnitsLeft() =>
    [
        .. from unit in ParkedUnit.AllOf(_day)
           where _day.Platform[unit.Row] is not null
               && (unit.Until == UnitStay.Forever || unit.SecondsOverAllowance > 0)
           where _withPast || EndOf(unit) > _day.Conditions.Now
           let displaced = CallsDisplacedBy(unit)
           orderby displaced.Count descending, EndOf(unit) - _day.Arrival[unit.Row] descending
           select Left(unit, displaced),
    ];

    private Shortcoming Left(ParkedUnit unit, List<CallIndex> displaced)
    {
        int arrival = _day.Arrival[unit.Row];
        int seconds = EndOf(unit) - arrival;
        var next = LeavesAs(unit);
        string stay = next.IsNone
            ? "for the rest of the day"
            : $"for {Duration(seconds)}, until it goes on as {_day.NumberAt(next)}";
        string what = $"leaves its unit at platform {_day.Platform[unit.Row]} {stay}; {Meanwhile(displaced)}";
        var step = _actions.At(next.IsNone ? ActionKind.Shunt : ActionKind.Turn, unit.Row, arrival, what);
        return new(ShortcomingKind.UnitLeft, step with { Other = next }, seconds);
    }

    private string Meanwhile(List<CallIndex> displaced)
    {
        int cancelled = displaced.Count(row =>
            !_day.Arrives(_day.ArrivalRow(row)) && !_day.Leaves(row) && !_day.IsReplaced(row));
        string others = displaced.Count switch
        {
            0 => "no other train was",
            1 => "1 train was",
            var trains => $"{Number(trains)} trains were",
        };
        return $"{others} to use that platform meanwhile{(cancelled > 0 ? $" ({Number(cancelled)} cancelled)" : "")}";
    }

    private CallIndex LeavesAs(ParkedUnit unit) =>
        unit.Until == UnitStay.Forever ? CallIndex.None : _day.LinkAt[unit.Row].DepartureRow;

    // For a stabled unit the day ends with the station's last timetabled event.
    private int EndOf(ParkedUnit unit) => unit.Until == UnitStay.Forever
        ? Math.Max(_day.Arrival[unit.Row], _day.Railway.Timetable.EndOfDay.ClosingTime(_day.Rows[unit.Row].Station))
        : unit.Until;

    // These are the rows of the other trains that the timetable has at the unit's platform while it stands there, one
    // for each train.
    private List<CallIndex> CallsDisplacedBy(ParkedUnit unit)
    {
        var own = _day.Rows[unit.Row];
        var train = _day.OwnTrain(unit.Row);
        var successor = LeavesAs(unit) is { Exists: true } and var next ? _day.OwnTrain(next) : TrainIndex.None;
        var displaced =
            from row in RowsByStation[own.Station]
            let other = _day.Rows[row]
            where other.Call.Platform == _day.Platform[unit.Row] && other.Train != train && other.Train != successor
            where Math.Max(other.Arrival, other.Departure) >= _day.Arrival[unit.Row]
            where (other.IsFirst ? other.Departure : other.Arrival) <= unit.Until
            select row;
        return [.. displaced.DistinctBy(row => _day.Rows[row].Train)];
    }
}

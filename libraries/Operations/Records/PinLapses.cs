using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// Tells which pins have had their moment, and why. What has happened then stands, whether it kept the pin or not.
/// </summary>
/// <param name="past">What has happened at each row.</param>
public sealed class PinLapses(Snapshot snapshot, OperatingDay day, RecordedCall[] past)
{
    /// <summary>A leg that a feed still has as cancelled so many seconds after it was due is not coming back.</summary>
    private const int LongestReinstatement = 3600;

    private readonly Railway _railway = day.Railway;
    private readonly List<Decision> _committed = [.. snapshot.Committed.SelectMany(day.Read)];

    /// <summary>
    /// Whether it leaves out what a feed may yet take back: the operator's cancellations, and platforms.
    /// </summary>
    public bool OnlyForGood { get; init; }

    private HashSet<CallIndex> Cancelled =>
        field ??=
            [
                .. _committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(_railway))
                    .Except(OnlyForGood ? Revocable : []),
            ];

    private IEnumerable<CallIndex> Revocable =>
        day.LegsOf(snapshot.Imposed)
            .Where(leg => day.Rows[leg].Departure + LongestReinstatement > day.Seconds(snapshot.Now));

    public bool HasLapsed(Pin pin) => WhyLapsed(pin) is not null;

    /// <summary>Whether no plan can keep a pin that still stands, for as long as a feed says what it does.</summary>
    public bool IsOverruled(Pin pin) => pin.Decision switch
    {
        Cancellation cut => pin.Forbidden && cut.Legs(_railway).Any(Cancelled.Contains),
        PlatformUse use when Row(use.Train, use.Station, null) is { Exists: true } row
            && RoutedPlatform(row) is { } routed => (routed == use.Platform) == pin.Forbidden,
        DepartureOrder or HeldConnection or AddedStop or RunningAlone or EmptyMove or LinePattern => false,
        _ => !pin.Forbidden && HasLapsed(pin),
    };

    /// <summary>Such as "109 has already left Ashwick". It is null while the pin can still bear on a plan.</summary>
    public string? WhyLapsed(Pin pin) =>
        _committed.Contains(pin.Decision) ? "that has already taken effect" : pin.Decision switch
        {
            Cancellation cut when pin.Forbidden => All(cut.Legs(_railway), NoDeparture),
            Cancellation cut => cut.Legs(_railway).Select(Left).LastOrDefault(why => why is not null)
                ?? All(cut.Legs(_railway), NoDeparture),
            Turn turn =>
                All(Arrivals(turn.From, turn.Station), NoUnit) ?? All(Departures(turn.To, turn.Station), NoDeparture),
            Shunt { Direction: ShuntDirection.FromYard } shunt =>
                All(Departures(shunt.Train, shunt.Station), NoDeparture),
            Shunt shunt => All(Arrivals(shunt.Train, shunt.Station), NoUnit),
            PlatformUse use => OnItsWay(use.Train, use.Station, null, row => NoApproach(row) ?? Routed(row)),
            TrackUse use => NoDeparture(use.Train, use.Station),
            DepartureOrder order => NoDeparture(order.First, order.Station) ?? NoDeparture(order.Second, order.Station),
            HeldConnection held =>
                NoDeparture(held.To, held.Station) ?? OnItsWay(held.From, held.Station, EventKind.Arrival, NeverComes),
            SkippedStop stop => NoApproach(Row(stop.Train, stop.Station, null)),
            Turning { Train: { } train } turning => All(Arrivals(train, turning.Station), NoUnit),
            Diversion way => NoDeparture(way.Train, way.From),
            Diverting { Train: { } train } => All(Legs(train), NoDeparture),
            EmptyMove move when !pin.Forbidden => Made(move),
            AddedStop stop => NoApproach(Row(stop.Train, stop.Station, null)),
            RunningAlone portion => All(portion.Legs(_railway), NoDeparture),
            LinePattern pattern => Over(pattern),
            _ => null,
        };

    /// <summary>The last row's reason, if every row has one.</summary>
    private static string? All(IEnumerable<CallIndex> rows, Func<CallIndex, string?> why)
    {
        var reasons = rows.Select(why).ToList();
        return reasons.Contains(null) ? null : reasons[^1];
    }

    private CallIndex Row(string train, string station, EventKind? having) =>
        _railway.Timetable.FindRow(train, station, having);

    private IEnumerable<CallIndex> Arrivals(string train, string station) =>
        _railway.Timetable.Visits(train, station, EventKind.Arrival);

    private IEnumerable<CallIndex> Departures(string train, string station) =>
        _railway.Timetable.Visits(train, station, EventKind.Departure);

    private string Train(CallIndex row) => _railway.NameOfTrain(day.Rows[row].Train);

    private string Place(CallIndex row) => _railway.Stations[day.Rows[row].Station].Name;

    private IEnumerable<CallIndex> Legs(string train) =>
        _railway.Timetable.CallsOf(_railway.Timetable.Find(train, "train")).SkipLast(1);

    // This is the diversion on which the row's train has set out, or none.
    private TrainIndex WayOf(CallIndex row) => _railway.Timetable.DiversionsOf(day.Rows[row].Train)
        .FirstOrDefault(
            path => past[_railway.Timetable.FirstRow(path)].Departure != TimetableRow.NoTime, TrainIndex.None);

    private RecordedCall Past(CallIndex row, EventKind kind) =>
        past[_railway.Timetable.RowMaking(WayOf(row), row, kind)];

    private bool HasArrived(CallIndex row) => Past(row, EventKind.Arrival).Arrival != TimetableRow.NoTime;

    private string? Bypassed(CallIndex row) =>
        WayOf(row) is { Exists: true } path && _railway.Timetable.ReplacedBy(path) is var (from, to)
            && row > from && row < to
            ? $"{Train(row)} has been diverted round {Place(row)}"
            : null;

    private string? Made(EmptyMove move) =>
        _railway.Trains.Where(path => move.Concerns(path) && path.Stock == move.Stock)
            .Select(path => Row(path.Id, move.From, EventKind.Departure))
            .Where(row => past[row].Departure >= move.NotBefore.Seconds)
            .Select(Left).FirstOrDefault();

    private string? Over(LinePattern pattern) => snapshot.Now is { } now && day.Seconds(now) >= pattern.End.Seconds
        && pattern.Members(_railway).All(member => NoDeparture(member.From) is not null)
            ? "its period is over"
            : null;

    private string? Left(CallIndex row) =>
        Past(row, EventKind.Departure).Departure != TimetableRow.NoTime
            ? $"{Train(row)} has already left {Place(row)}"
            : Bypassed(row);

    // A train may yet be diverted to a station off its own way, until it has set out on a diversion or run every leg.
    private string? OnItsWay(string train, string station, EventKind? having, Func<CallIndex, string?> why)
    {
        var own = Row(train, station, having);
        if (own.Exists)
            return why(own);
        var start = Legs(train).First();
        if (WayOf(start) is not { Exists: true } path)
            return All(Legs(train), NoDeparture);
        return Row(_railway.Trains[path].Id, station, having) is { Exists: true } row
            ? why(row)
            : $"{Train(start)} has been diverted by another way";
    }

    private string? NoDeparture(string train, string station) =>
        OnItsWay(train, station, EventKind.Departure, NoDeparture);

    private string? NoDeparture(CallIndex row) =>
        Left(row) ?? (Cancelled.Contains(row) ? $"{Train(row)} is cancelled from {Place(row)} for good" : null);

    private string? NeverComes(CallIndex row) =>
        Cancelled.Contains(row.Previous) ? $"{Train(row)} is cancelled before {Place(row)} for good" : null;

    // The train has come to the call, or will never be there.
    private string? NoApproach(CallIndex row) =>
        HasArrived(row) ? $"{Train(row)} has already come to {Place(row)}"
        : day.Rows[row].IsLast ? NeverComes(row)
        : day.Rows[row].IsFirst || NeverComes(row) is not null ? NoDeparture(row)
        : Left(row);

    // The unit that was to arrive here can no longer be turned or shunted.
    private string? NoUnit(CallIndex row) => Left(row) ?? NeverComes(row)
        ?? (HasArrived(row) && HasOtherWork(row)
            ? $"{Train(row)} has ended at {Place(row)}, and its unit is no longer free there"
            : null);

    private bool HasOtherWork(CallIndex row)
    {
        var train = _railway.Trains[day.Rows[row].Train].Id;
        var station = day.Rows[row].Call.Station;
        bool ends = day.Rows[row].IsLast || Cancelled.Contains(row);
        return (ends && _committed.Exists(TakesIt)) || (day.Rows[row].IsLast && HasGoneOnAsTimetabled(row));

        bool TakesIt(Decision decision) => decision switch
        {
            Turn turn => (turn.From, turn.Station) == (train, station),
            Shunt { Event: EventKind.Arrival } shunt => (shunt.Train, shunt.Station) == (train, station),
            UntrackedUnit { Event: EventKind.Arrival } unit => (unit.Train, unit.Station) == (train, station),
            _ => false,
        };
    }

    // A unit at the end of its duty is taken away after the shunt time. Any other has gone once its next train has left
    // with it.
    private bool HasGoneOnAsTimetabled(CallIndex row)
    {
        var next = _railway.Timetable.Next(day.Rows[row].Train);
        if (next.IsNone)
        {
            return snapshot.Now is { } now
                && Past(row, EventKind.Arrival).Arrival + day.Timetable.Policy.ShuntTime < day.Seconds(now);
        }

        string id = _railway.Trains[next].Id;
        string station = day.Rows[row].Call.Station;
        return Left(_railway.Timetable.FirstRow(next)) is not null
            && !_committed.Contains(new Shunt(station, id, ShuntDirection.FromYard))
            && !_committed.OfType<Turn>().Any(turn => (turn.To, turn.Station) == (id, station));
    }

    private string? Routed(CallIndex row) => !OnlyForGood && RoutedPlatform(row) is not null
        ? $"{Train(row)} has already been routed to its platform at {Place(row)}"
        : null;

    private string? RoutedPlatform(CallIndex row) =>
        snapshot.Routings.FirstOrDefault(routing =>
            routing.Binding && day.RowOf(routing.Train, routing.Call) == row)?.Platform;
}

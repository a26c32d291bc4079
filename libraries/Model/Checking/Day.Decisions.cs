namespace RailOps.Model;

// This part of the type says whether the day keeps to a fixed or forbidden decision. The decision must fit the railway.
public sealed partial class Day
{
    public bool Keeps(Pin pin) => pin.Forbidden ? Avoids(pin.Decision) : Holds(pin.Decision);

    /// <summary>Whether the day does what fixing the decision asks.</summary>
    public bool Holds(Decision decision) => decision switch
    {
        Cancellation cancellation => !cancellation.Legs(Railway).Any(Leaves),
        Turn turn => _links.Exists(link => IsMeant(turn, link.ArrivalRow, link.DepartureRow)),
        Shunt shunt =>
            _shunts.Exists(move => move.Direction == shunt.Direction && IsCall(move.Row, shunt.Train, shunt.Station)),
        UntrackedUnit unit => _untracked.Contains(unit),
        PlatformUse use =>
            RowOf(use.Train, use.Station) is var row && (Arrives(row) || Leaves(row)) && Platform[row] == use.Platform,
        TrackUse use =>
            RowOf(use.Train, use.Station, EventKind.Departure) is var row && Leaves(row) && Track[row] == use.Track,
        DepartureOrder order => LeavesFirst(order) != false,
        HeldConnection connection => Connects(connection),
        Turning turning => _links.Exists(link => link is { Planned: false, Committed: false }
            && Rows[link.ArrivalRow].Call.Station == turning.Station && turning.Concerns(TrainOf(link.ArrivalRow))),
        SkippedStop stop => Skip[RowOf(stop.Train, stop.Station)],
        _ => throw new ArgumentOutOfRangeException(nameof(decision)),
    };

    /// <summary>Whether the day does what forbidding the decision asks.</summary>
    public bool Avoids(Decision decision) => decision switch
    {
        Cancellation cancellation => cancellation.Legs(Railway).All(Leaves),
        DepartureOrder order => LeavesFirst(order) != true,
        _ => !Holds(decision),
    };

    /// <summary>
    /// Whether the order is kept, or null unless both trains leave. Neither of two that leave in the same second is
    /// first.
    /// </summary>
    private bool? LeavesFirst(DepartureOrder order)
    {
        var first = RowOf(order.First, order.Station, EventKind.Departure);
        var second = RowOf(order.Second, order.Station, EventKind.Departure);
        return Leaves(first) && Leaves(second) ? Departure[first] < Departure[second] : null;
    }

    private bool Connects(HeldConnection connection)
    {
        var from = RowOf(connection.From, connection.Station, EventKind.Arrival);
        var to = RowOf(connection.To, connection.Station, EventKind.Departure);
        return !Arrives(from) || !Leaves(to) || Departure[to] >= Arrival[from] + connection.Seconds;
    }

    private bool IsMeant(Turn turn, CallIndex arrival, CallIndex departure) =>
        IsCall(arrival, turn.From, turn.Station) && IsCall(departure, turn.To, turn.Station);

    private bool IsCall(CallIndex row, string train, string station) =>
        Rows[row].Call.Station == station && TrainOf(row).Id == train;

    private CallIndex RowOf(string train, string station, EventKind? having = null) =>
        Railway.RowOf(train, station, having, "decision");
}

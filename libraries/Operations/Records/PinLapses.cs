using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Tells which pins have had their moment. What has happened then stands, whether it kept the pin or not.</summary>
internal sealed class PinLapses(Snapshot snapshot, OperatingDay day)
{
    private readonly Railway _railway = day.Railway;
    private readonly RecordedCall[] _past = Situation.PastOf(snapshot, day);
    private readonly List<Decision> _committed = [.. snapshot.Committed.SelectMany(day.Read)];

    private HashSet<int> Cancelled => field ??= [.. _committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(_railway))];

    public bool HasLapsed(Pin pin) => _committed.Contains(pin.Decision) || pin.Decision switch
    {
        Cancellation cut when pin.Forbidden => cut.Legs(_railway).All(leg => HasLeft(leg) || Cancelled.Contains(leg)),
        Cancellation cut => cut.Legs(_railway).Any(HasLeft) || cut.Legs(_railway).All(Cancelled.Contains),
        Turn turn => _railway.Timetable.Visits(turn.From, turn.Station, EventKind.Arrival).All(HasLeft)
            || _railway.Timetable.Visits(turn.To, turn.Station, EventKind.Departure).All(IsGone),
        Shunt shunt => _railway.Timetable.Visits(shunt.Train, shunt.Station, shunt.Event).All(HasLeft),
        PlatformUse use => Row(use.Train, use.Station, null) is var row && (IsOver(row) || HasLeft(row) || IsRouted(row)),
        TrackUse use => IsGone(use.Train, use.Station),
        DepartureOrder order => IsGone(order.First, order.Station) || IsGone(order.Second, order.Station),
        HeldConnection connection => IsGone(connection.To, connection.Station),
        SkippedStop stop => IsOver(Row(stop.Train, stop.Station, null)),
        Turning { Train: { } train } turning => HasLeft(Row(train, turning.Station, EventKind.Arrival)),
        _ => false,
    };

    private int Row(string train, string station, EventKind? having) => _railway.Timetable.FindRow(train, station, having);

    private bool HasArrived(int row) => _past[row].Arrival != TimetableRow.NoTime;

    private bool HasLeft(int row) => _past[row].Departure != TimetableRow.NoTime;

    // The train has come to the call, or will never be there.
    private bool IsOver(int row) => HasArrived(row)
        || ((day.Rows[row].IsFirst || Cancelled.Contains(row - 1)) && (day.Rows[row].IsLast || Cancelled.Contains(row)));

    private bool IsGone(string train, string station) => IsGone(Row(train, station, EventKind.Departure));

    private bool IsGone(int row) => HasLeft(row) || Cancelled.Contains(row);

    private bool IsRouted(int row) => snapshot.Routings.Any(routing => routing.Binding && day.RowOf(routing.Train, routing.Call) == row);
}

using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <param name="Calls">In the order in which they come, so those that stand there now are first.</param>
/// <param name="Towards">For each call, the station where the plan ends that run.</param>
/// <param name="ThereFrom">
/// For each call, when the train comes, or when its unit came if that stands there already.
/// </param>
/// <param name="More">How many later calls were not asked for.</param>
internal sealed record StationView(
    string Id, string Name, CallView[] Calls, string[] Towards, DateTimeOffset[] ThereFrom, int More)
{
    public static StationView Of(Scene scene, string typed, int? most)
    {
        ModelException.ThrowIfOutside(most ?? 1, 1, int.MaxValue, "most");
        var day = scene.Day;
        string id = scene.Operating.Naming.Station(typed, "id");
        var station = scene.Railway.Network.Find(id, "id");
        var all = scene.Railway.Timetable.RowsAt(station)
            .Where(row => day.OwnRow(row) == row && !day.IsUnused(row))
            .Where(row => Goes(day, row) >= scene.Now)
            .OrderBy(row => Comes(day, row))
            .ToList();
        CallIndex[] rows = [.. all.Take(most ?? all.Count)];
        return new(
            id,
            scene.Railway.NameOf(id),
            Array.ConvertAll(rows, row => CallView.Of(scene, row)),
            Array.ConvertAll(rows, row => Destination(day, row)),
            Array.ConvertAll(rows, row => scene.At(Comes(day, row))),
            all.Count - rows.Length);
    }

    private static string Destination(Day day, CallIndex row) =>
        day.Arrives(day.ArrivalRow(row)) || day.Leaves(day.DepartureRow(row))
            ? day.StationOf(day.EndOfPiece(row)).Id
            : day.TrainOf(row).Calls[^1].Station;

    private static int Comes(Day day, CallIndex row)
    {
        var departure = day.DepartureRow(row);
        if (day.Arrives(day.ArrivalRow(row)))
            return day.Arrival[day.ArrivalRow(row)];
        if (!day.Leaves(departure))
            return Due(day, row);

        return day.LinkAt.TryGetValue(departure, out var link) && StandsThere(day, link)
            ? day.Arrival[link.ArrivalRow]
            : day.Departure[departure];
    }

    // Until the unit has come, the train that brings it is on the list. One that goes to the yard does not wait at the
    // platform.
    private static bool StandsThere(Day day, UnitLink link) =>
        day.Arrival[link.ArrivalRow] < day.Conditions.Now && !day.Shunts.Any(move => move.Row == link.DepartureRow);

    // A call that is cancelled stays on the list until it was due.
    private static int Goes(Day day, CallIndex row) =>
        Math.Max(Math.Max(day.Arrival[day.ArrivalRow(row)], day.Departure[day.DepartureRow(row)]), Due(day, row));

    private static int Due(Day day, CallIndex row) => Math.Max(day.Rows[row].Arrival, day.Rows[row].Departure);
}

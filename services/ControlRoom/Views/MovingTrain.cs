using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <param name="Path">
/// For each call: its station's place in the network, and its two times in seconds after the plan's now.
/// </param>
internal sealed record MovingTrain(string Id, int DelaySeconds, int[][] Path)
{
    /// <summary>How far ahead trains can be moved on the map without another plan.</summary>
    private const int Ahead = 15 * 60;

    /// <summary>It is a unit that runs without passengers.</summary>
    public bool Empty { get; init; }

    /// <summary>One for each piece of a train. A unit that is to turn stays on the map until it leaves.</summary>
    public static MovingTrain[] AllOf(Day day) =>
        [.. day.Railway.Timetable.AllCalls.Where(day.Starts).Select(start => Of(day, start)).OfType<MovingTrain>()];

    private static MovingTrain? Of(Day day, CallIndex start)
    {
        int now = day.Conditions.Now;
        var first = start;
        while (day.Leaves(first) && day.Arrival[first.Next] < now)
            first = day.DepartureRow(first.Next);
        if (!day.Leaves(first) || Comes(day, first) > now + Ahead)
            return null;

        List<CallIndex> calls = [first, day.DepartureRow(first.Next)];
        while (day.Leaves(calls[^1]) && Comes(day, calls[^1]) <= now + Ahead)
            calls.Add(day.DepartureRow(calls[^1].Next));
        return new(day.IdAt(first), DelayOn(day, first), [.. calls.Select(Point)])
        {
            Empty = day.Rows[first].IsEmptyRun,
        };

        int[] Point(CallIndex row) =>
            [day.Rows[row].Station, Comes(day, row) - now, Math.Max(Comes(day, row), day.Departure[row]) - now];
    }

    // A diversion has no timetable, so a train on it is as late as it will be when it is back.
    private static int DelayOn(Day day, CallIndex leg) =>
        day.Rows[leg].IsDiversion ? day.LateIn(day.Railway.Timetable.LastRow(day.Rows[leg].Train))
        : day.Conditions.HasLeft(leg) ? day.LateIn(leg.Next)
        : day.LateOut(leg);

    private static int Comes(Day day, CallIndex row) =>
        day.ArrivalRow(row) is var arrival && day.Arrives(arrival) ? day.Arrival[arrival]
        : day.LinkAt.TryGetValue(row, out var link) && !link.Planned ? day.Arrival[link.ArrivalRow]
        : day.Departure[row];
}

using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Events are numbered two to a row: its arrival, then its departure.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Events
{
    public static int Arrival(CallIndex row) => 2 * row;

    public static int Departure(CallIndex row) => (2 * row) + 1;

    public static CallIndex RowOf(int id) => new CallIndex(id >> 1);

    /// <summary>The row whose leg the event begins or ends.</summary>
    public static CallIndex LegOf(int id) => new CallIndex((id - 1) / 2);

    public static bool IsDeparture(int id) => (id & 1) == 1;

    public static EventKind KindOf(int id) => id % 2 == 0 ? EventKind.Arrival : EventKind.Departure;

    public static int Of(CallIndex row, EventKind kind) => kind == EventKind.Arrival ? Arrival(row) : Departure(row);

    public static int Planned(this TimetableRow[] rows, int id) =>
        id % 2 == 0 ? rows[id / 2].Arrival : rows[id / 2].Departure;

    /// <summary>
    /// The time that an event would have if its train kept the planned pace. That is its planned time, except at the
    /// end of a diversion, where the plan is that of the train's own way.
    /// </summary>
    public static int AtPlannedPace(this TimetableRow[] rows, int id) =>
        rows[id / 2] is { IsDiversion: true, IsLast: true } && rows[(id / 2) - 1] is var before
            ? before.Departure + before.PlannedRun
            : rows.Planned(id);
}

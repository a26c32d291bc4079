using RailOps.Model;

namespace RailOps.Rescheduling.Meso;

/// <summary>Each timetable row has two events and two activities in the graph.</summary>
internal static class Ids
{
    public static int Arrival(int row) => 2 * row;

    public static int Departure(int row) => (2 * row) + 1;

    public static int Of(int row, EventKind kind) => kind == EventKind.Arrival ? Arrival(row) : Departure(row);

    /// <summary>The unit's stay at the platform. A turn's belongs to the row that arrives.</summary>
    public static int Stay(int row) => 2 * row;

    public static int Leg(int row) => (2 * row) + 1;

    public static int RowOf(int id) => id >> 1;

    public static bool IsLeg(int activity) => (activity & 1) == 1;

    public static bool IsDeparture(int id) => (id & 1) == 1;
}

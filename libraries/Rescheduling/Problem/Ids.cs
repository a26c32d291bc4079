using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// Each timetable row has two activities in the graph, numbered like its two <see cref="Model.Events"/>.
/// </summary>
internal static class Ids
{
    /// <summary>The unit's stay at the platform. A turn's belongs to the row that arrives.</summary>
    public static int Stay(CallIndex row) => 2 * row;

    public static int Leg(CallIndex row) => (2 * row) + 1;

    public static bool IsLeg(int activity) => (activity & 1) == 1;
}

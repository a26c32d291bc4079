using RailOps.Model;
using RailOps.Rescheduling.Exact.Areas;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>What may change at a free call.</summary>
internal enum Freedom
{
    /// <summary>The call's times, platform, track and stop may change.</summary>
    Retime,

    /// <summary>
    /// Whether a train ends or starts here may change too, and how. A leg between two such calls may be cancelled or
    /// restored.
    /// </summary>
    Relink,
}

/// <summary>The times that an event may take, both ends included.</summary>
internal readonly record struct Window(int Earliest, int Latest);

internal readonly record struct FreeCall(Window Arrival, Window Departure, Freedom Freedom);

/// <summary>
/// The calls that a solve may change. Everything else stays as in the base draft, and still has to be kept clear of.
/// </summary>
internal sealed record Area(SortedDictionary<CallIndex, FreeCall> Calls)
{
    /// <summary>The number of free calls.</summary>
    public int Size => Calls.Count;

    /// <summary>Whether it holds an optimal plan of the whole problem, if there is any plan.</summary>
    public bool IsWhole { get; init; }

    /// <summary>
    /// Whether the trains outside are taken away, and give or take units as needed.
    /// A solution is then no plan, but having none proves that the whole problem has none.
    /// </summary>
    public bool IsRelaxation { get; init; }

    /// <summary>
    /// A new turn is considered only if its departure could be within this many seconds of its arrival.
    /// </summary>
    public int LongestTurn { get; init; } = int.MaxValue;

    /// <summary>
    /// If given, the legs that it cancels stay cancelled, and no unplanned turn is made that it does not make.
    /// </summary>
    public Draft? Outline { get; init; }

    /// <summary>
    /// The exact model knows no new paths, so those stay as they are, and so do the trains that are diverted.
    /// </summary>
    public Area WithoutNewPaths(Instance instance, Draft draft)
    {
        var timetable = instance.Prepared.Timetable;
        var paths = instance.Prepared.NewPaths;
        var diverted = paths.Where(draft.Changes).Select(timetable.Original);
        HashSet<TrainIndex> kept = [.. paths, .. diverted];
        if (kept.Count == 0)
            return this;
        var free = Calls.Where(call => !kept.Contains(instance.Rows[call.Key].Train)).ToDictionary();
        return this with { Calls = new(free), IsWhole = false };
    }

    /// <summary>Every call free or, on a railway too large for that, the reduced area.</summary>
    /// <param name="start">A valid plan, whose cost limits how late a better one can be.</param>
    public static Area Whole(Instance instance, Draft? start) =>
        WholeArea.Fits(instance)
            ? WholeArea.Of(instance, start)
            : Reduced(instance, start ?? new Draft(instance.Prepared));

    /// <summary>The trains and hours that the disturbance reaches in a draft, and those next to them.</summary>
    public static Area Reduced(Instance instance, Draft draft) => ReducedArea.Of(instance, draft, []);

    /// <summary>
    /// Trains that meet around one costly place and time in a valid draft. Empty if the draft costs nothing.
    /// </summary>
    /// <param name="size">About how many calls to free.</param>
    public static Area Around(Instance instance, Draft draft, Random random, int size) =>
        Neighbourhood.Of(instance, draft, random, size);
}

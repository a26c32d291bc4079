using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>What keeps an event from being sooner, other than its own train's running and dwelling.</summary>
/// <param name="Event">The event that waits.</param>
/// <param name="After">The event that it waits for, or -1.</param>
public sealed record Wait(int Event, Constraint Constraint, int After = -1)
{
    /// <summary>
    /// Where the constraint applies. A train that is held at a platform waits for what would stop it further on.
    /// </summary>
    public int Place { get; init; } = Event;

    /// <summary>When it gave way to the event, or to its next wait. Null while it lasts.</summary>
    public int? Until { get; init; }

    /// <param name="railway">That of the plan's <see cref="Day"/>, which has its diversions and empty runs.</param>
    public static WaitLog Of(IEnumerable<Binding> bindings, Railway railway)
    {
        // A path that was dropped for want of a crew is in no plan, so the plan's railway may not have it.
        var byPath = bindings.ToLookup(one =>
            one.Constraint == Constraint.Crew && railway.FindTrain(one.Event.Train) is null);
        var all = byPath[false].Select(one =>
            new Wait(Id(one.Event), one.Constraint, one.After is { } after ? Id(after) : -1))
            .DistinctBy(wait => wait.Event)
            .ToDictionary(wait => wait.Event);
        return new(
            [.. all.Values.Where(IsWaiting).Select(wait => wait.Constraint == Constraint.Held ? Ahead(wait) : wait)])
        {
            Dropped = [.. byPath[true].Where(one => one.Event.Call == 0).Select(one => DroppedPath.Of(one.Event))],
        };

        int Id(TrainEvent point) =>
            Events.Of(railway.Timetable.FirstRow(railway.Timetable.Find(point.Train, "")) + point.Call, point.Kind);

        Wait Ahead(Wait held)
        {
            for (int id = held.Event + 1; all.TryGetValue(id, out var next); id++)
            {
                if (IsWaiting(next) && next.Constraint != Constraint.Held)
                    return next with { Event = held.Event };
            }

            return held;
        }
    }

    private static bool IsWaiting(Wait wait) => wait.Constraint is not (Constraint.Running or Constraint.Dwelling);
}

/// <summary>A diversion or an empty run that a plan does without, since no crew could be found for it.</summary>
/// <param name="Diverts">The id of the train, or null for an empty run.</param>
/// <param name="From">The id of the station where it was to begin.</param>
internal sealed record DroppedPath(string? Diverts, string From)
{
    // The id of a diversion is that of its train, a tilde and a hash of its way.
    public static DroppedPath Of(TrainEvent start) =>
        new(start.Train.LastIndexOf('~') is > 0 and var tilde ? start.Train[..tilde] : null, start.Station);
}

/// <summary>
/// All that is known of why a day's events are late. On a running railway an event may wait for one thing after
/// another.
/// </summary>
public sealed class WaitLog(IReadOnlyList<Wait> waits)
{
    private readonly ILookup<int, Wait> _byEvent = waits.OrderBy(wait => wait.Until ?? int.MaxValue)
        .ToLookup(wait => wait.Event);

    public static WaitLog None { get; } = new([]);

    public IReadOnlyList<Wait> All => waits;

    /// <summary>The disruptions that have left the scenario, but whose delays may still be there.</summary>
    public IReadOnlyList<Disruption> Ended { get; init; } = [];

    /// <summary>The dropped paths that the day's railway lacks. Any other has a wait for its crew.</summary>
    internal IReadOnlyList<DroppedPath> Dropped { get; init; } = [];

    /// <summary>The waits of an event, the earliest first.</summary>
    public IEnumerable<Wait> Of(int id) => _byEvent[id];
}

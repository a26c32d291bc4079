using RailOps.Scheduling;
using static RailOps.Ras.Rows;

namespace RailOps.Ras;

/// <summary>
/// Gives a trip that waits for its set at a depot another: one that stands idle, or that of a later trip.
/// </summary>
internal sealed class SwapSets(Timeline timeline) : IMove
{
    private const int Nearest = 4;

    private readonly ILookup<TimingPoint, int> _starts = Trips(timeline)
        .Where(trip => !timeline.Rows.Trips[trip].Course.HasLeft)
        .ToLookup(trip => timeline.Rows.Trips[trip].Start);

    private readonly ILookup<TimingPoint, int> _ends = Trips(timeline).ToLookup(trip => timeline.Rows.Trips[trip].End);

    public Rule RuleForRepair(SeededRandom random) => random.Next(2) == 0 ? Rule.FollowGuide : Rule.Cheapest;

    public bool Apply(Search search)
    {
        var rows = timeline.Rows;
        if (search.PickCause(Waits) is not (>= 0 and int start))
            return false;
        int trip = rows.TripOf(Of(start));
        int own = timeline.Before(trip);
        int leaves = timeline.TimeOf(start);
        var depot = rows.Trips[trip].Start;
        List<(int Before, int After)> others =
        [
            .. _starts[depot].Where(other =>
                other != trip && Came(timeline.Before(other)) < Came(own) && Leaves(other) > leaves - 600)
                .OrderBy(Leaves).Take(Nearest).Select(other => (timeline.Before(other), other)),
            .. _ends[depot].Where(other => timeline.After(other) < 0 && Came(other) < Came(own)).Take(1)
                .Select(other => (other, -1)),
        ];
        if (others is [])
            return false;
        var (before, after) = others[search.Random.Next(others.Count)];
        return timeline.Join(own, -1) && (before < 0 || timeline.Join(before, trip)) && timeline.Join(own, after);

        int Came(int other) => other < 0 ? 0 : timeline.TimeOf(Arrival(rows.Last(other)));

        int Leaves(int other) => timeline.TimeOf(Arrival(rows.First(other)));
    }

    private static IEnumerable<int> Trips(Timeline timeline) => Enumerable.Range(0, timeline.Rows.Trips.Length);

    private bool Waits(int id) => id == Arrival(Of(id)) && timeline.Rows.IsFirst(Of(id))
        && timeline.Rows.Trips[timeline.Rows.TripOf(Of(id))].Start.IsDepot
        && timeline.Graph.HolderOf(id) is ( >= 0, < 0);
}

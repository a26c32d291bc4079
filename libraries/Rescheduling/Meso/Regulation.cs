using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// The policy's frequency targets, and the one move that makes a train later on purpose: it is held at the station
/// before, so that the gap behind it is shorter.
/// </summary>
internal sealed class Regulation : IMove
{
    private readonly Instance _instance;
    private readonly EventGraph _graph;
    private readonly int[] _measured;
    private (int Arrival, int Time)? _wanted;

    public Regulation(Instance instance, EventGraph graph)
    {
        _instance = instance;
        _graph = graph;
        GapPenalties =
        [
            .. from target in instance.Policy.Frequency
               let rows = instance.Prepared.RowsAt[instance.Prepared.Railway.Network.Find(target.Station, "frequency")]
                   .Where(row => target.Concerns(instance.Prepared.Timetable, row)).ToArray()
               select new MaxGapPenalty(
                   Array.ConvertAll(rows, Events.Arrival), Stops, (_, _) => target.Gap, Prices.Of(target.Cost))
               {
                   Forgiven = rows.Zip(rows.Skip(1))
                       .Sum(gap => Math.Max(
                           0L, instance.Rows[gap.Second].Arrival - instance.Rows[gap.First].Arrival - target.Gap)),
               },
        ];
        _measured = [.. GapPenalties.SelectMany(penalty => penalty.Events).Distinct().Order()];
    }

    public MaxGapPenalty[] GapPenalties { get; }

    public bool IsMeasured(int arrival) => Array.BinarySearch(_measured, arrival) >= 0;

    public bool Apply(Search search)
    {
        if (_wanted is var (arrival, time))
            return Hold(arrival, time);
        var penalty = GapPenalties[search.Random.Next(GapPenalties.Length)];
        if (penalty.Price(_graph) == 0)
            return false;
        var gap = penalty.Gaps[search.Random.Next(penalty.Gaps.Length)];
        int seconds = search.Random.Next(2) == 0 ? gap.Excess : search.Random.Next(gap.Excess) + 1;
        return Hold(gap.First, _graph.EventAt(gap.First).Time + seconds);
    }

    /// <summary>
    /// A build makes everything as early as it can be. This holds trains again as the draft did, where that still pays.
    /// </summary>
    public void Restore(Search search)
    {
        foreach (int arrival in _measured.Where(IsHeldInDraft)
            .OrderByDescending(id => _graph.EventAt(id).GuideTime).ToList())
        {
            _wanted = (arrival, _graph.EventAt(arrival).GuideTime);
            if (search.Try(this, search.Cost - 1, Rule.FollowGuide))
                search.Commit();
        }

        _wanted = null;

        bool IsHeldInDraft(int id) => _graph.EventAt(id).GuideTime > _graph.EventAt(id).Time;
    }

    private bool Stops(int arrival) =>
        _graph.EventAt(arrival) is { Before: >= 0, After: var stay }
            && (stay < 0 || !Stays.Skips(_graph.ActivityAt(stay).Mode));

    private bool Hold(int arrival, int time) =>
        _graph.EventAt(arrival).Before is >= 0 and int leg
            && !_instance.Facts[Events.RowOf(leg)].DeparturePast
            && _graph.Wait(leg, time - _graph.ActivityAt(leg).Mode.Duration);
}

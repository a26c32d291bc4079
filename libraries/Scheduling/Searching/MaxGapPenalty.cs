namespace RailOps.Scheduling;

/// <param name="Second">The first event after the gap that is not held.</param>
public readonly record struct LongGap(int First, int Second, int Excess);

/// <summary>
/// Events that should follow each other closely, in any order. Each second by which a gap is too long costs.
/// </summary>
/// <param name="counts">Whether an event is one of them at present.</param>
/// <param name="allowed">The longest free gap between two times.</param>
public sealed class MaxGapPenalty(int[] events, Func<int, bool> counts, Func<int, int, int> allowed, long weight)
{
    private readonly ReusableList<long> _order = new();
    private readonly ReusableList<LongGap> _gaps = new();

    /// <summary>
    /// For each place among the events, the time until which the owner would hold that event, for nothing, to close the
    /// gap behind it.
    /// </summary>
    public int[]? HeldUntil { get; init; }

    /// <summary>So many seconds of excess cost nothing.</summary>
    public long Forgiven { get; init; }

    public int[] Events => events;

    /// <summary>The gaps that were too long when the schedule was last priced.</summary>
    public ReadOnlySpan<LongGap> Gaps => _gaps.Items;

    public long Price(EventGraph graph)
    {
        _order.Count = _gaps.Count = 0;
        for (int place = 0; place < events.Length; place++)
        {
            if (counts(events[place]))
                _order.Add(((long)graph.EventAt(events[place]).Time << 32) | (uint)place);
        }

        _order.Items.Sort();
        graph.Work += events.Length / 2;
        long excess = 0;
        for (int rank = _order.Count - 1, next = 0, cause = -1; rank >= 0; rank--)
        {
            int time = (int)(_order[rank] >> 32);
            int place = (int)_order[rank];
            int wanted = cause < 0 ? time : next - allowed(time, next);
            next = Math.Max(time, Math.Min(wanted, HeldUntil?[place] ?? time));
            if (wanted > next)
            {
                _gaps.Add(new(events[place], cause, wanted - next));
                excess += wanted - next;
            }

            if (next == time)
                cause = events[place];
        }

        return weight * Math.Max(0, excess - Forgiven);
    }
}

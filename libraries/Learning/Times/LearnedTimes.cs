using RailOps.Model;

namespace RailOps.Learning;

/// <summary>All that expected times rest on.</summary>
public sealed record LearnedTimes(IReadOnlyList<LegHabits> Legs, DelayFactors Weights, SpreadFactors SpreadWeights)
{
    /// <summary>The share of events that are to happen within the stated uncertainty of their expected time.</summary>
    public const double Coverage = 0.8;

    private readonly Dictionary<(string, string), LegHabits> _byLeg = Legs.ToDictionary(leg => (leg.From, leg.To));

    /// <summary>
    /// For a railway of which nothing has been learned. A delay mostly stays as it is, and the weights are round
    /// figures that fit real days of two very different railways.
    /// </summary>
    public static LearnedTimes None { get; } = new(
        [],
        new(
            Usual: 0.8, UsualIfLate: -0.2, Late: -0.1, Early: -0.65, Overdue: 0.65, LongOverdue: 1, Today: 0.25,
            SpareDwell: -0.45),
        new(Ahead: 33, Late: 0.12, Overdue: 0.5));

    /// <summary>How late a train usually is at an event, if it has been seen there.</summary>
    internal int? DelayAt(EventKey key) =>
        _byLeg.TryGetValue(key.Leg, out var leg) && key.DelaysIn(leg).TryGetValue(key.Planned, out int delay)
            ? delay
            : null;

    /// <summary>What trains like this one usually lose in the run or the dwell that ends with an event.</summary>
    internal int LossBefore(EventKey key) =>
        _byLeg.TryGetValue(key.Leg, out var leg) ? key.LossesIn(leg).GetValueOrDefault(key.Duration) : 0;

    /// <summary>The least seconds in which a late train runs a leg, if enough have been seen to try.</summary>
    internal int? LeastRun(Railway railway, CallIndex row)
    {
        var key = EventKey.Of(railway, Events.Arrival(row.Next));
        return _byLeg.TryGetValue(key.Leg, out var leg) && leg.Recoveries.TryGetValue(key.Duration, out int recovery)
            ? key.Duration - Math.Clamp(recovery, 0, key.Duration)
            : null;
    }
}

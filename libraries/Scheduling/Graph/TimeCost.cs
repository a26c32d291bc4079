namespace RailOps.Scheduling;

/// <summary>From a time on, an event costs so much at once and so much more for each grain of time.</summary>
public readonly record struct Charge(int From, long AtOnce, long PerGrain);

/// <summary>The terms of an event that has a deadline, or a cost that is no straight line.</summary>
/// <param name="grain">Time is charged in whole multiples of two to this power.</param>
public sealed class TimeCost(int latest, Charge[] charges, int grain)
{
    public static readonly TimeCost Free = new(int.MaxValue, [], 0);

    public int Latest => latest;

    /// <summary>Whether the charges count from an event's due time, so that many events can share them.</summary>
    public bool FromDue { get; init; }

    public IReadOnlyList<Charge> Charges => charges;

    public long At(int time)
    {
        long cost = 0;
        foreach (var charge in charges)
            cost += time < charge.From ? 0 : charge.AtOnce + (charge.PerGrain * ((time - charge.From) >> grain));
        return cost;
    }
}

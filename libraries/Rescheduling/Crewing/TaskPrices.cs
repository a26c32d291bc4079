using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>What the trains would pay if a leg left no sooner than a time, or null if that is over a limit.</summary>
internal delegate double? WaitPrice(CallIndex leg, int until, double limit);

/// <summary>
/// Estimates what the trains would pay if a task had to wait for its crew or got none. The true price is known only
/// once they have been planned again.
/// </summary>
/// <param name="waitPrice">Null if no train may wait.</param>
internal sealed class TaskPrices(Day day, WaitPrice? waitPrice)
{
    /// <summary>A unit that does not go on misses its way back too.</summary>
    private const double LegsLostPerLeg = 2;

    /// <summary>It leaves a unit over at one end and lacking at the other, which costs about so many shunts.</summary>
    private const double Shunts = 4;

    /// <summary>A wait costs so much besides, so that none is asked for unless it gains something.</summary>
    private const double LeastWait = 30;

    public double OfLeavingOpen(CrewTask task)
    {
        var costs = day.Scenario.Policy.Costs;
        return (Shunts * costs.Shunt) + (LegsLostPerLeg * task.Legs.Length * costs.CancelledLeg);
    }

    /// <summary>It is at most the price of leaving the task open.</summary>
    public double OfWaiting(CrewTask task, int seconds) =>
        LeastWait + waitPrice?.Invoke(task.Legs[0], task.Leaves + seconds, OfLeavingOpen(task)) ?? OfLeavingOpen(task);
}

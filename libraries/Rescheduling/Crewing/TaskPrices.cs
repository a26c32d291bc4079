using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>What the trains would pay if a leg left no sooner than a time, or null if that is over a limit.</summary>
internal delegate double? WaitPrice(CallIndex leg, int until, double limit);

/// <summary>
/// Estimates what the trains would pay if a task had to wait for its crew or got none. The true price is known only
/// once they have been planned again.
/// </summary>
internal sealed class TaskPrices(Day day, CrewRequest request)
{
    /// <summary>A task that cannot be cancelled leaves no valid plan if it is open, so it outweighs others.</summary>
    private const double WithoutPlan = 300_000;

    /// <summary>A unit that does not go on misses its way back too.</summary>
    private const double LegsLostPerLeg = 2;

    /// <summary>It leaves a unit over at one end and lacking at the other, which costs about so many shunts.</summary>
    private const double Shunts = 4;

    /// <summary>
    /// Taking the crew off a task counts so many times as much as leaving one open. The price of a cancellation is only
    /// a guess, and each further train that is cut strands the people who were to come by it.
    /// </summary>
    private const double Uncovering = 3;

    /// <summary>A wait costs so much besides, so that none is asked for unless it gains something.</summary>
    private const double LeastWait = 30;

    public bool MustRun(CrewTask task) => Array.Exists(task.Legs, request.MustRun);

    public double OfLeavingOpen(CrewTask task)
    {
        if (MustRun(task))
            return WithoutPlan;
        var costs = day.Scenario.Policy.Costs;
        return (Shunts * costs.Shunt) + (LegsLostPerLeg * task.Legs.Length * costs.CancelledLeg);
    }

    /// <summary>The price of taking the crew off a task, and finding no other.</summary>
    public double OfUncovering(CrewTask task) => (MustRun(task) ? 1 : Uncovering) * OfLeavingOpen(task);

    /// <summary>It is at most the price of leaving the task open.</summary>
    public double OfWaiting(CrewTask task, int seconds)
    {
        double limit = OfLeavingOpen(task);
        return LeastWait + request.WaitPrice?.Invoke(task.Legs[0], task.Leaves + seconds, limit) ?? limit;
    }
}

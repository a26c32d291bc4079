using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// Estimates what the trains would pay if a task had to wait for its crew or got none. The true price is known only
/// once they have been planned again.
/// </summary>
internal sealed class TaskPrices(Day day, ChangePlaces places)
{
    /// <summary>A unit that does not go on misses its way back too.</summary>
    private const double LegsLostPerLeg = 2;

    /// <summary>A train that stands longer is in the way of others, which costs as much as at so many stops.</summary>
    private const double KnockOnStops = 1;

    public double OfLeavingOpen(CrewTask task)
    {
        var costs = day.Scenario.Policy.Costs;
        return costs.Shunt + (LegsLostPerLeg * task.Legs.Length * costs.CancelledLeg);
    }

    public double OfWaiting(CrewTask task, int seconds)
    {
        var policy = day.Scenario.Policy;
        var costs = policy.CostsOf(day.TrainOf(task.Legs[0]));
        double price = KnockOnStops * seconds * policy.Costs.ArrivalDelay;
        for (var leg = task.Legs[0]; leg.Exists; leg = places.After(leg))
        {
            ref readonly var call = ref day.Rows[leg.Next];
            if (call.IsNewCall)
                continue;
            int beyondAllowance = day.Arrival[leg.Next] + seconds - call.Arrival - policy.DelayAllowance;
            price += costs.LongDelay * Math.Clamp(beyondAllowance, 0, seconds);
            price += call.Call.Passes ? 0 : seconds * (costs.ArrivalDelay + costs.DepartureDelay);
        }

        return price;
    }
}

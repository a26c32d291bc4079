namespace RailOps.Scheduling;

/// <summary>How a repair chooses among the ways to settle a conflict.</summary>
public enum Rule
{
    /// <summary>Whatever adds least to the cost so far.</summary>
    Cheapest,

    /// <summary>The later activity takes a free resource, or else waits.</summary>
    FirstCome,

    /// <summary>
    /// In the guide's order, unless it is cheaper for one of the two to take a resource that is free. On a dense
    /// network a changed order loses the tightness that the plan was forgiven, and sets off more changes than it
    /// settles.
    /// </summary>
    KeepOrder,

    /// <summary>As the guide has it. That gives a valid guide back, with no event later.</summary>
    FollowGuide,

    /// <summary>As the guide where that keeps to its times, and the cheapest where events have overtaken it.</summary>
    Adapt,
}

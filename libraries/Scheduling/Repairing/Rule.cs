namespace RailOps.Scheduling;

/// <summary>How a repair chooses among the ways to settle a conflict.</summary>
public enum Rule
{
    /// <summary>Whatever adds least to the cost so far.</summary>
    Cheapest,

    /// <summary>The later activity takes a free resource, or else waits.</summary>
    FirstCome,

    /// <summary>
    /// Conflicts are settled in the guide's order, unless it is cheaper for one of the two to take a resource that is
    /// free. On a dense network a changed order loses the tightness that the plan was forgiven, and sets off more
    /// changes than it settles.
    /// </summary>
    KeepOrder,

    /// <summary>
    /// Conflicts are settled as the guide has them. That gives a valid guide back, with no event later.
    /// </summary>
    FollowGuide,

    /// <summary>
    /// Conflicts are settled as in the guide where that keeps to its times, and in the cheapest way where events have
    /// overtaken it.
    /// </summary>
    Adapt,
}

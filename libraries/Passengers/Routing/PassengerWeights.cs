namespace RailOps.Passengers;

/// <summary>
/// How passengers weigh a journey, in seconds of riding. The weights are those of Ghaemi (2018), section 6.4.
/// </summary>
internal static class PassengerWeights
{
    /// <summary>The weight of a second of waiting, before the first train or between two.</summary>
    public const int Waiting = 2;

    public const int Transfer = 5 * 60;

    /// <summary>The penalty for having to change one's plan under way.</summary>
    public const int Rerouting = 10 * 60;

    /// <summary>
    /// The thesis gives no scale for its logit. With this, a route that is five minutes worse gets 1/e as many takers.
    /// </summary>
    public const double Scale = 1 / 300.0;

    /// <summary>Nobody takes a route that is this much worse than the best.</summary>
    public const int Detour = 30 * 60;

    public const int LeastTransferTime = 3 * 60;

    public const int MostTransfers = 4;

    /// <summary>The least wait that is charged to somebody whom no train or bus gets there.</summary>
    public const int Stranding = 2 * 3600;

    /// <summary>From this lateness on, a passenger counts as affected.</summary>
    public const int Noticed = 3 * 60;
}

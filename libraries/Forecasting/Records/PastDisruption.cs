namespace RailOps.Forecasting;

/// <summary>A disruption that is over.</summary>
/// <param name="Facts">All that came to be known of it, the crew's arrival too.</param>
/// <param name="CauseFoundMinutes">How long after the start its cause was known.</param>
public sealed record PastDisruption(DisruptionFacts Facts, double Minutes, double CauseFoundMinutes = 0)
{
    /// <summary>What was known of it after so many minutes.</summary>
    public DisruptionFacts KnownAfter(double elapsed) => Facts with
    {
        ElapsedMinutes = elapsed,
        Cause = CauseFoundMinutes <= elapsed ? Facts.Cause : null,
        CrewArrivedMinutes = Facts.CrewArrivedMinutes <= elapsed ? Facts.CrewArrivedMinutes : null,
    };
}

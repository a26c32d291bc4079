namespace RailOps.Contracts;

/// <summary>
/// The disruptions that are open at the start of a step. The predictor answers with <see cref="EndsPredicted"/>.
/// </summary>
public sealed record DisruptionsListed(DateTimeOffset Now, IReadOnlyList<OpenDisruption> Disruptions) : BusMessage
{
    /// <summary>The railway's time zone. Null means UTC.</summary>
    public string? TimeZone { get; init; }
}

/// <param name="EstimatedEnd">By the controller.</param>
/// <param name="Last">The last prediction, unless the disruption has been changed since.</param>
public sealed record OpenDisruption(string Id, DateTimeOffset Start, DateTimeOffset? EstimatedEnd, PredictedEnd? Last)
{
    public string? Cause { get; init; }

    /// <summary>The ids of those that it touches.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];

    /// <summary>When it was declared.</summary>
    public int OthersOpen { get; init; }

    public DateTimeOffset? CrewArrived { get; init; }

    public IReadOnlyDictionary<string, string> Factors { get; init; } = new Dictionary<string, string>();
}

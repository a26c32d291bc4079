using System.Collections.ObjectModel;

namespace RailOps.Forecasting;

/// <summary>What is known of a disruption that is still open.</summary>
/// <param name="Start">In the railway's local time.</param>
public sealed record DisruptionFacts(DateTime Start, double ElapsedMinutes)
{
    /// <summary>
    /// The cause, which is null until it is found. Letter case and spacing do not matter, and a cause that the model
    /// never saw counts as null.
    /// </summary>
    public string? Cause { get; init; }

    /// <summary>Ids or codes of the affected stations, in any letter case.</summary>
    public IReadOnlyList<string> Stations { get; init; } = [];

    /// <summary>How many other disruptions were open at its start.</summary>
    public int? OthersOpen { get; init; }

    /// <summary>How long after the start the repair crew arrived. Null until it has.</summary>
    public double? CrewArrivedMinutes { get; init; }

    /// <summary>The user's own columns, by name.</summary>
    public IReadOnlyDictionary<string, string> Factors { get; init; } = ReadOnlyDictionary<string, string>.Empty;
}

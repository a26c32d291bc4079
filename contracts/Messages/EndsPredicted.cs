namespace RailOps.Contracts;

/// <summary>An expected end, after now, for each disruption that was listed.</summary>
public sealed record EndsPredicted(IReadOnlyList<PredictedEnd> Ends) : BusMessage
{
    /// <summary>The causes that the predictor knows, commonest first.</summary>
    public IReadOnlyList<string> Causes { get; init; } = [];
}

/// <param name="Overruns">How often an expected end has passed.</param>
public sealed record PredictedEnd(string Id, DateTimeOffset End, int Overruns)
{
    /// <summary>The nine of the forecast as it stands now, whatever end is expected.</summary>
    public IReadOnlyList<DateTimeOffset> Deciles { get; init; } = [];

    public string Basis { get; init; } = "";
}

namespace RailOps.Contracts;

/// <summary>An expected end, after now, for each disruption that was listed.</summary>
public sealed record EndsPredicted(IReadOnlyList<PredictedEnd> Ends) : BusMessage;

/// <param name="Overruns">How often an expected end has passed.</param>
public sealed record PredictedEnd(string Id, DateTimeOffset End, int Overruns);

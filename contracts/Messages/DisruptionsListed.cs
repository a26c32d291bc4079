namespace RailOps.Contracts;

/// <summary>The disruptions that are open at the start of a step. The predictor answers with <see cref="EndsPredicted"/>.</summary>
public sealed record DisruptionsListed(DateTimeOffset Now, IReadOnlyList<OpenDisruption> Disruptions) : BusMessage;

/// <param name="EstimatedEnd">By the controller.</param>
/// <param name="Last">The last prediction, unless the disruption has been changed since.</param>
public sealed record OpenDisruption(string Id, DateTimeOffset Start, DateTimeOffset? EstimatedEnd, PredictedEnd? Last);

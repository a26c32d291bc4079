namespace RailOps.Contracts;

/// <summary>
/// A step has stored its plan. The publisher answers with <see cref="PlanPublished"/> or <see cref="PlanRefused"/>.
/// </summary>
public sealed record PlanProposed(long Step, long FencingToken, string Key) : BusMessage;

namespace RailOps.Contracts;

/// <summary>A step ended without a valid plan. The last plan stays in force.</summary>
public sealed record StepFailed(long Step, string Reason) : BusMessage;

namespace RailOps.Contracts;

/// <summary>The tracker has stored the state of the railway, so a step is due.</summary>
/// <param name="Situation">
/// Goes up when a disruption or the day changes. A step on an earlier situation is not worth finishing.
/// </param>
public sealed record SnapshotTaken(long Step, long Situation) : BusMessage;

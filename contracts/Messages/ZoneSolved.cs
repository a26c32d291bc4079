namespace RailOps.Contracts;

/// <summary>A worker has stored its plan for a <see cref="ZoneJob"/>.</summary>
/// <param name="Result">The name of the plan in the folder of the job.</param>
public sealed record ZoneSolved(string Result) : BusMessage;

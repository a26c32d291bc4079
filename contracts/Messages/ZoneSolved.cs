namespace RailOps.Contracts;

/// <summary>A worker has stored its edits for a <see cref="ZoneJob"/>.</summary>
/// <param name="Result">The name of the edits in the folder of the job.</param>
public sealed record ZoneSolved(string Result) : BusMessage;

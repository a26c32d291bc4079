namespace RailOps.Importing.Evidence;

/// <summary>Two consecutive stops of a trip, by the ids of their stations, in one of their two orders.</summary>
/// <param name="Mode">Of the first trip that has them, such as "rail" or "metro".</param>
public sealed record Hop(string From, string To, string Mode);

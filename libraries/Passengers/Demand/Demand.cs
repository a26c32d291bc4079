using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>Passengers from one station, by its number.</summary>
public readonly record struct Flow(StationIndex From, double Passengers, TimeOfDay When);

/// <summary>An origin-destination table by time of day.</summary>
/// <param name="To">By the number of the destination.</param>
/// <param name="IsEstimate">It comes from the gravity model, and not from counts.</param>
public sealed record Demand(IReadOnlyList<IReadOnlyList<Flow>> To, bool IsEstimate);

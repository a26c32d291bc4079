namespace RailOps.Importing.Timetables;

/// <summary>A trip runs as one train with another, for so many legs from one of its stop times.</summary>
/// <param name="From">The index of that stop time.</param>
/// <param name="WithFrom">The index of the same call among the other trip's stop times.</param>
public sealed record TripCoupling(Trip With, int From, int WithFrom, int Legs);

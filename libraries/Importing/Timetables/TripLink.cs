namespace RailOps.Importing.Timetables;

/// <summary>Two trips that one vehicle works, one after the other.</summary>
/// <param name="CanBeFollowed">Otherwise it only says that no other train gets or gives their unit.</param>
public sealed record TripLink(Trip From, Trip To, bool CanBeFollowed);

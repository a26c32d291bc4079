using RailOps.Model;

namespace RailOps.Learning;

/// <summary>An arrival or departure as it really happened.</summary>
/// <param name="Train">Its id or number.</param>
/// <param name="Stop">The id of a station or of one of its stops, or the station's name.</param>
/// <param name="Seconds">On the clock of the service day.</param>
public readonly record struct ActualTime(DateOnly Date, string Train, string Stop, EventKind Kind, int Seconds);

using RailOps.Model;

namespace RailOps.Feeds;

/// <summary>A train of the day under one of the trips that list it. Most trains have only their own.</summary>
/// <param name="Train">Its number in the day's railway.</param>
/// <param name="Listed">The train with that trip's route, direction and stop sequences.</param>
public sealed record Listing(TrainIndex Train, Train Listed);

namespace RailOps.Scheduling;

/// <param name="Headway">Between activities of one direction, at their starts and at their ends.</param>
/// <param name="Gap">From the end of one activity to the start of any other.</param>
internal readonly record struct Resource(int Headway, int Gap);

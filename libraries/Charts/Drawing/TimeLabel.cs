namespace RailOps.Charts.Drawing;

/// <summary>What the time axis says of a moment.</summary>
/// <param name="Day">Null for today.</param>
public sealed record TimeLabel(string Time, string? Day = null);

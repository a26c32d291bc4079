namespace RailOps.Model;

/// <summary>
/// The line between two neighbouring stations. Odd tracks run from <paramref name="From"/> to <paramref name="To"/> and
/// even ones back; the last of an odd number runs both ways.
/// </summary>
public sealed record Section(string From, string To)
{
    public int Tracks { get; init; } = 2;

    /// <summary>Seconds between following trains, in place of the policy's.</summary>
    public int? Headway { get; init; }

    public double? Kilometres { get; init; }

    /// <summary>
    /// The types of stock that a diversion or an empty run may bring here, with the empty string for units without a
    /// type. Null leaves it to what the timetable shows.
    /// </summary>
    public IReadOnlyList<string>? Stocks { get; init; }

    /// <summary>The tracks that are given in detail.</summary>
    public IReadOnlyList<LineTrack> Layout { get; init; } = [];

    /// <summary>Whether <see cref="Stocks"/> has the type, in any letter case. Null if there is no such list.</summary>
    internal bool? Admits(string? stock) =>
        Stocks?.Any(listed => listed.AsSpan().Trim().Equals(stock.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase));
}

using RailOps.ControlRoom.Views;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Trying;

/// <summary>One plan of a what-if. Its figures are of the whole day, except the shortcomings.</summary>
/// <param name="Id">To adopt it by.</param>
/// <param name="Merits">In what it is the best of those that were found.</param>
/// <param name="Changes">
/// Decisions, platforms and tracks that are new or withdrawn, beside the plan in force.
/// </param>
/// <param name="Decisions">
/// Its turns, shunts, lone cancellations, new ways and added stops that are still to come, by line where they repeat.
/// </param>
/// <param name="Shortcomings">Those that are going on or still to come.</param>
internal sealed record Alternative(
    string Id, string[] Merits, double Cost, int CancelledLegs, long ArrivalDelaySeconds, int LargestDelaySeconds,
    int Turns, int Changes,
    bool NoticeWaived, string[] Decisions, string[] Warnings, ShortcomingCounts Shortcomings)
{
    /// <summary>
    /// The passengers' figures. They are null if the table of demand does not fit, and for the plan in force beside
    /// other disruptions.
    /// </summary>
    public PassengerFigures? Passengers { get; init; }

    /// <summary>Null without crews. Plans are ranked by their cost and the crews' together.</summary>
    public CrewsView? Crews { get; init; }

    public int Diversions { get; init; }

    public int EmptyRuns { get; init; }

    public int AddedStops { get; init; }

    /// <summary>How many stations are without service, or are still to be.</summary>
    public int UnservedStations { get; init; }

    /// <summary>How many buses those stations call for.</summary>
    public int Buses { get; init; }

    /// <summary>The name of the stored contingency plan that it follows. It is null for RailOps's own.</summary>
    public string? Stored { get; init; }
}

/// <param name="InForce">The plan in force, for comparison. It takes no account of what is supposed.</param>
internal sealed record Comparison(Alternative InForce, Alternative[] Plans)
{
    /// <summary>Sentences on what the figures leave out.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>The later service day that these plans are for. Adopting one then publishes it.</summary>
    public DateOnly? Date { get; init; }
}

using System.Text.Json.Serialization;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Rescheduling;

namespace RailOps.Cli.Contingency;

/// <summary>When a blockade begins, and for how long it lasts.</summary>
internal sealed record BlockadePeriod(ServiceTime Start, int Minutes)
{
    public ServiceTime End => Start + (60 * Minutes);
}

/// <summary>One page of the binder, as its record has it.</summary>
/// <param name="Inputs">Tells whether it was made from the same railway, blockade and policy.</param>
/// <param name="Cost">Null if no plan was found.</param>
internal sealed record Sheet(
    string Format, string Inputs, string File, string Title, double? Cost, int CancelledLegs, int Turns, int LateTrains,
    long ArrivalDelay,
    string[] TurningAt, string? Failure)
{
    /// <summary>What happens to its place. A record that does not say is for a blockade.</summary>
    public ClosureKind Kind { get; init; }

    public int Diversions { get; init; }

    /// <summary>What each line does. It is null without a plan, and in a record from before this was kept.</summary>
    public ContingencyPlan? Plan { get; init; }

    /// <summary>Its place with what happens there.</summary>
    [JsonIgnore]
    public string Name => Kind switch
    {
        ClosureKind.OneTrack => $"{Title}, one track left",
        ClosureKind.StationClosed => $"{Title} closed",
        _ => Title,
    };

    /// <summary>The limits of its search.</summary>
    public required double Seconds { get; init; }

    public required long? Work { get; init; }

    /// <summary>
    /// Tells the default prices and times that it was made with, which its inputs leave out. Null in an early record.
    /// </summary>
    public string? Defaults { get; init; }

    /// <summary>
    /// Whether the sheet was made with other defaults than this RailOps has. Its cost then does not compare with that
    /// of a new plan.
    /// </summary>
    [JsonIgnore]
    public bool IsOutdated => Defaults != Binder.Defaults;

    /// <summary>
    /// The plan's shortcomings. They are null without a plan, and in a record from before they were counted.
    /// </summary>
    public ShortcomingCounts? Shortcomings { get; init; }

    /// <summary>Whether the plan is valid but <see cref="Outcome.IsJammed">jammed</see>.</summary>
    public bool Jammed { get; init; }

    /// <summary>The period of the sheet's scenario, which lies beside its record.</summary>
    [JsonIgnore]
    public BlockadePeriod? Period { get; init; }

    /// <summary>
    /// Whether the sheet was made for another timetable or policy than the binder is now being filled for.
    /// </summary>
    [JsonIgnore]
    public bool HasOtherInputs { get; init; }
}

using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Warnings where the model is blind, or where the harm is greater than the cost shows.</summary>
public sealed class Cautions(Day day)
{
    public const string Crew = "Crew not checked";
    public const string OpenLine = "Held on the open line";

    /// <summary>A train before this hour is the last of the night, and not the first of the morning.</summary>
    private const int Dawn = 4 * 3600;

    public IEnumerable<string> Of(ActionLine step) => step.Kind switch
    {
        ActionKind.Turn => [Crew],
        ActionKind.OpenLineHold when Shortcomings.IsHeldLong(day, step.Row) => [OpenLine],
        ActionKind.Cancellation when Stranded(step) is { Count: > 0 } stations =>
            [$"Last train of the day to {string.Join(", ", stations)}"],
        _ => [],
    };

    // A row's approach is the section that leads to it, and the day that it is on.
    private (SectionIndex Section, int Day) ApproachOf(CallIndex row) =>
        (day.Rows[row.Previous].Section, (day.Rows[row].Arrival - Dawn + 86_400) / 86_400);

    private bool HasLaterStop(CallIndex row) => day.Railway.Timetable.RowsAt(day.Rows[row].Station).Any(other =>
        day.Arrival[other] >= day.Rows[row].Arrival && !day.Rows[other].Call.Passes && !day.Skip[other]
        && ApproachOf(other) == ApproachOf(row));

    // These are the stops that no other train reaches from this side as late as this one would have.
    private List<string> Stranded(ActionLine cut) =>
    [
        .. CallIndex.Range(cut.Row.Next, cut.Other - cut.Row)
            .Where(row => !day.Rows[row].Call.Passes && !HasLaterStop(row))
            .Select(row => day.NameAt(row)),
    ];
}

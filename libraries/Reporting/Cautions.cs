using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Warnings where the model is blind, or where the harm is greater than the cost shows.</summary>
public sealed class Cautions(Day day)
{
    public const string Crew = "Crew not checked";
    public const string OpenLine = "Held on the open line";
    public const string RouteKnowledge = "Route knowledge not checked";

    /// <summary>A train before this hour is the last of the night, and not the first of the morning.</summary>
    private const int Dawn = 4 * 3600;

    public IEnumerable<string> Of(ActionLine step) => step.Kind switch
    {
        ActionKind.Turn => [Crew],
        ActionKind.OpenLineHold when Shortcomings.IsHeldLong(day, step.Row) => [OpenLine],
        ActionKind.Cancellation => LastTrainTo(CallIndex.Range(step.Row.Next, step.Other - step.Row)),
        ActionKind.Diversion =>
            [RouteKnowledge, .. LastTrainTo(day.MissedStops(day.DiversionOf(day.OwnTrain(step.Row))))],
        ActionKind.EmptyRun when day.Rows[step.Row].IsNewPath => [RouteKnowledge],
        _ => [],
    };

    // A row's approach is the section that leads to it, and the day that it is on.
    private (SectionIndex Section, int Day) ApproachOf(CallIndex row) =>
        (day.Rows[row.Previous].Section, (day.Rows[row].Arrival - Dawn + 86_400) / 86_400);

    private bool HasLaterStop(CallIndex row) => day.Railway.Timetable.RowsAt(day.Rows[row].Station).Any(other =>
        day.Arrival[other] >= day.Rows[row].Arrival && day.Serves(other)
        && ApproachOf(day.OwnRow(other)) == ApproachOf(row));

    // The warning names the lost stops that no other train reaches from this side as late as this one would have.
    private string[] LastTrainTo(IEnumerable<CallIndex> lost)
    {
        var stations = lost.Where(row => !day.Rows[row].Call.Passes && !HasLaterStop(row)).Select(day.NameAt).ToList();
        return stations is [] ? [] : [$"Last train of the day to {string.Join(", ", stations)}"];
    }
}

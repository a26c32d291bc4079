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

    private List<UncrewedRun> Uncrewed => field ??= UncrewedRun.AllOf(day);

    public IEnumerable<string> Of(ActionLine step) => step.Kind switch
    {
        ActionKind.Turn => HasKnownDriver(step.Other) ? Gaps(day.LegsFrom(step.Other)) : [Crew],
        ActionKind.OpenLineHold when Shortcomings.IsHeldLong(day, step.Row) => [OpenLine],
        ActionKind.Cancellation => LastTrainTo(CallIndex.Range(step.Row.Next, step.Other - step.Row)),
        ActionKind.Diversion when day.DiversionOf(day.OwnTrain(step.Row)) is var path =>
            [.. OfPath(path), .. LastTrainTo(day.MissedStops(path))],
        ActionKind.EmptyRun when day.Rows[step.Row].IsNewPath => OfPath(day.Rows[step.Row].Train),
        ActionKind.EmptyRun => Gaps(day.LegsFrom(step.Row)),
        _ => [],
    };

    /// <summary>The warnings for a train as a whole: those of its new way, and of its legs without a crew.</summary>
    public IEnumerable<string> OfTrain(TrainIndex train)
    {
        var path = day.Railway.Trains[train].IsNewPath ? train : day.DiversionOf(train);
        var gaps = Gaps(day.WayOf(train).Select(day.DepartureRow));
        return path.Exists ? OfPath(path).Union(gaps) : gaps;
    }

    /// <summary>Whether the checker has seen to it that the driver of a new path knows the way.</summary>
    public bool IsRouteKnowledgeChecked(TrainIndex path) => day.Scenario.Crews is { Rules.NeedsRouteKnowledge: true }
        && HasKnownDriver(day.Railway.Timetable.FirstRow(path));

    private IEnumerable<string> OfPath(TrainIndex path)
    {
        var gaps = Gaps(day.Railway.Timetable.CallsOf(path));
        return IsRouteKnowledgeChecked(path) ? gaps : gaps.Prepend(RouteKnowledge);
    }

    private bool HasKnownDriver(CallIndex leg) =>
        day.Scenario.Crews?.Staffing.HasDriverFor(day.Railway.Timetable, leg) == true;

    private IEnumerable<string> Gaps(IEnumerable<CallIndex> legs) =>
        Uncrewed.Where(run => run.Legs.Intersect(legs.SelectMany(day.PortionsOf)).Any())
            .Select(run => run.Warning(day));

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

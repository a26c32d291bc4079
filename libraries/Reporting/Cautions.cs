using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Warnings where the model is blind, or where the harm is greater than the cost shows.</summary>
internal sealed class Cautions(Day day)
{
    public const string Crew = "Crew not checked";
    public const string OpenLine = "Held on the open line";

    /// <summary>A train before this hour is the last of the night, and not the first of the morning.</summary>
    private const int Dawn = 4 * 3600;

    // By station, the section that leads there and the day: when the last train stops there.
    private Dictionary<(int Station, int Section, int Day), int> LastArrivals => field ??= Enumerable.Range(0, day.Rows.Length)
        .Where(row => day.Arrives(row) && !day.Rows[row].Call.Passes && !day.Skip[row])
        .AggregateBy(KeyOf, 0, (last, row) => Math.Max(last, day.Arrival[row])).ToDictionary();

    public IEnumerable<string> Of(Step step) => step.Kind switch
    {
        ActionKind.Turn => [Crew],
        ActionKind.OpenLineHold when Shortcomings.IsHeldLong(day, step.Row) => [OpenLine],
        ActionKind.Cancellation when Stranded(step) is { Count: > 0 } stations =>
            [$"Last train of the day to {string.Join(", ", stations)}"],
        _ => [],
    };

    private (int, int, int) KeyOf(int row) =>
        (day.Rows[row].Station, day.Rows[row - 1].Section, (day.Rows[row].Arrival - Dawn + 86_400) / 86_400);

    // The stops that no train reaches from this side as late as this one would have.
    private List<string> Stranded(Step cut) =>
    [
        .. Enumerable.Range(cut.Row + 1, cut.Other - cut.Row)
            .Where(row => !day.Rows[row].Call.Passes && LastArrivals.GetValueOrDefault(KeyOf(row)) < day.Rows[row].Arrival)
            .Select(row => day.NameAt(row)),
    ];
}

using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Views;

internal sealed record ChangedAction(string Train, DateTimeOffset Deadline, string Text, string Reason)
{
    /// <summary>What holds in place of an action that is withdrawn or altered.</summary>
    public string? Instead { get; init; }
}

/// <param name="Seconds">
/// Its largest shift, which is at that station. It is negative if the train is now sooner.
/// </param>
internal sealed record Retiming(string Train, string Station, int Seconds);

/// <param name="Retimed">By a minute or more, the largest first.</param>
internal sealed record ChangesView(
    long Since, long Version, double CostBefore, double Cost, ChangedAction[] Announced, ChangedAction[] Withdrawn,
    Retiming[] Retimed)
{
    /// <summary>
    /// The actions that go ahead on other terms, as they were before: another platform or time, or a longer
    /// cancellation.
    /// </summary>
    public ChangedAction[] Altered { get; init; } = [];

    public static async Task<ChangesView> OfAsync(Scene scene, long? since, Archive archive, Audience audience)
    {
        long version = scene.Plan.Version;
        long from = since ?? version - 1;
        ModelException.ThrowIfOutside(from, 0, version, "since");
        var before = await archive.FindPlanAsync(from);
        if (before is null && from > 0)
            throw ProblemException.Missing($"plan {from} is no longer stored");
        var summary = scene.Plan.Stored.Summary;
        var difference = Differences.Between(before, summary, scene.Operating, scene.Day);
        var earlier = Day.Of(scene.Railway, new Scenario(default), before?.On(scene.Operating) ?? new Plan());
        var announced = summary.Actions.IntersectBy(difference.Announced, action => action.Id);
        var withdrawals = new Withdrawals(scene.Operating, scene.Day, summary.Actions);
        var listed = summary.Actions.ToDictionary(action => action.Id);
        var altered = (before?.Stored.Summary.Actions ?? []).Where(IsAltered);
        return new(
            from, version, before?.Stored.Summary.Cost ?? 0, summary.Cost,
            [.. announced.Where(IsShown).Select(Changed)], [.. difference.Withdrawn.Where(IsShown).Select(Replaced)],
            Between(earlier, scene.Day))
        {
            Altered = [.. altered.Where(IsShown).Select(Replaced)],
        };

        bool IsShown(PlanAction action) => audience.SeesDuties || action.Duty == "";

        // An action that has left the list before its time without being withdrawn goes on as a part of another.
        bool IsAltered(PlanAction action) => listed.TryGetValue(action.Id, out var now)
            ? action.Terms?.Platform != now.Terms?.Platform
                || Math.Abs(action.Terms?.Until?.Seconds - now.Terms?.Until?.Seconds ?? 0) >= Withdrawals.Slight
            : action.Duty == "" && action.Due > summary.Now && !withdrawals.IsWithdrawn(action)
                && !action.IsDone(scene.Operating, scene.Day);

        ChangedAction Replaced(PlanAction action) =>
            Changed(action) with { Instead = listed.GetValueOrDefault(action.Id)?.Text ?? withdrawals.Instead(action) };

        ChangedAction Changed(PlanAction action) =>
            new(scene.ShownIdOf(action.Train), action.Due.ToDateTimeOffset(), action.Text, action.Reason);
    }

    public static Retiming[] Between(Day before, Day after) =>
    [
        .. before.ListedRows().Union(after.ListedRows())
            .Where(row => after.OwnRow(row) == row)
            .Select(row => (Before: before.ArrivalRow(row), After: after.ArrivalRow(row)))
            .Where(call =>
                before.Arrives(call.Before) && after.Arrives(call.After) && !after.Conditions.HasArrived(call.After))
            .Select(call => new Retiming(
                after.IdAt(call.After), after.StationOf(call.After).Id,
                after.Arrival[call.After] - before.Arrival[call.Before]))
            .Where(shift => Math.Abs(shift.Seconds) >= 60).OrderByDescending(shift => Math.Abs(shift.Seconds))
            .DistinctBy(shift => shift.Train),
    ];
}

using RailOps.ControlRoom.Deciding;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Rescheduling.Zones;

namespace RailOps.ControlRoom.Trying;

/// <summary>The answer to "why not?": either a conflict, or what would follow.</summary>
/// <param name="ExtraCost">Beside a plan that was searched for in the same way without it. Null if there is no plan.</param>
/// <param name="Changes">The turns, cancellations, shunts and platforms that it brings.</param>
internal sealed record WhyNot(
    string Text, double? ExtraCost, string? Conflict, int ExtraCancelledLegs, Retiming[] Retimed, string[] Changes)
{
    /// <summary>Sentences that say what it would overrule, or why it has no effect. Pinning it would say the same.</summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>False if its moment has passed, or if it is of a train that the plan does not have there.</summary>
    public bool HasEffect { get; init; } = true;

    public static async Task<WhyNot> AskAsync(Trials trials, PinInput asked, CancellationToken stop)
    {
        using var trial = await trials.BeginAsync(stop);
        var pin = asked.ToPin(trial.Situation);
        string text = pin.Describe(trial.Day.Railway);
        var tried = PinTrial.Of(trial, [pin]);
        if (tried.Conflict is { } conflict)
            return new(text, null, conflict, 0, [], []);
        if (tried.Plan is null || tried.IsDormant)
            return new(text, 0, null, 0, [], []) { Remarks = tried.Remarks, HasEffect = false };

        // Both plans are searched near the decision only, so that gains by luck elsewhere do not hide its price.
        var search = new Search(Near(pin, trial.Day), trial.Work / 3);
        var with = (trial.Plan(PinTrial.ChangeOf(trial, [pin], tried.Overruled > 0), search) ?? tried.Plan).Briefing;
        var without = trial.Plan(scenario => scenario, search)?.Briefing ?? with;
        if (without.Day.Keeps(pin))
            with = without;
        var brought = Decisions(with).ExceptBy(Decisions(without).Select(Key), Key);
        return new(
            text, with.Verdict.Cost - without.Verdict.Cost, null, with.Verdict.CancelledLegs - without.Verdict.CancelledLegs,
            ChangesView.Between(without.Day, with.Day),
            [.. brought.Select(step => $"{step.Number} at {step.Place} {step.What}")])
        {
            Remarks = tried.Remarks,
        };

        static (ActionKind, int, int, string?) Key(Step step) =>
            (step.Kind, step.Row, step.Other, step.Kind == ActionKind.Platform ? step.What : null);
    }

    private static IEnumerable<Step> Decisions(Briefing plan) =>
        new[] { plan.Actions.Turns, plan.Actions.Cancellations, plan.Actions.Shunts, plan.Actions.PlatformChanges }
            .SelectMany(list => list.Steps);

    private static bool[] Near(Pin pin, OperatingDay day)
    {
        var (railway, standing) = (day.Railway, day.Record(pin));
        var area = Zoning.AreaOf(railway, new StationClosure(standing.Station, default, default));
        area.UnionWith(pin.Trains.SelectMany(id => railway.FindTrain(id)!.Calls).Select(call => railway.Network.Find(call.Station, "")));
        return [.. Enumerable.Range(0, railway.Stations.Count).Select(area.Contains)];
    }
}

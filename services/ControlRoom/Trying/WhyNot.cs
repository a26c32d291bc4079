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
    private const int Shown = 8;

    public static async Task<WhyNot> AskAsync(Trials trials, PinInput asked, CancellationToken stop)
    {
        using var trial = await trials.BeginAsync(stop);
        var pin = asked.ToPin(trial.Situation);
        var (change, text) = (Trial.With([pin]), pin.Describe(trial.Day.Railway));
        if (trial.Objection(change) is { } objection)
            return new(text, null, objection, 0, [], []);

        // Both plans are searched near the decision only, so that gains by luck elsewhere do not hide its price.
        var search = new Search(Near(pin, trial.Day), trial.Work / 3);
        if (trial.Plan(change, search) is not { Briefing: var with })
            return new(text, null, trial.Conflict(change), 0, [], []);
        var without = trial.Plan(scenario => scenario, search)?.Briefing ?? with;
        if (without.Day.Keeps(pin))
            with = without;
        return new(
            text, with.Verdict.Cost - without.Verdict.Cost, null, with.Verdict.CancelledLegs - without.Verdict.CancelledLegs,
            [.. ChangesView.Between(without.Day, with.Day).Take(Shown)],
            [.. Decisions(with).ExceptBy(Decisions(without).Select(Key), Key).Take(Shown)
                .Select(step => $"{step.Train} at {step.Place} {step.What}")]);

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

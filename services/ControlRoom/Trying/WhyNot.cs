using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Rescheduling.Zones;

namespace RailOps.ControlRoom.Trying;

/// <summary>The answer to "why not?": either a conflict, or what would follow.</summary>
/// <param name="ExtraCost">
/// Beside a plan that was searched for in the same way without it. Null if there is no plan.
/// </param>
/// <param name="Changes">The decisions, platforms and changes of duty that it brings.</param>
internal sealed record WhyNot(
    string Text, double? ExtraCost, string? Conflict, int ExtraCancelledLegs, Retiming[] Retimed, string[] Changes)
{
    /// <summary>A trial's work is shared among so many searches, half of them with the pin.</summary>
    private const int Searches = 4;

    /// <summary>
    /// Sentences that say what it would overrule, or why it has no effect. Pinning it would say the same.
    /// </summary>
    public string[] Remarks { get; init; } = [];

    /// <summary>
    /// This is false if the decision's moment has passed, or if it is of a train that the plan does not have there.
    /// </summary>
    public bool HasEffect { get; init; } = true;

    /// <summary>How much more it asks of the crews, beside the trains' extra cost. It is null without crews.</summary>
    public CrewsView? ExtraForCrews { get; init; }

    public static async Task<WhyNot> AskAsync(Trials trials, DutyPinInput asked, CancellationToken stop)
    {
        using var trial = await trials.BeginAsync(stop);
        var pin = asked.Read(trial.Day);
        string text = Words.Describe(pin, trial.Day.Railway);
        var tried = DutyPinTrial.Of(trial, [pin]);
        if (tried.Conflict is { } conflict)
            return new(text, null, conflict, 0, [], []);
        if (tried.Plan is not { } with)
            return new(text, 0, null, 0, [], []) { Remarks = tried.Remarks, HasEffect = false };
        var without = trial.Plan(scenario => scenario) ?? with;
        return Between(text, with.Briefing, without.Briefing) with { Remarks = tried.Remarks };
    }

    public static async Task<WhyNot> AskAsync(Trials trials, PinInput asked, CancellationToken stop)
    {
        using var trial = await trials.BeginAsync(stop);
        var pin = trial.Read(asked);
        string text = pin.Describe(trial.Day.Railway);
        var tried = PinTrial.Of(trial, [pin]);
        if (tried.Conflict is { } conflict)
            return new(text, null, conflict, 0, [], []);
        if (tried.Plan is null || tried.IsDormant)
            return new(text, 0, null, 0, [], []) { Remarks = tried.Remarks, HasEffect = false };

        var (with, without) = Compare(trial, pin, tried);
        return Between(text, with, without) with { Remarks = tried.Remarks };
    }

    private static WhyNot Between(string text, Briefing with, Briefing without)
    {
        var duties = with.Crews.Changes
            .Where(change => without.Crews.Find(change.Duty.Id)?.Steps is not { } steps
                || !steps.Select(Journey).SequenceEqual(change.Worked.Steps.Select(Journey)))
            .Select(change => change.Text);
        var brought = Decisions(with).ExceptBy(Decisions(without).Select(Key), Key);
        return new(
            text, with.Verdict.Cost - without.Verdict.Cost, null,
            with.Verdict.CancelledLegs - without.Verdict.CancelledLegs,
            ChangesView.Between(without.Day, with.Day),
            [.. brought.Select(step => $"{step.Number} at {step.Place} {step.What}"), .. duties])
        {
            ExtraForCrews = CrewsView.Of(without.Verdict) is { } usual ? CrewsView.Of(with.Verdict)?.Less(usual) : null,
        };

        static (DutyPartKind, CallIndex, StationIndex) Journey(TimedStep step) => (step.Kind, step.Leg, step.To);

        static (ActionKind, CallIndex, CallIndex, string?) Key(ActionLine step) =>
            (step.Kind, step.Row, step.Other, step.Kind == ActionKind.Platform ? step.What : null);
    }

    // Each plan is also searched from the other. What one has gained by luck is then in both, and the pin alone is
    // left.
    private static (Briefing With, Briefing Without) Compare(Trial trial, Pin pin, PinTrial tried)
    {
        var search = new TrialSearch(Near(pin, trial), trial.Work / Searches);
        var pinned = PinTrial.ChangeOf(trial, [pin], tried.Overruled > 0);
        var with = tried.Plan!;
        TrialPlan? without = null;
        for (int round = 0; round < Searches / 2; round++)
        {
            with = Cheaper(with, trial.Plan(pinned, search with { Suggestion = without }));
            var unpinned = trial.Plan(scenario => scenario, search with { Suggestion = with });
            without = without is null ? unpinned : Cheaper(without, unpinned);
        }

        without ??= with;
        return (without.Briefing.Day.Keeps(pin) ? without.Briefing : with.Briefing, without.Briefing);
    }

    private static TrialPlan Cheaper(TrialPlan known, TrialPlan? other) =>
        other is not null && Estimate(other) < Estimate(known) ? other : known;

    // A session has the trains as they were before they met their crews, so what the crews add to that is counted too.
    private static double Estimate(TrialPlan plan) => plan.Session!.Best.Estimate
        + (plan.Briefing.Verdict.Crews is null ? 0 : plan.TotalCost - plan.Session.Cost);

    private static IEnumerable<ActionLine> Decisions(Briefing plan) =>
        plan.Actions.Major.Append(plan.Actions.PlatformChanges).SelectMany(list => list.Steps)
            .Where(step => step.Kind is not (ActionKind.Delay or ActionKind.OpenLineHold));

    // This is around the stations that the pin names, and along the trains that it concerns.
    private static bool[] Near(Pin pin, Trial trial)
    {
        var railway = trial.Day.Railway;
        var standing = trial.Day.Record(pin);
        var named = standing.Via.Append(standing.Station).Append(standing.ToStation).Where(id => id != "");
        var area = named.SelectMany(id => Zoning.AreaOf(railway, new StationClosure(id, default, default))).ToHashSet();
        var trains = pin.Decision is Diverting any
            ? railway.Trains.Where(train => train.Replaces is { } way && any.Concerns(railway.FindTrain(way.Train)!))
                .Select(path => path.Replaces!.Train)
            : pin.ForEachTrain(railway).SelectMany(one => one.Trains);
        area.UnionWith(trains.SelectMany(id => railway.FindTrain(id)!.Calls)
            .Select(call => railway.Network.Find(call.Station, "")));
        return [.. StationIndex.Range(0, railway.Stations.Count).Select(area.Contains)];
    }
}

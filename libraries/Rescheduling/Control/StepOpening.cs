using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>The first plan of a step: the announced one, mended for what has happened since.</summary>
internal static class StepOpening
{
    /// <summary>
    /// A plan is jammed if it costs this many times what it would without conflicts, and more than so many seconds' delay.
    /// </summary>
    private const int Gridlock = 4, SmallestJam = 200_000;

    private static readonly ExactBudget ForCutModel = new(null, 0.5, 1, 0);
    private static readonly ExactBudget ForRescue = new(TimeSpan.FromSeconds(3), 1, 1, 0);

    public static Candidate? Find(Schedule schedule, Turmoil turmoil, CancellationToken enough, CancellationToken stop)
    {
        var instance = schedule.Instance;
        var announced = Reconciliation.Of(instance, instance.Reference);
        var first = instance.Request.Method switch
        {
            Method.Dispatcher => Baselines.Dispatch(schedule, Unrouted(instance, announced), stop),
            Method.Wait => Baselines.Wait(schedule, Unrouted(instance, announced), stop),
            _ => Mend(schedule, announced, turmoil, enough, stop) is { } mended ? Unjammed(schedule, mended, enough) : null,
        };
        return first ?? Afresh(schedule, announced, stop);
    }

    // The baselines never take a change of platform back, so each step they choose afresh those that notice still leaves open.
    private static Draft Unrouted(Instance instance, Draft announced)
    {
        var draft = announced.Copy();
        foreach (int row in announced.ChangedRows(instance.IsOver))
        {
            var (call, planned) = (announced[row], instance.Prepared.Timetabled[row]);
            if ((call.Arrives ? call.Arrival : call.Departure) > Math.Max(instance.Notice.PlatformFrom, instance.Notice.OrderFrom))
                draft[row] = call with { Platform = planned.Platform, Track = planned.Track };
        }

        return draft;
    }

    // The likeliest comes first, so that its price stops the others early. Behind a new blockade, only the cuts avoid a jam.
    private static Candidate? Mend(Schedule schedule, Draft announced, Turmoil turmoil, CancellationToken enough, CancellationToken stop)
    {
        var cut = Dispatcher.Cut(schedule.Instance, announced);
        bool cuts = Enumerable.Range(0, schedule.Instance.Prepared.Railway.Trains.Count).Any(train => !cut.Agrees(announced, train));
        Candidate? best = null;
        bool upset = turmoil != Turmoil.Unchanged;

        // The announced plan may be a jam that has lost its cause, and no local search would undo all of that.
        // Nor is there a local way to mend a pin against one turn: its partner is left without a unit, and so on down the line.
        bool overruled = upset && announced != schedule.Instance.Reference && schedule.Instance.Request.Scenario.Pins.Any(IsOnUnits);
        if (turmoil == Turmoil.Eased || overruled)
        {
            var timetable = Timetable(schedule.Instance);
            if (overruled && CutModel.Solve(schedule.Instance, timetable, Outlook.Usual, ForCutModel, stop) is { } modelled)
                Try(true, modelled, Rule.Cheapest);
            Try(true, Dispatcher.Cut(schedule.Instance, timetable), Rule.Cheapest);

            // However late it is, the announced plan must have its turn.
            enough = stop;
        }

        Try(cuts && upset, cut, Rule.Adapt);
        Try(true, announced, Rule.Adapt);
        Try(cuts && !upset, cut, Rule.Adapt);
        Try(true, announced, Rule.Reference);
        return best;

        void Try(bool worthIt, Draft draft, Rule rule)
        {
            if (worthIt && (best is null || !enough.IsCancellationRequested))
                best = schedule.Rival(best, draft, rule, best is null ? stop : enough, preferred: draft == announced);
        }
    }

    // No local search undoes a gridlock. Other orders may, or cuts that are chosen anew and leave the last stations room.
    private static Candidate Unjammed(Schedule schedule, Candidate plan, CancellationToken enough)
    {
        var instance = schedule.Instance;
        Draft? timetable = null;
        Func<Draft?>[] drafts =
        [
            () => plan.Draft, () => Modelled(Outlook.Usual), () => Modelled(Outlook.Wary(schedule.Dice, depth: 2)),
            () => Modelled(Outlook.Wary(schedule.Dice, depth: 3)),
        ];
        foreach (var draft in drafts.TakeWhile(_ => !enough.IsCancellationRequested && IsJammed()).Select(next => next()).OfType<Draft>())
        {
            foreach (var rule in (ReadOnlySpan<Rule>)[Rule.FirstCome, Rule.Cheapest])
                plan = schedule.Rival(plan, draft, rule, enough)!;
        }

        return plan;

        bool IsJammed() => plan.Estimate > SmallestJam * Prices.OfSecond(instance) && instance.Request.Scenario.Disruptions.Count > 0
            && schedule.Lay(plan.Draft) && plan.Estimate > Gridlock * schedule.Graph.Cost;

        Draft? Modelled(Outlook outlook) => CutModel.Solve(instance, timetable ??= Timetable(instance), outlook, ForCutModel, enough);
    }

    private static Draft Timetable(Instance instance) => Reconciliation.Of(instance, new Draft(instance.Prepared));

    private static bool IsOnUnits(Pin pin) => pin.Decision is Cancellation or Turn or Turning or Shunt;

    // Trains have strayed so far that the announced cuts and turns lead nowhere.
    private static Candidate? Afresh(Schedule schedule, Draft announced, CancellationToken stop)
    {
        var instance = schedule.Instance;
        var timetable = Timetable(instance);
        return Settle(announced)
            ?? Baselines.Dispatch(schedule, timetable, stop)
            ?? Settle(CutModel.Solve(instance, announced, Outlook.Usual, ForCutModel, stop))
            ?? Settle(CutModel.Solve(instance, new Draft(instance.Prepared), Outlook.Usual, ForCutModel, stop))
            ?? (instance.Notice.IsAsked ? null : Rescue());

        Candidate? Settle(Draft? draft) =>
            draft is null ? null : schedule.Settle(draft, Rule.Cheapest, stop) ?? schedule.Settle(draft, Rule.FirstCome, stop);

        Candidate? Rescue() => Infeasibility.Diagnose(instance, [.. schedule.Suspects.Order()], ForRescue, stop).Draft is { } valid
            ? schedule.Settle(valid, Rule.Reference, stop)
            : null;
    }
}

using RailOps.Model;
using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>The first plan of a step: the announced one, mended for what has happened since.</summary>
internal static class StepOpening
{
    /// <summary>The work of one attempt to leave a gridlock.</summary>
    private const int EscapeUnits = 500;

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
            var timetable = Reconciliation.OfTimetable(schedule.Instance);
            if (overruled && CutModel.Solve(schedule.Instance, timetable, Outlook.Usual, ForCutModel, stop) is { } modelled)
                Try(true, modelled, Rule.Cheapest);
            Try(true, Dispatcher.Cut(schedule.Instance, timetable), Rule.Cheapest);

            // However late it is, the announced plan must have its turn.
            enough = stop;
        }

        if (cuts && upset && best is null)
            best = WithoutJam(schedule, cut, stop) ?? schedule.Settle(cut, Rule.Adapt, stop);
        else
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

    // Settling a gridlock takes longer than avoiding it.
    private static Candidate? WithoutJam(Schedule schedule, Draft draft, CancellationToken stop) =>
        schedule.Below(Escape.Threshold(schedule, draft), draft, Rule.Adapt, stop)
        ?? (schedule.Loadable ? TryEscape(0, schedule, draft, stop) : null);

    // One attempt in each step, so that the workers keep their turn.
    private static Candidate Unjammed(Schedule schedule, Candidate plan, CancellationToken enough) =>
        !enough.IsCancellationRequested && Escape.IsCalledFor(schedule, plan)
        && TryEscape(schedule.Dice.Next(Escape.Attempts), schedule, plan.Draft, enough) is { } found && found.Estimate < plan.Estimate
            ? found
            : plan;

    private static Candidate? TryEscape(int attempt, Schedule schedule, Draft draft, CancellationToken stop)
    {
        using var budget = new Budget(schedule.Instance.Request with { WorkLimit = EscapeUnits }, schedule.Instance.Rows.Length, stop);
        return Escape.Try(attempt, schedule, budget, draft, EscapeUnits);
    }

    private static bool IsOnUnits(Pin pin) => pin.Decision is Cancellation or Turn or Turning or Shunt;

    // Trains have strayed so far that the announced cuts and turns lead nowhere.
    private static Candidate? Afresh(Schedule schedule, Draft announced, CancellationToken stop)
    {
        var instance = schedule.Instance;
        var timetable = Reconciliation.OfTimetable(instance);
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

using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ZonePartitioner;

/// <summary>
/// Makes one step's plan: the one in force if nothing calls for another, or else that one mended and then improved zone by zone.
/// </summary>
internal sealed class StepPlanner(
    StepFolders folders, Partitions partitions, Messenger messenger, ControlSettings settings, StepMetrics metrics, TimeProvider time)
{
    /// <summary>After this many steps that found nothing, reports that merely confirm the plan start no more searches.</summary>
    private const int IdleStepsBeforeRest = 5;

    /// <summary>A railway on which no train is this late is running nominally.</summary>
    private const int Punctual = 60;

    /// <summary>Trains that are set aside are tried again every so many steps, since the trains around them may have made room.</summary>
    private const int StepsBetweenRetries = 5;

    /// <summary>
    /// The plan to propose, or why there is none. Failing a plan it gives up notice, then pins, and then the trains that are in the way:
    /// a deadlock in one place is not to leave the whole railway without plans.
    /// </summary>
    public async Task<(StoredPlan? Plan, string Failure)> PlanAsync(Attempt attempt)
    {
        var partition = partitions.OfAsync(attempt.Situation);
        var brief = BriefOf(attempt);
        var retreat = new Retreat(attempt.Situation, brief);
        foreach (int[] atFault in attempt.Refused)
            retreat.Next(atFault, contradiction: null);
        while (true)
        {
            var folder = await folders.CreateAsync(brief);
            var (plan, problem) = (await PlanAsync(attempt, brief, folder, partition), folder.Problem);
            if (plan is not null || attempt.Stop.IsCancellationRequested)
                return (plan, problem.Failure);
            bool hasPins = attempt.Situation.Pins.Count > brief.BrokenPins.Count;
            if (!retreat.Next(problem.Stuck, hasPins ? Contradiction.Plain(problem.Instance.Prepared, problem.Instance.Request) : null))
                return (null, problem.Failure);
        }
    }

    private async Task<StoredPlan?> PlanAsync(Attempt attempt, StepBrief brief, StepFolder folder, Task<Partition> partition)
    {
        var (problem, last) = (folder.Problem, attempt.Announced?.Stored);
        var figures = new StepFigures { Horizon = attempt.Situation.Day.Instant(HorizonOf(attempt.Situation)) };
        figures.WaitedSeconds = attempt.Waited.TotalSeconds;
        bool unchanged = attempt.Situation.Snapshot.News == last?.News;
        bool resting = !attempt.IsUrgent && last?.IdleSteps >= IdleStepsBeforeRest;
        if ((unchanged || resting) && attempt.BetterPlan is null
            && problem.Keep(retime: unchanged, attempt.Stop) is { } kept)
        {
            figures.Stop = unchanged ? "unchanged" : "resting";
            return await ProposalAsync(kept, last!.IdleSteps);
        }

        // The slow openings are worth their time only if they may spare setting the first train aside.
        bool exhaustive = brief.Waived && brief.Stranded.Count == 0;
        var first = Telemetry.InSpan("open plan", () => problem.Open(attempt.Turmoil, attempt.Stop, attempt.BetterPlan?.Draft, exhaustive));
        if (first is null)
            return null;
        var iterations = new Iterations(attempt, folder, await partition, figures, messenger, settings, metrics, time);
        bool searches = settings.Method is Method.Auto or Method.Milp && !attempt.Hurried;
        var best = searches ? await iterations.RunAsync(brief, first) : first;
        figures.Stop = searches ? figures.Stop : "no search";
        if (attempt.Stop.IsCancellationRequested)
            return null;

        bool idle = !attempt.IsUrgent && figures.Gain <= 0 && figures.JobsAnswered == figures.Jobs;
        return await ProposalAsync(Telemetry.InSpan("explain plan", () => problem.Conclude(best)), idle ? last!.IdleSteps + 1 : 0);

        async Task<StoredPlan> ProposalAsync(Conclusion conclusion, int idleSteps)
        {
            var plan = Telemetry.InSpan("pack plan", () => Proposal(attempt, folder.Start, conclusion));
            (plan.IdleSteps, plan.Zones) = (idleSteps, (await partition).Map);
            (plan.Summary.NoticeWaived, plan.Summary.Figures) = (brief.Waived, figures);
            plan.Summary.Stranded.AddRange(brief.Stranded);
            var ofStranded = PinBreaking.OfStranded(attempt.Situation, brief.Stranded);
            plan.Summary.BrokenPins.AddRange(brief.BrokenPins.UnionBy(ofStranded, pin => pin.Id));
            (figures.Zones, figures.Seconds) = ((await partition).Count, attempt.Clock.Elapsed.TotalSeconds);
            return plan;
        }
    }

    private static StoredPlan Proposal(Attempt attempt, PlanInStore? start, Conclusion conclusion)
    {
        var (day, snapshot, last) = (attempt.Situation.Day, attempt.Situation.Snapshot, attempt.Announced);
        var plan = day.Store(conclusion.Plan);
        (plan.BasedOn, plan.Situation, plan.News, plan.JournalEntry) =
            (last?.Version ?? 0, snapshot.Situation, snapshot.News, snapshot.JournalEntry);
        (plan.Waits, plan.Adopted) = (WaitRecords.Of(attempt.Situation, conclusion.Bindings, last), attempt.Situation.Desk.Adopted);
        plan.Imposed.AddRange(snapshot.Imposed);
        plan.Holds.AddRange(start?.Stored.Holds.Where(hold => hold.Time > snapshot.Now) ?? []);
        plan.Holds.AddRange(conclusion.Holds.Select(day.Record));
        plan.Summary = new PlanSummary
        {
            Step = attempt.Situation.Step,
            Now = snapshot.Now,
            ServiceDate = day.Key.ServiceDate,
            Mode = ModeOf(attempt.Situation, conclusion),
            Disruptions = { snapshot.Disruptions },
        };
        return plan;
    }

    private static ControlMode ModeOf(Situation situation, Conclusion conclusion) =>
        situation.Open.Any() ? ControlMode.Disruption
        : situation.Disruptions.Count > 0 ? ControlMode.Transition
        : conclusion.LargestDelay >= Punctual ? ControlMode.Delay
        : ControlMode.Nominal;

    // The turns and cancellations that rested on the later end were provisional. Any price would keep cheap ones on an open line.
    private static bool EndsSooner(Attempt attempt) => attempt.Turmoil == Turmoil.Eased
        || attempt.Situation.Snapshot.Disruptions.Any(state => state.Cleared?.Seconds < state.ExpectedEnd?.Seconds);

    private int HorizonOf(Situation situation) => Math.Min(
        ServiceTime.MaxValue.Seconds,
        situation.Scenario.Disruptions.Select(disruption => disruption.End.Seconds + (60 * settings.TransitionMinutes))
            .Append(situation.Scenario.Now.Seconds + (60 * settings.HorizonMinutes)).Max());

    private StepBrief BriefOf(Attempt attempt)
    {
        var brief = settings.Brief(attempt.Situation.Step, attempt.Announced?.Version ?? 0);
        bool replaces = attempt.BetterPlan is { Replaces: true };
        brief.HasteGain = attempt.IsFormative || replaces ? 0 : brief.HasteGain;
        brief.WithdrawalGain = EndsSooner(attempt) || replaces ? 0 : brief.WithdrawalGain;
        var evident = PinBreaking.Overruled(attempt.Situation).Concat(PinBreaking.Closed(attempt.Situation));
        brief.BrokenPins.AddRange(evident.UnionBy(StillBroken(attempt), pin => pin.Id));
        brief.Stranded.AddRange(StillStranded(attempt));
        return brief;
    }

    // The pins of a train that was set aside come back with it.
    private static IEnumerable<BrokenPin> StillBroken(Attempt attempt)
    {
        if (attempt.IsUrgent)
            return [];
        var (situation, last) = (attempt.Situation, attempt.Announced!.Stored.Summary);
        var ids = situation.Pins.Select(entry => entry.Id).Except(PinBreaking.OfStranded(situation, last.Stranded).Select(pin => pin.Id));
        return last.BrokenPins.IntersectBy(ids, pin => pin.Id);
    }

    // A train that has moved on is planned again at once.
    private static IEnumerable<StrandedTrain> StillStranded(Attempt attempt)
    {
        var situation = attempt.Situation;
        return attempt.IsUrgent || situation.Step % StepsBetweenRetries == 0
            ? []
            : attempt.Announced!.Stored.Summary.Stranded.Where(one =>
                one.Call == 0 || situation.Past[situation.Day.RowOf(one.Train, one.Call)].Departure == TimetableRow.NoTime);
    }
}

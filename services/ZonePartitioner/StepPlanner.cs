using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ZonePartitioner;

/// <summary>What came of planning a step.</summary>
/// <param name="Plan">Null if none was found.</param>
/// <param name="Failure">Why there is none.</param>
internal sealed record PlannedStep(StoredPlan? Plan, string Failure = "")
{
    /// <summary>Whether it was only repaired for some news, so that the workers have yet to search it.</summary>
    public bool AwaitsSearch { get; init; }

    /// <summary>The most seconds by which it has a train later than the plan in force has.</summary>
    public int LargestSlip { get; init; }
}

/// <summary>
/// Makes one step's plan: the one in force if nothing calls for another, or else that one repaired. An ordinary step
/// leaves the search for a better one to <see cref="SearchBetweenSteps"/>, so that news reaches people at once.
/// </summary>
internal sealed class StepPlanner(
    StepFolders folders, Partitions partitions, JobChannel channel, ZoneIterations iterations, ControlSettings settings)
{
    /// <summary>
    /// After this many steps that found nothing, reports that confirm the plan start no more searches.
    /// </summary>
    private const int IdleStepsBeforeRest = 5;

    /// <summary>A railway on which no train is this many seconds late is running nominally.</summary>
    private const int Punctual = 60;

    /// <summary>A train that slips by so many seconds may have to be turned before the next step.</summary>
    private const int PressingSlip = 1800;

    /// <summary>
    /// Failing a plan it gives up notice, then pins, and then the trains that are in the way: a deadlock in one place
    /// is not to leave the whole railway without plans.
    /// </summary>
    public async Task<PlannedStep> PlanAsync(StepAttempt attempt)
    {
        // Drawing zones takes a core for as long as a first answer does, so that answer goes without new ones.
        var partition = IsFirstAnswer(attempt) || (attempt.HasCrewNews && settings.SearchesBetweenSteps)
            ? partitions.LatestAsync(attempt.Situation)
            : partitions.OfAsync(attempt.Situation);
        var brief = StepBriefs.OfStep(attempt, settings);
        var fallbacks = new Fallbacks(attempt.Situation, brief);
        foreach (TrainIndex[] atFault in attempt.Refused)
            fallbacks.Next(atFault, contradiction: null);
        while (true)
        {
            var folder = await folders.CreateAsync(brief);
            var session = folder.Fork();
            if (await PlanAsync(attempt, folder, session, partition) is { } planned)
                return planned;
            if (attempt.Stop.IsCancellationRequested || !fallbacks.Next(session.Stuck, ContradictionIn(session)))
                return new PlannedStep(null, session.Failure);
        }

        Contradiction? ContradictionIn(PlanningSession session) => attempt.Situation.Pins.Count > brief.BrokenPins.Count
            ? Contradiction.Plain(session.Instance.Prepared, session.Instance.Request)
            : null;
    }

    private async Task<PlannedStep?> PlanAsync(
        StepAttempt attempt, StepFolder folder, PlanningSession session, Task<Partition> partition)
    {
        var last = attempt.Announced?.Stored;
        var figures = attempt.Found?.Figures.Clone() ?? new StepFigures();
        bool unchanged = attempt.Situation.Snapshot.News == last?.News;
        bool isAnswer = attempt.IsUrgent || attempt.HasCrewNews;
        bool resting = !isAnswer && last?.IdleSteps >= IdleStepsBeforeRest;
        bool mayKeep = (unchanged || resting) && attempt.Found?.Plan is null && !FreesTrain(folder, session);
        if (mayKeep && session.ProposeAnnounced(retime: unchanged, attempt.Stop) is { } kept)
        {
            figures.Stop = unchanged ? "unchanged" : "resting";
            return new PlannedStep(await ProposalAsync(kept, last!.IdleSteps));
        }

        if (!Repair(attempt, session, folder.Brief))
            return null;
        int slip = session.LargestSlip;
        bool optimises = settings.Method is Method.Auto or Method.Milp;
        bool searches = optimises && !attempt.Hurried;
        bool leavesSearchForLater = settings.SearchesBetweenSteps || attempt.HasCrewNews;
        bool searchesNow = searches && (attempt.IsUrgent || attempt.IsAskedFor || !leavesSearchForLater);
        bool mayRecut = optimises && !attempt.IsUrgent;
        if (mayRecut && (searchesNow || (slip > PressingSlip && !settings.SkipsSearches)))
            session.Recut(slip, attempt.Stop);
        if (searchesNow)
        {
            var zones = IsFirstAnswer(attempt) ? Partition.Undivided(attempt.Situation) : await partition;
            figures = await iterations.RunAsync(new ZoneJobs(channel, attempt, folder, zones), session);
        }
        else if (!searches)
        {
            figures.Stop = "no search";
        }

        if (attempt.Stop.IsCancellationRequested)
            return null;

        bool idle = !isAnswer && figures.Gain <= 0 && figures.JobsAnswered == figures.Jobs;
        var conclusion = Telemetry.InSpan("explain plan", () => session.Propose(isAnswer, attempt.Stop));
        if (attempt.Stop.IsCancellationRequested)
            return null;
        return new PlannedStep(await ProposalAsync(conclusion, idle ? last!.IdleSteps + 1 : 0))
        {
            AwaitsSearch = !searchesNow && !unchanged,
            LargestSlip = slip,
        };

        async Task<StoredPlan> ProposalAsync(Conclusion proposed, int idleSteps)
        {
            var zones = await partition;
            var plan = Telemetry.InSpan("pack plan", () => Proposal(attempt, folder, session, proposed));
            plan.IdleSteps = idleSteps;
            plan.Zones = zones.Map;
            plan.Summary.Figures = figures;
            figures.Horizon = attempt.Situation.Day.Instant(attempt.Horizon(settings));
            figures.Zones = zones.Count;
            figures.WaitedSeconds = attempt.Waited.TotalSeconds;
            figures.Seconds = attempt.Clock.Elapsed.TotalSeconds;
            return plan;
        }
    }

    // The plan in force stays valid when a hold for a crew shrinks, but its train could then leave sooner.
    private static bool FreesTrain(StepFolder folder, PlanningSession session) =>
        (folder.Start?.Stored.Holds ?? []).Where(hold => hold.Cause == WaitCause.Crew)
            .Select(folder.Situation.Day.Read).OfType<Hold>().Except(session.Instance.Request.Holds).Any();

    /// <summary>Whether the step answers a change, and leaves most of the search to the time after it.</summary>
    private bool IsFirstAnswer(StepAttempt attempt) => attempt.IsUrgent && settings.SearchesBetweenSteps;

    private bool Repair(StepAttempt attempt, PlanningSession session, StepBrief brief)
    {
        using var span = Telemetry.Start("repair plan");

        // The slow openings are worth their time only if they may spare setting the first train aside.
        bool exhaustive = brief.Waived && brief.Stranded.Count == 0;
        var options = new RepairOptions(attempt.Change)
        {
            Suggestion = attempt.Found?.Plan,
            Exhaustive = exhaustive,
            IsOverdue = () => attempt.IsOverdue(settings),
        };
        return session.Repair(options, attempt.Stop);
    }

    private static StoredPlan Proposal(
        StepAttempt attempt, StepFolder folder, PlanningSession session, Conclusion conclusion)
    {
        var situation = attempt.Situation;
        var snapshot = situation.Snapshot;
        var brief = folder.Brief;
        var plan = situation.Store(brief.WithoutCrews ? WithDutiesInForce(attempt, session, conclusion) : conclusion);
        plan.BasedOn = attempt.Announced?.Version ?? 0;
        plan.Situation = snapshot.Situation;
        plan.News = snapshot.News;
        plan.CrewNews = snapshot.CrewNews;
        plan.CrewRelief = snapshot.CrewRelief;
        plan.JournalEntry = snapshot.JournalEntry;
        plan.Adopted = situation.Desk.Adopted;
        plan.Waits = WaitRecords.Of(situation, conclusion.Bindings, attempt.Announced);
        plan.Imposed.AddRange(snapshot.Imposed);
        plan.AnnouncedDiversions.AddRange(snapshot.AnnouncedDiversions);
        plan.Holds.AddRange(HoldsOf(folder, session.Instance.Request, conclusion));
        plan.Summary = new PlanSummary
        {
            Step = situation.Step,
            Now = snapshot.Now,
            ServiceDate = situation.Day.Key.ServiceDate,
            Mode = ModeOf(situation, conclusion),
            Disruptions = { snapshot.Disruptions },
            Shadow = snapshot.Shadow,
            NoticeWaived = brief.Waived,
            Stranded = { brief.Stranded },
            BrokenPins = { brief.BrokenPins.UnionBy(PinBreaking.OfStranded(situation, brief.Stranded), pin => pin.Id) },
            Crews = brief.WithoutCrews ? new() { Unchecked = true } : plan.Summary.Crews,
            BrokenDutyPins = { brief.BrokenDutyPins, plan.Summary.BrokenDutyPins },
        };
        return plan;
    }

    private static Conclusion WithDutiesInForce(StepAttempt attempt, PlanningSession session, Conclusion trains) =>
        trains with
        {
            Plan = trains.Plan with { Duties = attempt.Situation.DutiesInForce(attempt.Announced) },
            Uncrewed = session.Instance.Request.Uncrewed,
        };

    private static IEnumerable<EventTime> HoldsOf(StepFolder folder, Request request, Conclusion conclusion)
    {
        var day = folder.Situation.Day;
        var now = folder.Situation.Snapshot.Now;
        var earlier = folder.Start?.Stored.Holds.Where(hold => hold.Cause != WaitCause.Crew && hold.Time > now) ?? [];
        var forCrews = request.Holds.Concat(conclusion.Holds)
            .Where(hold => hold.Cause == Constraint.Crew && hold.Until > day.Seconds(now))
            .GroupBy(hold => hold.Row, (_, ofLeg) => ofLeg.MaxBy(hold => hold.Until));
        var forNotice = conclusion.Holds.Where(hold => hold.Cause != Constraint.Crew)
            .Concat(CrewHolds.ForNotice(request, conclusion, day.Railway));
        return earlier.Concat(forCrews.Concat(forNotice).Select(day.Record));
    }

    private static ControlMode ModeOf(Situation situation, Conclusion conclusion) =>
        situation.Open.Any() ? ControlMode.Disruption
        : situation.Disruptions.Count > 0 ? ControlMode.Transition
        : conclusion.LargestDelay >= Punctual ? ControlMode.Delay
        : ControlMode.Nominal;
}

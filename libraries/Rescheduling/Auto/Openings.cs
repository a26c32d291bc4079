using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;
using Job = RailOps.Scheduling.Optimiser<
    RailOps.Rescheduling.Solving.RailwayWorker, RailOps.Rescheduling.Meso.Candidate>.Job;

namespace RailOps.Rescheduling.Auto;

/// <summary>Plans to start the search from. Each is null if it comes to nothing.</summary>
internal sealed class Openings(Instance instance, Budget budget, SearchParameters parameters)
{
    /// <summary>The seconds after the last disruption by which every unit should be back at work.</summary>
    private const int Recovery = 3 * 3600;

    private const double DispatcherShare = 0.8;
    private const long DispatcherUnits = 40;

    /// <summary>Mending a plan for a minute's news takes fewer units than this, unless it goes wrong.</summary>
    private const long MendingUnits = 30;

    /// <summary>The starting plan or the timetable, brought into line with the past and the pins.</summary>
    public Draft Start { get; } = Reconciliation.Of(instance, instance.StartingPlan);

    /// <summary>
    /// Whether some first choice of the cut planner has fitted the railway. If not, a search is likely to gain much.
    /// </summary>
    public bool FittedAtOnce { get; private set; }

    /// <summary>One opening for each of so many workers, each by another strategy.</summary>
    public IEnumerable<Job> SideBySide(int workers) => Enumerable.Range(0, workers)
        .Select(number =>
            (Job)((worker, until) => Planned(worker, CutStrategy.OfOpening(number, worker.Random), until)));

    /// <summary>The cut planner's choice, or the starting plan as it is if that is no dearer.</summary>
    public Candidate? Planned(RailwayWorker worker, CutStrategy strategy, double until)
    {
        var cuts = new PlannedCuts(worker, budget, parameters);
        var planned = cuts.From(Start, strategy, until);
        if (cuts.FittedAtOnce)
            FittedAtOnce = true;
        return instance.Request.Start is null ? planned : AsBefore(worker, planned);
    }

    /// <summary>
    /// The cut planner's choice under random assumptions, starting from a plan that is already valid.
    /// </summary>
    public Candidate? Recut(RailwayWorker worker, Draft plan) =>
        new PlannedCuts(worker, budget, parameters).From(plan, CutStrategy.Any(worker.Random), budget.Limit);

    /// <summary>The starting plan's decisions, timed for what is now known, unless a rival is cheaper.</summary>
    public Candidate? AsBefore(RailwayWorker worker, Candidate? rival)
    {
        var schedule = worker.Schedule;
        Rule[] rules = [Rule.Adapt, Rule.FollowGuide];
        if (rival is null)
        {
            // Adapting can lock trains up, which takes long to find out unless there is a cost to beat.
            rival = schedule.Within(MendingUnits, () => schedule.ResolveConflicts(Start, Rule.Adapt, budget.Stop));
            rules = rival is null ? [Rule.FollowGuide, Rule.Adapt] : [Rule.FollowGuide];
        }

        foreach (var rule in rules)
            rival = schedule.Rival(rival, Start, rule, budget.Stop, preferred: true);
        return rival;
    }

    /// <summary>The cut planner's choice under random assumptions, as if no plan had been made yet.</summary>
    public Candidate? Afresh(RailwayWorker worker, double until) =>
        FromTimetable(worker, CutStrategy.Any(worker.Random), until);

    /// <summary>
    /// Another plan to anneal. A unit whose first train is cancelled never enters service, and the planner's cycles
    /// seldom find the long wait that would bring it in. The dispatcher lets such a train wait, so its plan is tried
    /// then, unless that jams.
    /// </summary>
    public Candidate? Restart(RailwayWorker worker, Candidate best, double until)
    {
        if (!LosesDuty(best.Draft) || worker.Random.NextDouble() > DispatcherShare)
            return Afresh(worker, until);
        var schedule = worker.Schedule;
        var timetable = Reconciliation.OfTimetable(instance);
        var dispatched = schedule.Within(DispatcherUnits, () => Baselines.Dispatch(schedule, timetable, budget.Stop));
        return dispatched ?? Afresh(worker, until);
    }

    /// <summary>
    /// Whether the plan still cancels trains long after the last disruption has ended, for want of a unit.
    /// </summary>
    public bool LosesDuty(Draft draft)
    {
        int over = instance.Request.Scenario.Disruptions.Select(one => one.End.Seconds).Append(instance.Now).Max();
        return draft.ChangedRows(instance.IsOver).Exists(row => instance.Rows[row].Departure > over + Recovery
            && !draft[row].Departs && !instance.Rows[row].IsOptional && !instance.Facts[row].MustCancel);
    }

    public Candidate? FromTimetable(RailwayWorker worker, CutStrategy strategy, double until) =>
        new PlannedCuts(worker, budget, parameters).From(Reconciliation.OfTimetable(instance), strategy, until);

    /// <summary>
    /// The openings to try, in order, when the usual ones have failed. First the trains that the trouble reaches are
    /// stopped wherever there is room for their units, while the rest run on. Then the baselines have their turn.
    /// </summary>
    public IEnumerable<Job> LastResorts() =>
    [
        (worker, until) => FromTimetable(worker, CutStrategy.Stopping, until),
        (worker, _) => Baselines.Dispatch(worker.Schedule, Start, budget.Stop),
        (worker, _) => Baselines.Dispatch(worker.Schedule, Reconciliation.OfTimetable(instance), budget.Stop),
    ];

    /// <summary>
    /// Keeps the starting plan's orders, however long the queues. Where even that fails, it takes seconds to find out.
    /// </summary>
    public Job AtAnyCost => (worker, _) => worker.Schedule.ResolveAtAnyCost(Start, budget.Stop);
}

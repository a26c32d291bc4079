using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// A plan from the cut planner's choice. The event graph times that choice forwards, and gives up as soon as it jams.
/// The planner is told where the queues began, and chooses again with more caution. If its last choice jams too, the
/// plan is built stretch by stretch. If that is still a jam, the trains that the trouble reaches are stopped.
/// </summary>
internal sealed class PlannedCuts(RailwayWorker worker, Budget budget, SearchParameters parameters)
{
    /// <summary>Conflicts that add no more than this share to the cost are left to the search.</summary>
    private const double Tolerable = 0.15;

    /// <summary>A station is crowded if the waits that begin there cost as much as so many seconds of delay.</summary>
    private const double CrowdedSeconds = 8_000;

    /// <summary>
    /// A choice that the planner has not finished tends to jam, so this is ample for all but the largest incidents.
    /// </summary>
    private const long StepsPerRound = 1_500_000;

    /// <summary>
    /// The share of the budget that is left which a build by stretches may take, and the fewest and most units.
    /// </summary>
    private const double ForwardShare = 0.7, LeastForward = 60, MostForward = 1_000;

    private readonly Schedule _schedule = worker.Schedule;
    private readonly CancellationToken _stop = budget.Stop;

    private double Spent => budget.SpentAfter(worker.Work);

    /// <summary>Whether the planner's first choice fitted the railway, with few conflicts.</summary>
    public bool FittedAtOnce { get; private set; }

    /// <summary>Plans cuts from a draft and times them. Returns null if that leads to no plan.</summary>
    /// <param name="until">The budget's reading by which it should be done.</param>
    public Candidate? From(Draft start, CutStrategy strategy, double until)
    {
        var planner = _schedule.Planner;
        long steps = planner.Steps;
        planner.Load(start, strategy.Assumptions, cutsObstructed: true);
        Candidate? best = null;
        for (int round = 1; ; round++)
        {
            planner.Improve(strategy.Assumptions.StopsWholeTrains ? StepsPerRound / 4 : StepsPerRound, _stop);
            worker.Work += CutPlanner.WorkPerStep * (planner.Steps - steps);
            steps = planner.Steps;
            bool last = round >= strategy.Rounds || Spent > strategy.Patience || _stop.IsCancellationRequested;
            var cuts = planner.Plan.ToDraft();
            if (cuts is null && !last && best is null)
                continue;
            if (cuts is null || _schedule.CostWithoutConflicts(cuts, _stop) is not { } free)
                return best;

            long content = free + (long)(Tolerable * free);
            foreach (var rule in (Rule[])[Rule.Adapt, Rule.KeepOrder])
            {
                if (best is null || best.Estimate > content)
                {
                    best = _schedule.Below(
                        best?.Estimate ?? Jam.Threshold(_schedule.Instance, cuts, free), cuts, rule, _stop) ?? best;
                }
            }

            FittedAtOnce = round == 1 && best?.Estimate <= content;
            if (best is not null && (FittedAtOnce || last || round > 1))
                return best;
            if (last)
                return FromJammed(cuts, start, strategy, until);
            planner.GrowWary(CrowdedStations());
        }
    }

    private Candidate? FromJammed(Draft cuts, Draft start, CutStrategy strategy, double until)
    {
        var plan = Spent < strategy.Patience ? ByStretches(cuts, until) : null;
        if (plan is not null && !(strategy.MayStop && Jam.Is(_schedule, plan.Draft, plan.Estimate)))
            return plan;
        if (strategy.MayStop && new PlannedCuts(worker, budget, parameters)
            .From(start, CutStrategy.Stopping, until: 0) is { } stopped)
        {
            plan = plan?.Estimate < stopped.Estimate ? plan : stopped with { IsStopgap = true };
        }

        return _schedule.Rival(plan, cuts, Rule.KeepOrder, _stop);
    }

    private Candidate? ByStretches(Draft cuts, double until)
    {
        var instance = _schedule.Instance;
        var disruptions = instance.Request.Scenario.Disruptions;
        int start = Math.Max(instance.Now, disruptions.Select(one => one.Start.Seconds).DefaultIfEmpty().Min());
        int end = disruptions.Select(one => one.End.Seconds).Append(start).Max();
        double units = Math.Clamp(ForwardShare * (until - Spent), LeastForward, MostForward);
        var annealer = new Annealer(worker.Search, worker.MovesForBuilding(), parameters, () => Spent, _stop);
        var builder = new ForwardBuilder(worker.Search, annealer, parameters, () => Spent);

        // This leaves the graph with the waits for closures, which no stretch should be blamed for.
        _schedule.CostWithoutConflicts(cuts, _stop);
        bool built = builder.Run(() => _schedule.Resume(Rule.KeepOrder, _stop), (start, end), Spent + units);
        return built ? _schedule.Snapshot() : null;
    }

    private List<StationIndex> CrowdedStations()
    {
        var graph = _schedule.Graph;
        var instance = _schedule.Instance;
        Dictionary<StationIndex, double> costs = [];
        foreach (var (arc, cost) in WaitCosts.Of(graph))
        {
            int activity = graph.HostOf(graph.ArcAt(arc).Second);
            if (Ids.IsLeg(activity))
                continue;
            var station = instance.Rows[Events.RowOf(activity)].Station;
            costs[station] = costs.GetValueOrDefault(station) + cost;
        }

        double least = CrowdedSeconds * Prices.OfSecond(instance);
        return [.. costs.Keys.Where(station => costs[station] > least)];
    }
}

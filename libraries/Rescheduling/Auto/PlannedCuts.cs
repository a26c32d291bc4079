using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>One way to arrive at cuts. No one way suits every railway, so the openings and restarts differ in it.</summary>
/// <param name="Rounds">
/// How often the planner may choose again after a jam. Few rounds keep more trains running and rely on the search. Many thin the service
/// until it fits.
/// </param>
internal readonly record struct CutStrategy(CutAssumptions Assumptions, int Rounds)
{
    public static CutStrategy Usual => new(CutAssumptions.Usual, Rounds: 8);

    public static CutStrategy Bold => new(CutAssumptions.Bold, Rounds: 8);

    public static CutStrategy Stopping => new(CutAssumptions.Stopping, Rounds: 4);

    public static CutStrategy Any(Dice dice) => new(CutAssumptions.Any(dice), Rounds: dice.Next(2, 8));
}

/// <summary>
/// A plan from the cut planner's choice. The event graph times that choice forwards, and gives up as soon as it jams. The places where
/// the queues began are blamed, and the planner chooses again, more warily there. If that jams too, the plan is built stretch by stretch.
/// </summary>
internal sealed class PlannedCuts(RailwayWorker worker, Budget budget, SearchParameters parameters)
{
    /// <summary>Conflicts that add no more than this share to the cost are left to the search.</summary>
    private const double Tolerable = 0.15;

    /// <summary>A build is cut short, so a place is blamed for more than its queue was seen to cost: by this factor in each round.</summary>
    private const double Blame = 2;

    private const long StepsPerRound = 1_500_000;

    /// <summary>The share of the budget that is left which a build by stretches may take, and the fewest and most units.</summary>
    private const double ForwardShare = 0.7, LeastForward = 60, MostForward = 1_000;

    private readonly Schedule _schedule = worker.Schedule;
    private readonly CancellationToken _stop = budget.Stop;

    private double Spent => budget.SpentAfter(worker.Work);

    /// <summary>Null if it leads to no plan.</summary>
    /// <param name="until">The budget's reading by which it should be done.</param>
    public Candidate? From(Draft start, CutStrategy strategy, double until)
    {
        var planner = _schedule.Planner;
        long steps = planner.Steps;
        planner.Load(start, strategy.Assumptions, cutsObstructed: true);
        Candidate? best = null;
        for (int round = 1; ; round++)
        {
            planner.Improve(StepsPerRound, _stop);
            worker.Work += CutPlanner.WorkPerStep * (planner.Steps - steps);
            steps = planner.Steps;
            if (planner.Plan.ToDraft() is not { } cuts || _schedule.CostWithoutConflicts(cuts, _stop) is not { } free)
                return best;

            long content = free + (long)(Tolerable * free);
            foreach (var rule in (Rule[])[Rule.Adapt, Rule.KeepOrder])
            {
                if (best is null || best.Estimate > content)
                    best = _schedule.Below(best?.Estimate ?? Jam.Threshold(_schedule.Instance, cuts, free), cuts, rule, _stop) ?? best;
            }

            if (best?.Estimate <= content || round >= (best is null ? strategy.Rounds : 2) || _stop.IsCancellationRequested)
                return best ?? ByStretches(cuts, until) ?? _schedule.Settle(cuts, Rule.KeepOrder, _stop);
            BlameWaits(planner.Plan, Math.Pow(Blame, round));
            planner.Plan.Assumptions = planner.Plan.Assumptions.Warier;
            planner.Reassess();
        }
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

    private void BlameWaits(RoughPlan plan, double factor)
    {
        var (graph, instance) = (_schedule.Graph, _schedule.Instance);
        Dictionary<(bool OnLeg, int Place), (int Row, int Time, double Cost)> places = [];
        foreach (var (id, cost) in WaitCosts.Of(graph))
        {
            ref readonly var arc = ref graph.ArcAt(id);
            int activity = graph.HostOf(arc.Second), row = Events.RowOf(activity);
            var place = Ids.IsLeg(activity) ? (true, instance.Prepared.WayOf(row)) : (false, instance.Rows[row].Station);
            places[place] = (row, graph.EventAt(arc.To).Time, places.GetValueOrDefault(place).Cost + cost);
        }

        foreach (var ((onLeg, _), (row, time, cost)) in places)
        {
            double minutes = factor * cost / Prices.Scale / plan.PriceOfOverload;
            if (onLeg)
                plan.Tracks.Blame(row, time, minutes);
            else
                plan.Platforms.Blame(row, minutes);
        }
    }
}

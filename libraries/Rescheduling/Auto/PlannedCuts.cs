using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// A plan from the cut planner's choice. The event graph times that choice forwards, and gives up as soon as it jams. The places where
/// the queues began are blamed, and the planner chooses again, more warily there. If that jams too, the plan is built stretch by stretch.
/// </summary>
internal sealed class PlannedCuts(RailwayWorker worker, Budget budget, SearchParameters parameters)
{
    private static readonly int Rounds = (int)Knob.Of("MR", 2);

    /// <summary>Conflicts that add no more than this share to the cost are left to the search.</summary>
    private static readonly double Tolerable = Knob.Of("TB", 0.15);

    /// <summary>A place is blamed for so many times what its queue was seen to cost, since the build was cut short.</summary>
    private static readonly double Blame = Knob.Of("BL", 2);

    private static readonly long StepsPerRound = (long)Knob.Of("SR", 400_000);

    /// <summary>The share of the budget that is left which a build by stretches may take, and the fewest and most units.</summary>
    private static readonly double ForwardShare = Knob.Of("FS", 0.7), LeastForward = 60, MostForward = Knob.Of("MF", 1_000);

    private readonly Schedule _schedule = worker.Schedule;
    private readonly CancellationToken _stop = budget.Stop;

    private double Spent => budget.SpentAfter(worker.Work);

    /// <summary>Null if it leads to no plan.</summary>
    /// <param name="until">The budget's reading by which it should be done.</param>
    public Candidate? From(Draft start, CutAssumptions assumptions, double until)
    {
        var planner = _schedule.Planner;
        long steps = planner.Steps;
        planner.Load(start, assumptions, cutsObstructed: true);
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

            if (Knob.Of("DBG", 0) < 0) Console.WriteLine($"   round {round} free {free / 1000} best {best?.Estimate / 1000} work {worker.Work / 25000} {budget.Elapsed.TotalMilliseconds:0}ms {planner.Plan.Capacity.Dump()}"); // DBG
            if (best?.Estimate <= content || round == Rounds || _stop.IsCancellationRequested)
                return best ?? ByStretches(cuts, until) ?? _schedule.Settle(cuts, Rule.KeepOrder, _stop);
            BlameWaits(planner.Plan);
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
        if (Knob.Of("DBG", 0) < 0) Console.WriteLine($"   forward {built} {worker.Search.Cost / 1000} work {worker.Work / 25000} {budget.Elapsed.TotalMilliseconds:0}ms"); // DBG
        return built ? _schedule.Snapshot() : null;
    }

    private void BlameWaits(RoughPlan plan)
    {
        var (graph, instance) = (_schedule.Graph, _schedule.Instance);
        Dictionary<(bool OnLeg, int Place), (int Row, int Time, long Cost)> places = [];
        foreach (var (id, cost) in WaitCosts.Of(graph))
        {
            ref readonly var arc = ref graph.ArcAt(id);
            int activity = graph.HostOf(arc.Second), row = Events.RowOf(activity);
            var place = Ids.IsLeg(activity) ? (true, instance.Prepared.WayOf(row)) : (false, instance.Rows[row].Station);
            places[place] = (row, graph.EventAt(arc.To).Time, places.GetValueOrDefault(place).Cost + cost);
        }

        foreach (var ((onLeg, _), (row, time, cost)) in places)
        {
            double minutes = Blame * cost / Prices.Scale / plan.PriceOfOverload;
            if (Knob.Of("DBG", 0) < -1 && cost > 20_000_000) Console.Write($" {instance.Prepared.StationOf(row).Id}{(onLeg ? "t" : "p")}={cost / 1000000}k"); // DBG
            if (onLeg)
                plan.Capacity.BlameTracks(row, time, minutes);
            else
                plan.Capacity.BlameStation(row, minutes);
        }
    }
}

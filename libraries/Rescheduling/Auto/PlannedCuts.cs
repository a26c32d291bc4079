using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// A plan from the cut planner's choice. The event graph times that choice forwards, and gives up as soon as a queue builds. The places
/// where trains had to wait until then are blamed, and the planner chooses again, more warily there.
/// </summary>
internal sealed class PlannedCuts(Schedule schedule, CancellationToken stop)
{
    private static readonly int MostRounds = (int)Knob.Of("MR", 6);

    /// <summary>Conflicts that add no more than this share to the cost are left to the search.</summary>
    private static readonly double Tolerable = Knob.Of("TB", 0.15);

    /// <summary>In each round: by how much more overloads weigh where trains waited most, and delays everywhere.</summary>
    private static readonly double Blame = Knob.Of("BL", 2), MoreKnockOn = Knob.Of("MK", 1.0);

    private static readonly long StepsPerRound = (long)Knob.Of("SR", 600_000);

    /// <summary>Null if no round leads to a plan.</summary>
    public Candidate? From(Draft start, CutAssumptions assumptions)
    {
        var planner = schedule.Planner;
        long steps = planner.Steps;
        planner.Load(start, assumptions, cutsObstructed: true);
        Candidate? best = null;
        for (int round = 1; round <= MostRounds && !stop.IsCancellationRequested; round++)
        {
            planner.Improve(StepsPerRound, stop);
            schedule.Graph.Work += CutPlanner.WorkPerStep * (planner.Steps - steps);
            steps = planner.Steps;
            if (planner.Plan.ToDraft() is not { } cuts || schedule.CostWithoutConflicts(cuts, stop) is not { } free)
                break;
            long hopeless = Math.Min(best?.Estimate ?? long.MaxValue, round == MostRounds ? long.MaxValue : Jam.Threshold(schedule.Instance, free));
            long content = free + (long)(Tolerable * free);
            foreach (var rule in (Rule[])[Rule.Cheapest, Rule.KeepOrder])
            {
                if (!(best?.Estimate <= content))
                    best = schedule.Below(Math.Min(hopeless, best?.Estimate ?? long.MaxValue), cuts, rule, stop) ?? best;
            }

            if (Knob.Of("DBG", 0) < 0) Console.WriteLine($"   round {round} free {free / 1000} best {best?.Estimate / 1000} work {schedule.Graph.Work / 25000} {planner.Plan.Capacity.Dump()}"); // DBG
            if (best?.Estimate <= content)
                break;
            BlameWaits(planner.Plan);
            assumptions = assumptions with { KnockOn = MoreKnockOn * assumptions.KnockOn };
            planner.Reassess(assumptions);
        }

        return best;
    }

    private void BlameWaits(RoughPlan plan)
    {
        var (graph, instance) = (schedule.Graph, schedule.Instance);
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

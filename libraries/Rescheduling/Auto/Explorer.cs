using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>One worker's part of a round: one cooling on a large railway, many short ones on a small one.</summary>
internal sealed class Explorer(Schedule schedule, Budget budget)
{
    private const double UnitsPerCall = 0.05;

    private readonly Annealing _annealing = new(schedule, budget);

    /// <summary>Its cheapest plan, even if that is dearer than the best: parts of it may still be better.</summary>
    /// <param name="stalled">Cooling the best plan again has stopped paying, so most coolings start elsewhere.</param>
    public Candidate? Run(Candidate best, bool stalled, double until)
    {
        Candidate? found = null;
        double longest = 2 + (UnitsPerCall * schedule.Instance.Rows.Length);
        do
        {
            if (Cool(best, stalled, Math.Min(until, budget.SpentBy(schedule) + longest)) is { } next && !(found?.Estimate <= next.Estimate))
                found = next;
            (best, stalled) = found?.Estimate < best.Estimate ? (found, false) : (best, true);
            schedule.Graph.Work += Budget.StepsPerUnit / 10;
        }
        while (budget.SpentBy(schedule) + (longest / 2) < until && !budget.Stop.IsCancellationRequested);
        return found;
    }

    private Candidate? Cool(Candidate best, bool stalled, double until)
    {
        int draw = stalled ? schedule.Dice.Next(100) : 100;
        var start = (draw -= (int)Knob.Get("PMODEL", 20)) < 0 ? Openings.Modelled(schedule, budget, (until - budget.SpentBy(schedule)) / 2)
            : (draw -= (int)Knob.Get("PFRESH", 15)) < 0 ? Openings.Quick(schedule, budget.Stop)
            : null;
        if (!schedule.Build((start ?? best).Draft, Rule.Reference, 0, budget.Stop))
            return null;
        if (start is null && draw < Knob.Get("PKICK", 35))
            _annealing.Kick(schedule.Dice.Next(1, 6));
        _annealing.Run(until);
        new Tidying(schedule).Run();
        return schedule.Snapshot();
    }
}

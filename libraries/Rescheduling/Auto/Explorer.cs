using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>One worker's part of a round: one cooling on a large railway, many short ones on a small one.</summary>
internal sealed class Explorer(Schedule schedule, Budget budget)
{
    private const double UnitsPerCall = 0.05;
    private const long TidyingWork = 20 * Budget.StepsPerUnit;

    // A start that costs this many times the best is a gridlock, which one cooling will not undo.
    private const int Hopeless = 4;

    private static readonly Origin[] Origins = [Origin.Best, Origin.Best, Origin.Kicked, Origin.Kicked, Origin.CutModel, Origin.Afresh];

    private readonly Annealing _annealing = new(schedule, budget);

    private enum Origin
    {
        Best,
        Kicked,
        CutModel,
        Afresh,
    }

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
        var origin = stalled ? Origins[schedule.Dice.Next(Origins.Length)] : Origin.Best;
        var start = origin switch
        {
            Origin.CutModel => Openings.Modelled(schedule, budget, (until - budget.SpentBy(schedule)) / 2),
            Origin.Afresh => Openings.Quick(schedule, budget.Stop),
            _ => null,
        };
        start = start?.Estimate / Hopeless > best.Estimate ? null : start;
        if (!schedule.Build((start ?? best).Draft, Rule.Reference, 0, budget.Stop))
            return null;
        if (start is null && origin != Origin.Best)
            _annealing.Kick(schedule.Dice.Next(1, 6), until);
        _annealing.Cool(until);
        new Tidying(schedule).Run(TidyingWork);
        return schedule.Snapshot();
    }
}

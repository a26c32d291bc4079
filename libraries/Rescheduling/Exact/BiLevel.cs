using RailOps.Rescheduling.Exact.Areas;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>
/// The bi-level heuristic of Cavone and others: the macro model chooses cancellations and turns, and the meso model
/// fits them to the platforms. When that gains nothing, as when those choices do not fit at all, the meso model gets
/// the rest of the time on its own.
/// </summary>
internal static class BiLevel
{
    private const double MacroShare = 0.3;

    /// <summary>The meso level's share of the time that the macro level leaves.</summary>
    private const double MesoShare = 0.5;

    /// <param name="start">A valid plan. The result is never dearer.</param>
    /// <param name="onSolution">Gets each valid plan that is cheaper than the last.</param>
    public static ExactResult Solve(
        Instance instance, Draft start, ExactBudget budget, Action<Draft>? onSolution, CancellationToken token)
    {
        var allowance = new Allowance(budget);
        var best = start;
        var cost = DraftCost.Of(instance, start);

        // A better plan reaches other trains, so its area is worth another round.
        for (double before = double.PositiveInfinity; cost < before && cost > 0 && !allowance.Left.IsSpent;)
        {
            before = cost;
            var area = Area.Reduced(instance, best);
            if (Step(best, area, Level.Macro, MacroShare) is { Draft: { } outline } macro && macro.Cost < cost)
            {
                var outlined = ReducedArea.Of(instance, outline, area.Calls.Keys) with { Outline = outline };
                Step(outline, outlined, Level.Meso, MesoShare);
            }

            if (cost == before)
                Step(best, area, Level.Meso, 1);
        }

        return new ExactResult(best, ExactStatus.Feasible, cost, 0) { Work = allowance.Work };

        ExactResult Step(Draft from, Area within, Level level, double share)
        {
            Action<Draft>? offer = level == Level.Meso ? Offer : null;
            var result = ExactSolver.Solve(instance, from, within, level, allowance.Left.Share(share), offer, token);
            allowance.Work += result.Work;
            if (level == Level.Meso && result.Draft is { } tidied && result.Cost <= cost)
            {
                Offer(tidied);
                best = tidied;
            }

            return result;
        }

        void Offer(Draft draft)
        {
            if (DraftCost.Of(instance, draft) is var offered && offered >= cost)
                return;
            best = draft;
            cost = offered;
            onSolution?.Invoke(draft);
        }
    }
}

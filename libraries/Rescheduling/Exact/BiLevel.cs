using RailOps.Rescheduling.Exact.Areas;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>
/// The bi-level heuristic of Cavone and others: the macro model chooses cancellations and turns, and the meso model fits them to the
/// platforms. What time is left goes to the meso model on its own, since the macro model's choices may not fit at all.
/// </summary>
internal static class BiLevel
{
    private const double MacroShare = 0.3;

    /// <summary>Of what the macro level leaves.</summary>
    private const double MesoShare = 0.5;

    /// <summary>How much later than the macro solution an event may be, to wait for a platform.</summary>
    private const int PlatformWait = 1200;

    /// <param name="start">A valid plan. The result is never dearer.</param>
    /// <param name="onSolution">Gets each valid plan that is cheaper than the last.</param>
    public static ExactResult Solve(Instance instance, Draft start, ExactBudget budget, Action<Draft>? onSolution, CancellationToken token)
    {
        var allowance = new Allowance(budget);
        var (best, cost) = (start, DraftCost.Of(instance, start));
        var area = Area.Reduced(instance, start);
        if (Step(start, area, Level.Macro, MacroShare).Draft is { } outline)
        {
            var freedoms = area.Calls.ToDictionary(call => call.Key, call => call.Value.Freedom);
            Step(outline, new Area(Windows.Of(instance, outline, freedoms, PlatformWait)) { Outline = outline }, Level.Meso, MesoShare);
        }

        // A better plan reaches other trains, so its area is worth another solve.
        for (double before = double.PositiveInfinity; cost < before && !allowance.Left.IsSpent;)
        {
            before = cost;
            Step(best, Area.Reduced(instance, best), Level.Meso, 1);
        }

        return new ExactResult(best, ExactStatus.Feasible, cost, 0) { Work = allowance.Work };

        ExactResult Step(Draft from, Area within, Level level, double share)
        {
            var result = ExactSolver.Solve(instance, from, within, level, allowance.Left.Share(share), level == Level.Meso ? Offer : null, token);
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
            (best, cost) = (draft, offered);
            onSolution?.Invoke(draft);
        }
    }
}

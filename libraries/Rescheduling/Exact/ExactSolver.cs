using System.Diagnostics;
using Google.OrTools.Sat;
using RailOps.Rescheduling.Exact.Formulation;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>Finds the cheapest way to run an area, given the rest of the day.</summary>
internal static class ExactSolver
{
    /// <summary>The share of the budget that is kept for taking needless changes out of the best solution.</summary>
    private const double TidyingShare = 0.1;

    private const double MostTidyingWork = 1;

    /// <param name="baseDraft">Valid outside the area. The search starts from it if it is valid inside too.</param>
    /// <param name="onSolution">Gets each solution that the search finds, from any thread but never two at once.</param>
    public static ExactResult Solve(
        Instance instance, Draft baseDraft, Area area, Level level, ExactBudget budget, Action<Draft>? onSolution, CancellationToken token)
    {
        var clock = Stopwatch.StartNew();
        if (instance.Pins.Contradicted.Count > 0)
            return new ExactResult(null, ExactStatus.Infeasible, double.PositiveInfinity, double.PositiveInfinity) { Proves = true };
        if (DayModel.Build(instance, baseDraft, area, level, () => token.IsCancellationRequested || clock.Elapsed >= budget.Time) is not { } model)
            return ExactResult.Unknown;

        var response = CpSat.Solve(
            model.Formula.Proto,
            CpSat.Brisk,
            budget.Share(1 - TidyingShare).Less(clock.Elapsed, 0),
            onSolution is null ? null : solution => onSolution(model.DraftOf(solution)),
            token);
        var result = ExactResult.Unknown with { Proves = area.IsWhole, Work = response.DeterministicTime };
        if (response.Status == CpSolverStatus.Infeasible)
            return result with { Status = ExactStatus.Infeasible, Bound = double.PositiveInfinity, Proves = area.IsWhole || area.IsRelaxation };
        if (response.Status == CpSolverStatus.Unknown)
            return result;

        var draft = model.DraftOf(response.Solution);
        double bound = model.Objective.CostAt(response.BestObjectiveBound), work = response.DeterministicTime;
        if (!area.IsRelaxation && model.Free.Exists(call => draft[call.Row] != call.Before with { Link = call.Before.Link.Stated }))
        {
            var rest = budget.Less(clock.Elapsed, work);
            model.Objective.Tidy(response.Solution);
            rest = rest with { DeterministicSeconds = Math.Min(MostTidyingWork, rest.DeterministicSeconds ?? MostTidyingWork), Workers = 1 };
            var tidied = CpSat.Solve(model.Formula.Proto, CpSat.Brisk, rest, null, token);
            work += tidied.DeterministicTime;
            if (tidied.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible)
                draft = model.DraftOf(tidied.Solution);
        }

        bool optimal = response.Status == CpSolverStatus.Optimal && model.Objective.IsExact;
        return new ExactResult(draft, optimal ? ExactStatus.Optimal : ExactStatus.Feasible, DraftCost.Of(instance, draft), bound)
        {
            Proves = area.IsWhole && level == Level.Meso,
            Work = work,
        };
    }
}

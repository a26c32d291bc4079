using Google.OrTools.Sat;
using RailOps.Rescheduling.Exact.Formulation;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>Finds the cheapest way to run an area, given the rest of the day.</summary>
internal static class ExactSolver
{
    /// <summary>
    /// The share of the budget for the search. The rest is kept for taking needless changes out of its best solution.
    /// </summary>
    private const double SearchShare = 0.95;

    private const double MostTidyingWork = 1;

    /// <summary>
    /// CP-SAT counts almost no work for preparing a model, which is most of the time that a small one takes.
    /// </summary>
    private const double WorkPerConstraint = 3e-6;

    /// <param name="baseDraft">Valid outside the area. The search starts from it if it is valid inside too.</param>
    /// <param name="onSolution">
    /// Gets each solution that the search finds, from any thread but never two at once.
    /// </param>
    public static ExactResult Solve(
        Instance instance, Draft baseDraft, Area area, Level level, ExactBudget budget, Action<Draft>? onSolution,
        CancellationToken token)
        => Solve(instance, baseDraft, area, level, SettingsFor(level), new Allowance(budget), onSolution, token);

    /// <summary>Stops at the first solution, whatever it costs.</summary>
    public static ExactResult Decide(
        Instance instance, Draft baseDraft, Area area, ExactBudget budget, CancellationToken token) =>
            Solve(instance, baseDraft, area, Level.Meso, CpSat.FirstSolution, new Allowance(budget), null, token);

    private static string SettingsFor(Level level) => level == Level.Macro ? CpSat.Linear : CpSat.Brisk;

    private static ExactResult Solve(
        Instance instance,
        Draft baseDraft,
        Area area,
        Level level,
        string settings,
        Allowance allowance,
        Action<Draft>? onSolution,
        CancellationToken token)
    {
        if (instance.Pins.Contradicted.Count > 0)
            return ExactResult.Infeasible with { Proves = true };
        area = area.WithoutNewPaths(instance, baseDraft);
        var model = DayModel.Build(
            instance, baseDraft, area, level, () => token.IsCancellationRequested || allowance.Left.IsSpent);
        if (model is null)
            return ExactResult.Unknown;

        double preparing = WorkPerConstraint * model.Formula.Proto.Constraints.Count;
        var response = CpSat.Solve(
            model.Formula.Proto,
            settings,
            allowance.Left.Share(SearchShare),
            onSolution is null ? null : solution => onSolution(model.DraftOf(solution)),
            token);
        allowance.Work += response.DeterministicTime;
        if (response.Status == CpSolverStatus.Infeasible)
        {
            return ExactResult.Infeasible with
            {
                Proves = area.IsWhole || area.IsRelaxation,
                Work = allowance.Work + preparing,
            };
        }

        if (response.Status == CpSolverStatus.Unknown)
            return ExactResult.Unknown with { Work = allowance.Work + preparing };

        double bound = model.Objective.CostAt(response.BestObjectiveBound);
        bool optimal = response.Status == CpSolverStatus.Optimal && model.Objective.IsExact;
        var draft = Tidy(model, response.Solution, allowance, token);
        return new ExactResult(
            draft, optimal ? ExactStatus.Optimal : ExactStatus.Feasible, DraftCost.Of(instance, draft), bound)
        {
            Proves = area.IsWhole && level == Level.Meso,
            Work = allowance.Work + preparing,
        };
    }

    private static Draft Tidy(DayModel model, IList<long> solution, Allowance allowance, CancellationToken token)
    {
        var draft = model.DraftOf(solution);
        bool mustStop = token.IsCancellationRequested || allowance.Left.IsSpent;
        if (mustStop || model.Area.IsRelaxation || model.Free.TrueForAll(call => draft[call.Row] == call.Before))
            return draft;

        model.Objective.Tidy(solution);
        double work = Math.Min(MostTidyingWork, allowance.Left.DeterministicSeconds ?? MostTidyingWork);
        var budget = allowance.Left with { DeterministicSeconds = work, Workers = 1 };
        var response = CpSat.Solve(model.Formula.Proto, CpSat.Brisk, budget, null, token);
        allowance.Work += response.DeterministicTime;
        return response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? model.DraftOf(response.Solution)
            : draft;
    }
}

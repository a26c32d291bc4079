using System.Globalization;
using System.Runtime.ExceptionServices;
using Google.OrTools.Sat;

namespace RailOps.Rescheduling.Exact;

/// <summary>Runs CP-SAT within a budget.</summary>
internal static class CpSat
{
    /// <summary>Light preparation: on these models the full one takes longer than it saves.</summary>
    public const string Brisk =
        "max_presolve_iterations:1 cp_model_probing_level:0 symmetry_level:0 find_big_linear_overlap:false"
            + " use_sat_inprocessing:false";

    /// <summary>Without platforms the full linear relaxation is small enough to be worth its time.</summary>
    public const string Linear = "linearization_level:2 extra_subsolvers:'max_lp' " + Brisk;

    public const string FirstSolution = "stop_after_first_solution:true linearization_level:0 " + Brisk;

    public static CpSolverResponse Solve(
        CpModelProto model, string settings, ExactBudget budget, Action<IList<long>>? onSolution,
        CancellationToken token)
    {
        int workers = budget.Time is null ? 1 : Math.Max(1, budget.Workers);
        double time = Math.Max(0, budget.Time?.TotalSeconds ?? 1e9);
        double work = Math.Max(0, budget.DeterministicSeconds ?? 1e9);
        settings += " catch_sigint_signal:false" + string.Create(
            CultureInfo.InvariantCulture,
            $" num_workers:{workers} random_seed:{budget.Seed & int.MaxValue} max_time_in_seconds:{time}"
                + $" max_deterministic_time:{work}");

        // CpSolver would miss a stop that comes just before the search starts.
        using var solver = new SolveWrapper();
        using var listener = onSolution is null ? null : new Listener(onSolution);
        solver.SetStringParameters(settings);
        if (listener is not null)
            solver.AddSolutionCallback(listener);
        using var stopping = token.Register(solver.StopSearch);
        var response = solver.Solve(model);
        listener?.Failure?.Throw();
        return response.Status == CpSolverStatus.ModelInvalid
            ? throw new InvalidOperationException($"CP-SAT refused the model: {response.SolutionInfo}")
            : response;
    }

    private sealed class Listener(Action<IList<long>> onSolution) : CpSolverSolutionCallback
    {
        /// <summary>
        /// An exception cannot pass through the native solver, so it waits here until that has stopped.
        /// </summary>
        public ExceptionDispatchInfo? Failure { get; private set; }

        public override void OnSolutionCallback()
        {
            try
            {
                onSolution(Response().Solution);
            }
            catch (Exception exception)
            {
                Failure ??= ExceptionDispatchInfo.Capture(exception);
                StopSearch();
            }
        }
    }
}

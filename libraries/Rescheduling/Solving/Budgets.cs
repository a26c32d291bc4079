using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>What a request may use: time or work, workers, and a share of either for CP-SAT.</summary>
internal static class Budgets
{
    /// <summary>On these models CP-SAT's deterministic second takes several on the clock.</summary>
    public const double UnitsPerDeterministicSecond = 4_000;

    /// <summary>Holds the workers' copies to about 2 GB on a machine with very many cores.</summary>
    private const int CallsInAllWorkers = 5_000_000;

    /// <exception cref="ModelException">A limit is out of range.</exception>
    public static Budget Of(Request request, CancellationToken stop)
    {
        double limit = request.WorkLimit ?? request.TimeLimit.TotalMilliseconds;
        ModelException.ThrowIfOutside(limit, 0, 1e9, request.WorkLimit is null ? "timeLimit" : "workLimit");
        ModelException.ThrowIfOutside(request.JammedTimeLimit?.TotalMilliseconds ?? 0, 0, 1e9, "jammedTimeLimit");
        ModelException.ThrowIfOutside(request.JammedWorkLimit ?? 0, 0, 1e9, "jammedWorkLimit");
        return new Budget(request.TimeLimit, request.WorkLimit, stop);
    }

    /// <param name="calls">The size of the railway, of which every worker keeps a copy.</param>
    /// <exception cref="ModelException">The request asks for too few or too many.</exception>
    public static int Workers(Request request, int calls)
    {
        int usual = request.WorkLimit is null
            ? Math.Min(Environment.ProcessorCount, Math.Max(2, CallsInAllWorkers / (calls + 1)))
            : 2;
        ModelException.ThrowIfOutside(request.Workers ?? usual, 1, 1024, "workers");
        return request.Workers ?? usual;
    }

    /// <summary>A budget of so many units for CP-SAT, on the clock or in its own measure of work.</summary>
    public static ExactBudget ForExact(this Budget budget, double units, int workers, int seed) => budget.IsWork
        ? new ExactBudget(null, units / UnitsPerDeterministicSecond, 1, seed)
        : new ExactBudget(TimeSpan.FromMilliseconds(Math.Max(0, units)), null, workers, seed);
}

using System.Diagnostics;
using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling;

/// <summary>
/// A request's time or work limit, counted in milliseconds or units of work. Under a work limit nothing reads the clock,
/// so every run takes the same steps.
/// </summary>
internal sealed class Budget : IDisposable
{
    public const long StepsPerUnit = EventGraph.StepsPerUnit;

    /// <summary>How long the search may go on past its limit while it has no plan at all.</summary>
    public const double Overtime = 60_000;

    /// <summary>On these models CP-SAT's deterministic second takes several on the clock.</summary>
    public const double UnitsPerDeterministicSecond = 4_000;

    /// <summary>Holds the workers' copies to about 2 GB on a machine with very many cores.</summary>
    private const int CallsInAllWorkers = 6_000_000;

    private readonly int _seed;
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource _stop;
    private double _spentWork;

    /// <param name="calls">The size of the railway, of which every worker keeps a copy.</param>
    public Budget(Request request, int calls, CancellationToken stop)
    {
        _seed = request.Seed;
        IsWork = request.WorkLimit is not null;
        Limit = request.WorkLimit ?? request.TimeLimit.TotalMilliseconds;
        ModelException.ThrowIfOutside(Limit, 0, 1e9, IsWork ? "workLimit" : "timeLimit");
        Workers = request.Workers ?? (IsWork ? 2 : Math.Min(Environment.ProcessorCount, Math.Max(2, CallsInAllWorkers / (calls + 1))));
        ModelException.ThrowIfOutside(Workers, 1, 1024, "workers");
        _stop = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Stop = _stop.Token;
        StopAt(Limit + Overtime);
    }

    public bool IsWork { get; }

    public double Limit { get; }

    public int Workers { get; }

    /// <summary>Set by the caller, at the time limit once there is a plan, and at the end of overtime.</summary>
    public CancellationToken Stop { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public double Spent => IsWork ? _spentWork : Elapsed.TotalMilliseconds;

    public double Left => Stop.IsCancellationRequested ? 0 : Limit - Spent;

    /// <summary>The reading as one worker has it, in the middle of a job.</summary>
    public double SpentBy(Schedule worker) => Spent + (IsWork ? (double)worker.Graph.Work / StepsPerUnit : 0);

    /// <summary>Counts units that the workers spent side by side. A time limit has no need of it.</summary>
    public void Charge(double units) => _spentWork += units;

    /// <summary>So many units for CP-SAT, on the clock or in its own measure of work.</summary>
    public ExactBudget ForExact(double units, int workers) => IsWork
        ? new ExactBudget(null, units / UnitsPerDeterministicSecond, 1, _seed)
        : new ExactBudget(TimeSpan.FromMilliseconds(Math.Max(0, units)), null, workers, _seed);

    public void FoundPlan() => StopAt(Limit);

    public void Dispose() => _stop.Dispose();

    private void StopAt(double milliseconds)
    {
        if (!IsWork)
            _stop.CancelAfter(TimeSpan.FromMilliseconds(Math.Max(0, milliseconds - Spent)));
    }
}

using System.Diagnostics;

namespace RailOps.Scheduling;

/// <summary>
/// A time or work limit, counted in milliseconds or in units of work, which take about as long. Under a work limit
/// nothing reads the clock, so every run takes the same steps.
/// </summary>
public sealed class Budget : IDisposable
{
    public const long StepsPerUnit = EventGraph.StepsPerUnit;

    /// <summary>How long a search may go on past its limit while it has no solution at all.</summary>
    public const double Overtime = 60_000;

    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource _stop;
    private double _spentWork;

    /// <param name="work">If given, it replaces the time limit.</param>
    public Budget(TimeSpan time, long? work, CancellationToken stop)
    {
        IsWork = work is not null;
        Limit = work ?? time.TotalMilliseconds;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Stop = _stop.Token;
        StopAt(Limit + Overtime);
    }

    public bool IsWork { get; }

    public double Limit { get; private set; }

    /// <summary>
    /// This token is set by the caller, at the time limit once there is a solution, and at the end of overtime.
    /// </summary>
    public CancellationToken Stop { get; }

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_start);

    public double Spent => IsWork ? _spentWork : Elapsed.TotalMilliseconds;

    public double Left => Stop.IsCancellationRequested ? 0 : Limit - Spent;

    /// <summary>The reading as a worker has it that has taken so many steps in its present job.</summary>
    public double SpentAfter(long steps) => Spent + (IsWork ? (double)steps / StepsPerUnit : 0);

    /// <summary>Counts units that the workers spent side by side. A time limit has no need of it.</summary>
    public void Charge(double units) => _spentWork += units;

    /// <summary>There is a solution, so there is no overtime.</summary>
    public void Found() => StopAt(Limit);

    /// <summary>Moves the limit. Under a time limit that has no effect once the search has been stopped.</summary>
    public void EndAt(double limit)
    {
        Limit = limit;
        StopAt(limit);
    }

    public void Dispose() => _stop.Dispose();

    private void StopAt(double milliseconds)
    {
        if (!IsWork)
            _stop.CancelAfter(TimeSpan.FromMilliseconds(Math.Max(0, milliseconds - Spent)));
    }
}

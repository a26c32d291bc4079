using System.Diagnostics;

namespace RailOps.Simulation;

/// <summary>How fast the railway's clock may run. Any thread may change it.</summary>
public sealed class Pace(double speed)
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.25);

    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();
    private double _earned;

    /// <summary>Railway seconds in each second, at most.</summary>
    public double Speed { get; set; } = speed;

    public bool Paused { get; set; }

    /// <summary>
    /// Waits a little, and returns how many of the wanted seconds may pass. Time spent on a step is not made up for.
    /// </summary>
    public async Task<int> AllowAsync(int wanted, CancellationToken stop)
    {
        double speed = Speed;
        var wait = TimeSpan.FromSeconds(Math.Min(Tick.TotalSeconds, Paused ? double.MaxValue : wanted / speed));
        if (wait - _sinceLast.Elapsed is { Ticks: > 0 } left)
            await Task.Delay(left, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _sinceLast.Restart();
        _earned += Paused ? 0 : wait.TotalSeconds * speed;
        int allowed = Math.Min(wanted, (int)(_earned + 1e-3));
        _earned -= allowed;
        return allowed;
    }
}

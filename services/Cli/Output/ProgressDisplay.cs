using RailOps.Reporting;
using RailOps.Rescheduling;

namespace RailOps.Cli.Output;

/// <summary>
/// A search's progress on standard error: a bar on a terminal, and elsewhere one line for the first plan.
/// </summary>
internal sealed class ProgressDisplay : IDisposable
{
    private const int BarWidth = 24;

    private readonly Lock _gate = new();
    private readonly ProcessClock _clock;
    private readonly TimeSpan? _limit;
    private readonly Timer? _timer;
    private double? _best;
    private bool _over;

    /// <param name="limit">Null if the search is not limited by time.</param>
    public ProgressDisplay(ProcessClock clock, TimeSpan? limit)
    {
        _clock = clock;
        _limit = limit;
        _timer = Terminal.Error.IsInteractive ? new Timer(_ => Draw(), null, dueTime: 0, period: 100) : null;
    }

    public void Show(Progress progress)
    {
        lock (_gate)
        {
            double seconds = _clock.Elapsed.TotalSeconds;
            if (_best is null && _timer is null)
            {
                Terminal.Error.Print(
                    new SummaryLine($"First plan after {seconds:0.00} s, cost {Words.Number(progress.Cost)}"));
            }

            _best = progress.Cost;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _over = true;
            _timer?.Dispose();
            if (_timer is not null)
                Terminal.Error.Redraw("");
        }
    }

    private void Draw()
    {
        lock (_gate)
        {
            if (_over)
                return;
            var elapsed = _clock.Elapsed;
            string bar = _limit is { } limit
                ? new string('█', (int)(BarWidth * Math.Min(1, elapsed / limit))).PadRight(BarWidth, '░')
                : "Searching";
            string found = _best is { } cost ? $"best cost {Words.Number(cost)}" : "no plan yet";
            Terminal.Error.Redraw($"{bar} {elapsed.TotalSeconds:0.0} s, {found}");
        }
    }
}

using System.Runtime.InteropServices;

namespace RailOps.Hosting;

/// <summary>
/// While it lives, the first Ctrl-C or SIGTERM asks the work to stop, and only a second ends the process.
/// </summary>
public sealed class Interruption : IDisposable
{
    // A launcher such as `dotnet run` or `timeout` may pass on a signal that this process has also had itself.
    private const long EchoMilliseconds = 500;

    private readonly CancellationTokenSource _stop = new();
    private readonly PosixSignalRegistration[] _signals;
    private long _firstSignal;

    public Interruption() => _signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];

    public CancellationToken Token => _stop.Token;

    public void Dispose()
    {
        foreach (var signal in _signals)
            signal.Dispose();
        _stop.Dispose();
    }

    private void Handle(PosixSignalContext signal)
    {
        long now = Environment.TickCount64;
        long first = Interlocked.CompareExchange(ref _firstSignal, now, 0);
        signal.Cancel = first == 0 || now - first < EchoMilliseconds;
        if (first == 0)
            _stop.Cancel();
    }
}

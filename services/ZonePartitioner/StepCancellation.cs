using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Planning;

namespace RailOps.ZonePartitioner;

/// <summary>The step in hand, and what ends it early.</summary>
internal sealed class StepCancellation : IDisposable
{
    /// <summary>How long it may go on once the process has been asked to stop.</summary>
    private static readonly TimeSpan ToFinish = TimeSpan.FromSeconds(3);

    private readonly CancellationTokenSource _stop = new(), _enough;
    private readonly Situation _situation;
    private readonly ControlSettings _settings;
    private bool _followed;

    public StepCancellation(Situation situation, ControlSettings settings)
    {
        _situation = situation;
        _settings = settings;
        _enough = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
    }

    /// <inheritdoc cref="StepAttempt.Stop"/>
    public CancellationToken Stop => _stop.Token;

    /// <inheritdoc cref="StepAttempt.Enough"/>
    public CancellationToken Enough => _enough.Token;

    public void Hear(SnapshotTaken taken)
    {
        if (taken.Situation > _situation.Snapshot.Situation)
            _ = _stop.CancelAsync();
        if (taken.Step <= _situation.Step || _followed || _settings.WorkLimit is not null)
            return;
        _followed = true;
        _enough.CancelAfter(TimeSpan.FromSeconds(_settings.ResponseSeconds));
    }

    public void Drain() => _stop.CancelAfter(ToFinish);

    public void Dispose()
    {
        _enough.Dispose();
        _stop.Dispose();
    }
}

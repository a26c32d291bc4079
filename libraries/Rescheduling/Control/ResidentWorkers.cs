using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// The idle workers of a session and its forks. Each holds a whole day as an event graph, which takes longer to lay
/// out than most jobs take, so it is handed from job to job and from step to step. Any thread may use this.
/// </summary>
internal sealed class ResidentWorkers
{
    private readonly List<RailwayWorker> _idle = [];
    private readonly Lock _lock = new();

    /// <summary>A worker for the instance, which the caller has to itself until it returns it.</summary>
    public RailwayWorker Take(Instance instance)
    {
        var idle = TakeIdle(instance);
        if (idle?.Schedule.Instance != instance)
            return new RailwayWorker(instance, idle);
        idle.Horizon = null;
        idle.KeepsUnits = false;
        idle.Schedule.ForgetJobs();
        return idle;
    }

    public void Return(RailwayWorker worker)
    {
        lock (_lock)
            _idle.Add(worker);
    }

    // Failing a worker that has this very instance, the one that was used last has the least to catch up on.
    private RailwayWorker? TakeIdle(Instance instance)
    {
        lock (_lock)
        {
            var idle = _idle.FindLast(worker => worker.Schedule.Instance == instance) ?? _idle.LastOrDefault();
            if (idle is not null)
                _idle.Remove(idle);
            return idle;
        }
    }
}

using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Exact;
using RailOps.Storage;

namespace RailOps.ZoneSolver;

/// <summary>
/// Solves a job from what the store holds and leaves the result there, so any worker can take any job, or take it
/// again.
/// </summary>
internal sealed partial class Worker(
    StepFolders folders, IStateStore store, WorkerSettings settings, TimeProvider time,
    IHostApplicationLifetime lifetime, ILogger<Worker> log) : IDisposable
{
    /// <summary>Kept back from the deadline for finishing, storing and answering.</summary>
    private static readonly TimeSpan ToAnswer = TimeSpan.FromMilliseconds(60);

    private static readonly Histogram<double> Durations = Telemetry.Durations("railops.job.duration");
    private static readonly Histogram<double> Waits = Telemetry.Durations("railops.job.wait");

    private readonly SemaphoreSlim _threads = new(settings.Threads);
    private long _published;
    private long _begun;

    private event Action<long>? Published;

    private event Action<long>? Begun;

    /// <summary>
    /// Gives up the jobs of a step that has its plan, and of earlier steps. They would only keep the next step's jobs
    /// waiting.
    /// </summary>
    public void GiveUp(long step)
    {
        Volatile.Write(ref _published, step);
        Published?.Invoke(step);
    }

    /// <summary>Has the jobs that last until a step begins answer with what they have.</summary>
    public void StepHasBegun(long step)
    {
        Volatile.Write(ref _begun, step);
        Begun?.Invoke(step);
    }

    /// <summary>
    /// Runs a job. Returns null if the job has expired, its step is over, or its leader has been replaced.
    /// </summary>
    public async Task<ZoneSolved?> SolveAsync(ZoneJob job, DateTime? sent, CancellationToken stopping)
    {
        await _threads.WaitAsync(stopping);

        // This source holds no timer. It is not disposed of, since news may still be on its way to it.
        var unwanted = new CancellationTokenSource();
        Published += Abandon;
        Begun += Finish;
        Finish(Volatile.Read(ref _begun));
        try
        {
            double waited = (time.GetUtcNow().UtcDateTime - sent)?.TotalSeconds ?? 0;
            Waits.Record(Math.Max(0, waited), new KeyValuePair<string, object?>("level", Queues.Of(job.Level)));
            var left = job.Deadline - ToAnswer - time.GetUtcNow();
            bool late = left <= TimeSpan.Zero || job.Step <= Volatile.Read(ref _published);
            if (late || job.FencingToken < await store.TokenAsync(Logs.Leader))
            {
                Dropped(job.Step, job.Zone);
                return null;
            }

            using var deadline = new CancellationTokenSource(left, time);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(
                deadline.Token, unwanted.Token, stopping, lifetime.ApplicationStopping);

            return await RunAsync(job, stop.Token);
        }
        finally
        {
            Published -= Abandon;
            Begun -= Finish;
            _threads.Release();
        }

        void Abandon(long step)
        {
            if (step >= job.Step)
                _ = unwanted.CancelAsync();
        }

        void Finish(long step)
        {
            if (job.EndsWhenStepBegins)
                Abandon(step);
        }
    }

    public void Dispose() => _threads.Dispose();

    private async Task<ZoneSolved> RunAsync(ZoneJob job, CancellationToken stop)
    {
        using var activity = Telemetry.Start("solve zone")?.SetTag("railops.zone", job.Zone)
            .SetTag("railops.level", job.Level.ToString());
        Solving(job.Step, job.Zone, job.Level);
        long started = Stopwatch.GetTimestamp();
        var folder = await folders.OpenAsync(job.Folder);
        bool[] stations = job.Zone == ZoneJob.WholeRailway
            ? [.. folder.Situation.Day.Railway.Stations.Select(_ => true)]
            : [.. (await folder.ZonesAsync()).Zones.Select(zone => zone == job.Zone)];
        int horizon = (int)(job.Horizon - folder.Situation.Day.Origin).TotalSeconds;
        var level = job.Level == ZoneLevel.Macro ? Level.Macro : Level.Meso;
        var task = new ZoneTask(stations, level, horizon, job.Work, job.Number);

        string result = $"job-{job.Number}";
        var session = folder.Fork();
        session.Best = await folder.GetStartAsync(job.Start);

        // A search may take seconds, which is too long for a thread of the pool or of the bus.
        var found = await Task.Factory.StartNew(
            () => session.Search(task, stop), CancellationToken.None, TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        await folder.PutEditsAsync(result, found, session.Best);
        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Durations.Record(seconds, new("zone", job.Zone), new("level", Queues.Of(job.Level)));
        return new ZoneSolved(result);
    }

    [LoggerMessage(LogLevel.Debug, "Step {Step}: solving zone {Zone} at the {Level} level")]
    private partial void Solving(long step, int zone, ZoneLevel level);

    [LoggerMessage(
        LogLevel.Debug, "Step {Step}: dropped the job for zone {Zone}, which is too late or from an earlier leader")]
    private partial void Dropped(long step, int zone);
}

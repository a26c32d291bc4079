using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Rescheduling.Meso;

namespace RailOps.ZonePartitioner;

/// <summary>Sends the jobs of one search to the workers, and gathers the results that come in time.</summary>
/// <param name="horizon">In seconds of the operating day.</param>
internal sealed class ZoneJobs(
    StepAttempt attempt, StepFolder folder, int horizon, Messenger messenger, StepMetrics metrics, TimeProvider time)
{
    /// <summary>Where a zone gets both levels, the meso level is left this share of the time.</summary>
    private const double MesoShareOfTime = 0.2;

    private int _rounds;
    private int _lastNumber;
    private int _sent;
    private int _answered;

    public int Sent => _sent;

    public int Answered => _answered;

    /// <summary>Has every zone solved from the same plan, side by side.</summary>
    public async Task<Candidate[]> SolveAsync(Candidate start, List<ZoneShare> shares, DateTimeOffset deadline)
    {
        string name = $"start-{++_rounds}";
        await folder.PutAsync(name, start);
        List<Task<string?>> solving = [];
        foreach (var share in shares)
        {
            // Each zone has a number for each level, which also tells the jobs' random draws apart.
            _lastNumber += 2;
            solving.Add(SolveAsync(share, name, _lastNumber, deadline));
        }

        string?[] results = await Task.WhenAll(solving);
        return await Task.WhenAll(results.OfType<string>().Select(folder.GetAsync));
    }

    // This is the bi-level heuristic: the meso level goes on from the cuts and turns that the macro level chose.
    private async Task<string?> SolveAsync(ZoneShare share, string start, int number, DateTimeOffset deadline)
    {
        var job = new ZoneJob
        {
            Step = attempt.StepToPlan,
            Zone = share.Zone,
            Level = ZoneLevel.Macro,
            FencingToken = attempt.Token,
            Deadline = share.Meso > 0 ? deadline - ((deadline - time.GetUtcNow()) * MesoShareOfTime) : deadline,
            Horizon = attempt.Situation.Day.Instant(horizon).ToDateTimeOffset(),
            Work = share.Macro,
            Number = number,
            Folder = folder.Key,
            Start = start,
        };
        string? macro = await AskAsync(job);
        string? meso = await AskAsync(job with
        {
            Level = ZoneLevel.Meso,
            Deadline = deadline,
            Work = share.Meso,
            Number = number + 1,
            Start = macro ?? start,
        });
        return meso ?? macro;
    }

    // The result is the name of the job's plan in the folder. It is null if the job has no work, or if no answer came.
    private async Task<string?> AskAsync(ZoneJob job)
    {
        if (job.Work == 0)
            return null;
        Interlocked.Increment(ref _sent);
        var patience = job.Deadline - time.GetUtcNow();
        var solved = await messenger.AskAsync<ZoneJob, ZoneSolved>(Queues.Of(job.Level), job, patience, attempt.Enough);
        metrics.Sent(job.Level, lost: solved is null && !attempt.Enough.IsCancellationRequested);
        if (solved is not null)
            Interlocked.Increment(ref _answered);
        return solved?.Result;
    }
}

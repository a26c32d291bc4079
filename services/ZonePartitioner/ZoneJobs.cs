using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Meso;

namespace RailOps.ZonePartitioner;

/// <summary>What the jobs of every search are sent with.</summary>
internal sealed record JobChannel(
    Messenger Messenger, ControlSettings Settings, StepMetrics Metrics, TimeProvider Time);

/// <summary>Sends the jobs of one search to the workers, and merges the edits that come back in time.</summary>
internal sealed class ZoneJobs(JobChannel channel, StepAttempt attempt, StepFolder folder, Partition partition)
{
    /// <summary>Where a zone gets both levels, the meso level is left this share of the time.</summary>
    private const double MesoShareOfTime = 0.2;

    /// <summary>A job that takes this many times as long as its work should is taken for lost.</summary>
    private static readonly TimeSpan PatiencePerUnit = TimeSpan.FromMilliseconds(6);

    private static readonly TimeSpan PatiencePerRound = TimeSpan.FromMilliseconds(500);

    private int _rounds;
    private int _lastNumber;
    private int _sent;
    private int _answered;

    public StepAttempt Attempt => attempt;

    public int Sent => _sent;

    public int Answered => _answered;

    public Partition Partition => partition;

    /// <summary>Has every share solved from the session's plan, side by side. Returns what that has gained.</summary>
    /// <param name="horizon">In seconds of the operating day.</param>
    public async Task<double> RunRoundAsync(PlanningSession session, IReadOnlyList<ZoneShare> shares, int horizon)
    {
        if (_rounds == 0)
            await folder.ShareAsync(partition.Map, attempt.TimeLeft(channel.Settings));
        using var span = Telemetry.Start("iterate")?.SetTag("railops.iteration", _rounds + 1);
        channel.Metrics.Needed(shares.Where(share => !share.IsSpare));
        var deadline = channel.Time.GetUtcNow() + Patience(shares.Sum(share => share.Macro + share.Meso));
        var start = new NamedPlan($"start-{++_rounds}", session.Best);
        await folder.PutStartAsync(start.Name, start.Plan);
        var found = await Task.WhenAll(shares.Select(share => SolveAsync(share, start, horizon, deadline)));

        using var merging = Telemetry.Start("merge zones");
        double before = session.Cost;
        session.Merge(found.OfType<Candidate>(), attempt.Stop);
        return before - session.Cost;
    }

    private TimeSpan Patience(long work)
    {
        var left = attempt.TimeLeft(channel.Settings);
        var expected = PatiencePerRound + (PatiencePerUnit * work);
        return channel.Settings.WorkLimit is null && expected < left ? expected : left;
    }

    // This is the bi-level heuristic: the meso level goes on from the cuts and turns that the macro level chose.
    private async Task<Candidate?> SolveAsync(ZoneShare share, NamedPlan start, int horizon, DateTimeOffset deadline)
    {
        // Each share has a number for each level, which also tells the jobs' random draws apart.
        _lastNumber += 2;
        var timeLeft = deadline - channel.Time.GetUtcNow();
        var macroJob = new ZoneJob
        {
            Step = attempt.StepToPlan,
            Zone = share.Zone,
            Level = ZoneLevel.Macro,
            FencingToken = attempt.Token,
            Deadline = share.Meso > 0 ? deadline - (timeLeft * MesoShareOfTime) : deadline,
            EndsWhenStepBegins = attempt.IsBetweenSteps && channel.Settings.WorkLimit is null,
            Horizon = attempt.Situation.Day.Instant(horizon).ToDateTimeOffset(),
            Work = share.Macro,
            Number = _lastNumber,
            Folder = folder.Key,
            Start = start.Name,
        };
        var macro = await AskAsync(macroJob, start.Plan);
        if (share.Meso == 0)
            return macro;
        if (macro is not null)
        {
            start = new NamedPlan($"after-{macroJob.Number}", macro);
            await folder.PutStartAsync(start.Name, start.Plan);
        }

        var mesoJob = macroJob with
        {
            Level = ZoneLevel.Meso,
            Deadline = deadline,
            Work = share.Meso,
            Number = macroJob.Number + 1,
            Start = start.Name,
        };
        return await AskAsync(mesoJob, start.Plan) ?? macro;
    }

    // The result is null if the job has no work, or if no answer came.
    private async Task<Candidate?> AskAsync(ZoneJob job, Candidate start)
    {
        if (job.Work == 0)
            return null;
        Interlocked.Increment(ref _sent);
        var patience = job.Deadline - channel.Time.GetUtcNow();
        var solved = await channel.Messenger.AskAsync<ZoneJob, ZoneSolved>(
            Queues.Of(job.Level), job, patience, attempt.Enough);
        channel.Metrics.Sent(job.Level, lost: solved is null && !attempt.Enough.IsCancellationRequested);
        if (solved is null)
            return null;
        Interlocked.Increment(ref _answered);
        return await folder.GetEditedAsync(solved.Result, start);
    }

    private sealed record NamedPlan(string Name, Candidate Plan);
}

using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Meso;

namespace RailOps.ZonePartitioner;

/// <summary>
/// The distributed optimisation of Cavone and others (2022, section IV). In each iteration every zone is solved from the same plan,
/// and the results are merged one at a time. A job that is not answered in time is simply left out.
/// </summary>
internal sealed class Iterations(
    Attempt attempt, StepFolder folder, Partition partition, StepFigures figures, Messenger messenger, ControlSettings settings,
    StepMetrics metrics,
    TimeProvider time)
{
    /// <summary>An iteration is worth another only if it gained, and what is left to gain lies deeper.</summary>
    private const double Growth = 1.5;

    /// <summary>The cuts and turns that answer a disruption are dear to take back, so those steps start with more work.</summary>
    private const double FormativeFactor = 3;

    /// <summary>A job that takes this many times as long as its work should is taken for lost.</summary>
    private static readonly TimeSpan PatiencePerUnit = TimeSpan.FromMilliseconds(6);

    private static readonly TimeSpan PatiencePerIteration = TimeSpan.FromMilliseconds(500);

    private readonly ControlStep _problem = folder.Problem;
    private int _numbered;

    public async Task<Candidate> RunAsync(StepBrief brief, Candidate plan)
    {
        double work = settings.IterationWork ?? (settings.Method == Method.Milp ? 2_000 : 40);
        work *= attempt.IsFormative ? FormativeFactor : 1;
        double workLeft = settings.WorkLimit ?? double.MaxValue;
        var took = TimeSpan.Zero;
        while (!attempt.Stop.IsCancellationRequested)
        {
            var (started, left) = (attempt.Clock.Elapsed, attempt.TimeLeft(settings));
            double fitting = settings.WorkLimit is null && took > left ? work * (left / took) : Math.Min(work, workLeft);
            double[] load = _problem.Load(plan, attempt.Situation.Day.Seconds(figures.Horizon));
            var jobs = JobShares.Of(load, partition, fitting, _problem.HasEmptyRuns);
            figures.Stop = figures.Iterations >= settings.MostIterations ? "iterations"
                : left <= TimeSpan.Zero || (figures.Iterations > 0 && fitting < work / 4) ? settings.WorkLimit is null ? "time" : "work"
                : jobs.Count == 0 ? "nothing to decide"
                : "";
            if (figures.Stop != "")
                break;

            if (figures.Iterations++ == 0)
                await folder.ShareAsync(brief, partition.Map, left);
            var patience = settings.WorkLimit is null ? PatiencePerIteration + (PatiencePerUnit * fitting) : left;
            var merged = await IterateAsync(plan, jobs, time.GetUtcNow() + (patience < left ? patience : left));
            double before = _problem.OpenCost(plan), gain = ControlStep.Gain(plan, merged);
            (plan, figures.Gain, workLeft) = (merged, figures.Gain + gain, workLeft - fitting);
            (work, took) = (fitting * Growth, (attempt.Clock.Elapsed - started) * Growth);
            if (gain <= settings.LeastImprovement * before)
            {
                figures.Stop = "improvement";
                break;
            }
        }

        return plan;
    }

    private async Task<Candidate> IterateAsync(Candidate start, List<ZoneShare> shares, DateTimeOffset deadline)
    {
        using var activity = Telemetry.Start("iterate")?.SetTag("railops.iteration", figures.Iterations);
        string name = $"start-{figures.Iterations}";
        await folder.PutAsync(name, start);
        var results = await Task.WhenAll([.. shares.Select(share => SolveAsync(share, name, _numbered += 2, deadline))]);
        figures.Jobs += results.Sum(result => result.Sent);
        figures.JobsAnswered += results.Sum(result => result.Answered);
        var solved = await Task.WhenAll(results.Select(result => result.Name).OfType<string>().Select(folder.GetAsync));
        return solved.Length == 0 ? start : Telemetry.InSpan("merge zones", () => _problem.Merge(start, solved, attempt.Stop));
    }

    // The bi-level heuristic: in a disrupted zone the meso level goes on from the cuts and turns that the macro level chose.
    private async Task<(string? Name, int Sent, int Answered)> SolveAsync(
        ZoneShare share, string start, int number, DateTimeOffset deadline)
    {
        var forMeso = share.Meso > 0 ? (deadline - time.GetUtcNow()) / 5 : TimeSpan.Zero;
        var macro = share.Macro > 0 ? await AskAsync(ZoneLevel.Macro, share.Macro, start, number, deadline - forMeso) : null;
        var meso = share.Meso > 0 ? await AskAsync(ZoneLevel.Meso, share.Meso, macro?.Result ?? start, number + 1, deadline) : null;
        return ((meso ?? macro)?.Result, Math.Sign(share.Macro) + Math.Sign(share.Meso), (macro is null ? 0 : 1) + (meso is null ? 0 : 1));

        async Task<ZoneSolved?> AskAsync(ZoneLevel level, long work, string from, int number, DateTimeOffset deadline)
        {
            var job = new ZoneJob
            {
                Step = attempt.Situation.Step,
                Zone = share.Zone,
                Level = level,
                FencingToken = attempt.Token,
                Deadline = deadline,
                Horizon = figures.Horizon.ToDateTimeOffset(),
                Work = work,
                Number = number,
                Folder = folder.Key,
                Start = from,
            };
            var solved = await messenger.AskAsync<ZoneJob, ZoneSolved>(Queues.Of(level), job, deadline - time.GetUtcNow(), attempt.Enough);
            metrics.Sent(level, lost: solved is null && !attempt.Enough.IsCancellationRequested);
            return solved;
        }
    }
}

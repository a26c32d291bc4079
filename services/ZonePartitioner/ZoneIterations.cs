using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;

namespace RailOps.ZonePartitioner;

/// <summary>
/// The distributed optimisation of Cavone and others (2022, section IV). In each iteration workers solve every zone
/// from the same plan, and their results are merged one at a time. A job that is not answered in time is left out.
/// </summary>
internal sealed class ZoneIterations(
    Messenger messenger, ControlSettings settings, StepMetrics metrics, TimeProvider time)
{
    /// <summary>An iteration is worth another only if it gained, and what is left to gain lies deeper.</summary>
    private const double Growth = 1.5;

    /// <summary>The cuts that answer a disruption are dear to take back, so its first steps get more work.</summary>
    private const double EarlyFactor = 3;

    private const int SearchWork = 40, MilpWork = 2_000;

    /// <summary>A job that takes this many times as long as its work should is taken for lost.</summary>
    private static readonly TimeSpan PatiencePerUnit = TimeSpan.FromMilliseconds(6);

    private static readonly TimeSpan PatiencePerIteration = TimeSpan.FromMilliseconds(500);

    /// <summary>Improves the session's plan, and says what that took.</summary>
    public async Task<StepFigures> RunAsync(
        StepAttempt attempt, StepFolder folder, PlanningSession session, Partition partition)
    {
        var figures = new StepFigures();
        int horizon = attempt.Horizon(settings);
        var jobs = new ZoneJobs(attempt, folder, horizon, messenger, metrics, time);
        double work = settings.IterationWork ?? (settings.Method == Method.Milp ? MilpWork : SearchWork);
        work *= attempt.IsEarlyInDisruption ? EarlyFactor : 1;
        double workLeft = settings.WorkLimit ?? double.MaxValue;
        var expected = TimeSpan.Zero;
        while (!attempt.Stop.IsCancellationRequested && figures.Stop == "")
        {
            var started = attempt.Clock.Elapsed;
            var left = attempt.TimeLeft(settings);
            bool isPressed = settings.WorkLimit is null && expected > left;
            double fitting = isPressed ? work * (left / expected) : Math.Min(work, workLeft);
            double[] decisions = OpenDecisions.ByStation(session.Instance, session.Best, horizon);
            var shares = JobShares.Of(decisions, partition, fitting, session.Instance.Prepared.EmptyRuns is not []);
            bool isSpent = left <= TimeSpan.Zero || (figures.Iterations > 0 && fitting < work / 4);
            figures.Stop = WhyStop(figures.Iterations, isSpent, shares.Count);
            if (figures.Stop != "")
                break;

            if (figures.Iterations++ == 0)
                await folder.ShareAsync(partition.Map, left);
            var patience = settings.WorkLimit is null ? PatiencePerIteration + (PatiencePerUnit * fitting) : left;
            double openCost = session.OpenCost;
            double gain = await IterateAsync(shares, time.GetUtcNow() + (patience < left ? patience : left));
            figures.Gain += gain;
            figures.Stop = gain <= settings.LeastImprovement * openCost ? "improvement" : "";
            workLeft -= fitting;
            work = fitting * Growth;
            expected = (attempt.Clock.Elapsed - started) * Growth;
        }

        figures.Jobs = jobs.Sent;
        figures.JobsAnswered = jobs.Answered;
        return figures;

        async Task<double> IterateAsync(List<ZoneShare> shares, DateTimeOffset deadline)
        {
            using var iterating = Telemetry.Start("iterate")?.SetTag("railops.iteration", figures.Iterations);
            double before = session.Cost;
            var found = await jobs.SolveAsync(session.Best, shares, deadline);
            using var merging = Telemetry.Start("merge zones");
            if (found.Length > 0)
                session.Merge(found, attempt.Stop);
            return before - session.Cost;
        }
    }

    // The reason is empty if there is to be another iteration.
    private string WhyStop(int iterations, bool isSpent, int zonesWithWork)
    {
        if (iterations >= settings.MostIterations)
            return "iterations";
        if (isSpent)
            return settings.WorkLimit is null ? "time" : "work";
        return zonesWithWork == 0 ? "nothing to decide" : "";
    }
}

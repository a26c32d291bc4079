using RailOps.Contracts;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;

namespace RailOps.ZonePartitioner;

/// <summary>
/// The distributed optimisation of Cavone and others (2022, section IV). In each iteration workers solve every zone
/// from the same plan, and their results are merged one at a time. A job that is not answered in time is left out.
/// </summary>
internal sealed class ZoneIterations(WorkerCount workers, ControlSettings settings)
{
    /// <summary>An iteration is worth another only if it gained, and what is left to gain lies deeper.</summary>
    private const double Growth = 1.5;

    /// <summary>The cuts that answer a disruption are dear to take back, so its first steps get more work.</summary>
    private const double EarlyFactor = 3;

    private const int SearchWork = 40, MilpWork = 2_000;

    /// <summary>With less time than this, a job would hardly have begun when it had to answer.</summary>
    private static readonly TimeSpan ShortestIteration = TimeSpan.FromMilliseconds(120);

    /// <summary>Improves the session's plan, and says what that took.</summary>
    public async Task<StepFigures> RunAsync(ZoneJobs jobs, PlanningSession session)
    {
        var attempt = jobs.Attempt;
        var partition = jobs.Partition;
        var figures = new StepFigures();
        int horizon = attempt.Horizon(settings);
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
            var shares = JobShares.Of(decisions, partition, fitting, session.Instance.Prepared.HasWrittenPaths);
            bool isSpent = left < ShortestIteration || (figures.Iterations > 0 && fitting < work / 4);
            figures.Stop = WhyStop(figures.Iterations, isSpent, shares.Count);
            if (figures.Stop != "")
                break;

            figures.Iterations++;
            double openCost = session.OpenCost;
            double gain = await jobs.RunRoundAsync(session, WithCopies(shares), horizon);
            figures.Gain += gain;
            figures.Stop = gain <= settings.LeastImprovement * openCost ? "improvement" : "";
            workLeft -= fitting;
            work = fitting * Growth;
            expected = (attempt.Clock.Elapsed - started) * Growth;
        }

        figures.Jobs = jobs.Sent;
        figures.JobsAnswered = jobs.Answered;
        return figures;
    }

    // Workers that would get no zone search the hardest one too, with other random draws. The exact models draw none.
    private List<ZoneShare> WithCopies(List<ZoneShare> shares)
    {
        int spare = settings.Method == Method.Milp ? 0 : Math.Max(0, workers.SideBySide - shares.Count);
        return [.. shares, .. Enumerable.Repeat(shares[0] with { IsSpare = true }, spare)];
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

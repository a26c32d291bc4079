using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Planning;
using RailOps.Rescheduling.Control;

namespace RailOps.ZonePartitioner;

/// <summary>
/// Has several workers search the whole railway from the same plan, each with its own random draws, and takes from each
/// result the parts in which it is cheapest. The search goes in rounds, so that all go on from the best of the last.
/// </summary>
internal sealed class WholeSearch(WorkerCount workers, ControlSettings settings)
{
    /// <summary>
    /// A small railway is searched through in fewer units than the settings allow: one for so many calls.
    /// </summary>
    private const int CallsPerUnit = 20;

    /// <summary>
    /// A job restarts only once it has stalled, so a shorter round would never leave the plan's cuts.
    /// </summary>
    private const int ShortestRound = 600;

    /// <param name="nextStep">Says that the next step has begun.</param>
    public async Task RunAsync(ZoneJobs jobs, PlanningSession session, CancellationToken nextStep)
    {
        using var span = Telemetry.Start("search whole railway");
        int searches = workers.SideBySide;
        long work = Math.Min(settings.WorkBetweenSteps, 1 + (session.Instance.Rows.Length / CallsPerUnit));
        long rounds = searches == 1 ? 1 : Math.Max(1, work / ShortestRound);
        var share = new ZoneShare(ZoneJob.WholeRailway, Macro: work / rounds, Meso: 0) { IsSpare = true };
        for (int round = 0; round < rounds && !nextStep.IsCancellationRequested; round++)
            await jobs.RunRoundAsync(session, [.. Enumerable.Repeat(share, searches)], ServiceTime.MaxValue.Seconds);
    }
}

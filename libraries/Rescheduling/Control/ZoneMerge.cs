using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>Carries what one worker changed over to a plan that others may have changed since.</summary>
internal static class ZoneMerge
{
    private const long Work = 100 * Budget.StepsPerUnit;

    /// <summary>The plan itself if nothing of the change makes it cheaper.</summary>
    public static Candidate Into(Schedule schedule, Candidate plan, Candidate start, Candidate solved, CancellationToken stop)
    {
        var (own, donor) = (plan, solved with { Draft = Rebased(plan.Draft, start.Draft, solved.Draft) });

        // Starting from the cheaper leaves the fewest parts to carry, and a change too large to carry at all is not lost.
        if (plan == start && solved.Estimate < start.Estimate)
            (own, donor) = (donor, own);
        if (!schedule.Build(own.Draft, Rule.Reference, 0, stop))
            return plan;
        new Crossover(schedule, schedule.Snapshot(), donor).Run(Work);
        return schedule.Search.Cost < plan.Estimate ? schedule.Snapshot() : plan;
    }

    private static Draft Rebased(Draft plan, Draft start, Draft solved)
    {
        if (plan == start)
            return solved;
        var rebased = plan.Copy();
        foreach (int row in start.ChangedRows().Union(solved.ChangedRows()))
        {
            var (now, was, wanted) = (plan[row], start[row], solved[row]);
            if (wanted == was)
                continue;
            if (!IsLinkedAlike(was, wanted))
                rebased[row] = wanted;
            else if (IsLinkedAlike(was, now))
                rebased[row] = Combined(now, was, wanted);
        }

        return rebased;
    }

    private static bool IsLinkedAlike(DraftCall one, DraftCall other) =>
        one.Arrives == other.Arrives && one.Departs == other.Departs && one.Link == other.Link;

    // Times only tell the repair who goes first.
    private static DraftCall Combined(DraftCall now, DraftCall was, DraftCall wanted) => new(
        wanted.Arrival == was.Arrival ? now.Arrival : wanted.Arrival,
        wanted.Departure == was.Departure ? now.Departure : wanted.Departure,
        wanted.Platform == was.Platform ? now.Platform : wanted.Platform,
        wanted.Track == was.Track ? now.Track : wanted.Track,
        wanted.Skip == was.Skip ? now.Skip : wanted.Skip,
        now.Link);
}

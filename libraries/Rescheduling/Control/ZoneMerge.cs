using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// Carries what the workers changed over to the plan that they all started from, one worker at a time. A part of a
/// change is kept only if the whole plan is then without conflict, and cheaper.
/// </summary>
internal static class ZoneMerge
{
    public const long Work = 100 * Budget.StepsPerUnit;

    public static Candidate Of(
        Schedule schedule, Candidate start, IEnumerable<Candidate> solved, CancellationToken stop)
    {
        // The best result comes first and whole, since a change of cuts can be too large to carry over in parts.
        List<Candidate> results = [.. solved.Append(start).OrderBy(result => result.Estimate)];
        if (!schedule.Build(results[0].Draft, Rule.FollowGuide, 0, stop))
            return start;
        var plan = schedule.Snapshot();
        foreach (var result in results.Skip(1).OrderBy(result => result != start)
            .TakeWhile(_ => !stop.IsCancellationRequested))
        {
            var donor = result == start
                ? start
                : result with { Draft = Rebased(plan.Draft, start.Draft, result.Draft) };
            new Crossover(schedule, plan, donor).Run(Work);
            if (schedule.Search.Cost < plan.Estimate)
                plan = schedule.Snapshot();
        }

        return plan.Estimate < start.Estimate ? plan : start;
    }

    // The links of two results may claim the same unit, so the donor has all of the plan's or all of the result's.
    private static Draft Rebased(Draft plan, Draft start, Draft solved)
    {
        var rebased = plan.Copy();
        bool relinks = start.RowsThatDiffer(solved).Exists(row => !IsLinkedAlike(start[row], solved[row]));
        foreach (var row in plan.RowsThatDiffer(solved))
        {
            var now = plan[row];
            var was = start[row];
            var wanted = solved[row];
            if (IsLinkedAlike(now, wanted))
                rebased[row] = IsLinkedAlike(was, now) ? Combined(now, was, wanted) : now;
            else if (relinks)
                rebased[row] = wanted;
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
        now.Link)
    {
        AddsStop = wanted.AddsStop == was.AddsStop ? now.AddsStop : wanted.AddsStop,
        RunsAlone = wanted.RunsAlone == was.RunsAlone ? now.RunsAlone : wanted.RunsAlone,
        RouteIn = wanted.RouteIn == was.RouteIn ? now.RouteIn : wanted.RouteIn,
        RouteOut = wanted.RouteOut == was.RouteOut ? now.RouteOut : wanted.RouteOut,
    };
}

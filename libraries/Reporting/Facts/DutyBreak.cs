using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>A duty's break. The rules ask only for a wait, and this is what the person is told of that.</summary>
/// <param name="Place">That of the step before which it is taken.</param>
/// <param name="Stretch">The longer of the times before and after the wait that it is taken in.</param>
public sealed record DutyBreak(int Place, int Start, int End, int Stretch);

/// <summary>Chooses which wait of a duty is its break, and how much of that wait.</summary>
internal sealed class BreakChoice(Duty duty, DutyAllowance allowance, CrewRules rules, Day day)
{
    private bool IsStandBy => duty.Parts is [];

    /// <summary>
    /// It is null if the duty is too short to have one, or no wait will do. Of the waits that leave no stretch too
    /// long, it is the planned break, or else the longest.
    /// </summary>
    /// <param name="planned">The call at which the planned duty leaves a train for its break, or none.</param>
    public DutyBreak? In(TimedStep[] steps, CallIndex planned)
    {
        int start = duty.Start.Seconds;
        int end = steps is [.., var last] ? last.Arrives : start;
        if (Math.Max(end, duty.End.Seconds) - start <= allowance.LongestStretch)
            return null;
        bool isNeeded = end - start > allowance.LongestStretch;
        var waits =
            from place in Enumerable.Range(0, steps.Length)
            let free = place == 0 ? start : steps[place - 1].Arrives
            let next = steps[place]
            where next.Leaves - free >= Math.Max(1, rules.BreakTime) && allowance.MayRestAt(next.From)

            // Nobody would call these waits the break, so they are only if the duty needs them to be.
            let isOdd = place == 0 || IsStandBy || day.IsSameTrain(steps[place - 1], next)
            where isNeeded || !isOdd
            let stretch = Math.Max(free - start, end - next.Leaves)
            let isPlanned = place > 0 && !steps[place - 1].IsTaxi && day.OwnRow(steps[place - 1].Leg.Next) == planned
            orderby Math.Max(stretch, allowance.LongestStretch), place == 0, isOdd, isPlanned descending,
                next.Leaves - free descending
            select Within(new DutyBreak(place, free, next.Leaves, stretch), next, end);
        return waits.FirstOrDefault();
    }

    // A break leaves the time to get to the next train, as far as the rules let it. The hours for which a person is on
    // call, or waits for a first train, are no break, so it takes only as much of them as it must.
    private DutyBreak Within(DutyBreak wait, TimedStep next, int lastArrival)
    {
        bool isOnCall = IsStandBy || wait.Place == 0;
        int latestStart = Math.Max(wait.Start, duty.Start.Seconds + allowance.LongestStretch);
        int earliestEnd = Math.Max(wait.Start + rules.BreakTime, lastArrival - allowance.LongestStretch);
        int end = wait.End - (next.IsTaxi ? 0 : rules.ChangeTime);
        if (isOnCall)
            end = Math.Min(end, latestStart + rules.BreakTime);
        end = Math.Min(wait.End, Math.Max(end, earliestEnd));
        int start = isOnCall ? Math.Clamp(end - rules.BreakTime, wait.Start, latestStart) : wait.Start;
        return wait with { Start = start, End = end };
    }
}

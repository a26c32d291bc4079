using RailOps.Contracts;
using RailOps.Operations;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>Enters delays, and logs those that people give.</summary>
internal static class DelayEntries
{
    /// <param name="awaited">A person has changed something, and is waiting to see what follows from it.</param>
    public static Refusal? Take(DelayReport report, Act act, Fleet fleet, bool fromFeed, ref bool awaited)
    {
        if (fleet.Intake.Take(report, act.Now, act.JournalEntry, out var changed) is { } refusal)
            return refusal;
        if (changed is null)
        {
            return act.ChangedNothing(
                report.Seconds == 0 ? "there is no such delay to withdraw" : "that delay has already been entered");
        }

        if (fromFeed)
            return null;
        awaited = true;
        return act.Did(DelayWords.Entry(changed, fleet.Day.Railway));
    }
}

using RailOps.Contracts;
using RailOps.StateTracker;
using RailOps.Tests.Live;

namespace RailOps.Tests.Room;

internal static class Feedless
{
    /// <summary>
    /// Moves the clock in a person's batch, so that the feed stays silent and trains are assumed to follow the plan.
    /// </summary>
    public static async Task<PublishedPlan> StepWithoutFeed(this Rig rig, string now, ReportBatch? batch = null)
    {
        var signed = new ReportBatch(batch ?? new()) { Author = "desk 1", Clock = Rig.At(now), Urgent = true };
        Assert.Empty((await rig.Part<Tracker>().ReportAsync([signed], fromFeed: false))[0].Refusals);
        return await rig.Plan();
    }
}

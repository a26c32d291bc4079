using System.Collections.Concurrent;
using MassTransit;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Storage;
using RailOps.Tests.Room;
using static RailOps.Tests.Live.CrewedLine;

namespace RailOps.Tests.Live;

/// <summary>The solver's duties are always lawful, so here they are spoilt on their way to the checker.</summary>
public sealed class RefusedDutyTests
{
    private const string Alarm = "No duties were found for this plan";

    [Fact]
    public async Task A_step_whose_duties_are_refused_plans_the_trains_alone_with_an_alarm_and_keeps_the_advice()
    {
        await using var room = await RoomRig.WithCrews(WithStandBy, "7:50");
        var before = await room.Decide("crews/absences", new { absence = new { duty = Second } });
        var spoiler = new Spoiler(room.Rig.Part<Archive>());
        var blockade = new { type = "blockade", from = "B", to = "C", until = "8:15" };

        PublishedPlan plan;
        using (room.Rig.Part<IBus>().ConnectConsumeMessageObserver(spoiler))
            plan = await room.Decide("disruptions", new { disruption = blockade });

        // The fault may be a worker's, so the step is first taken again without their search.
        Assert.Equal(["searched, with crews", "repaired, with crews", "repaired, trains alone"], spoiler.Proposals);
        Assert.Equal(before.Summary.Version + 1, plan.Summary.Version);
        Assert.True(plan.Summary.Crews.Unchecked);
        Assert.EndsWith(" 8:15", Rig.Calls(plan, "up1")![1]);
        Assert.Equal((0, 0), (plan.Summary.CancelledLegs, plan.Summary.Stranded.Count));
        Assert.Equal(before.Duties, plan.Duties);
        Assert.Equal(before.Summary.Actions, plan.Summary.Actions.Where(action => action.Duty != ""));
        Assert.Contains(await room.Alarms(), alarm => alarm.Contains(Alarm));

        var next = await room.RunUntil("7:51");
        Assert.Equal((false, "up3 down3"), (next.Summary.Crews.Unchecked, Works(next, Spare)));
        Assert.DoesNotContain(await room.Alarms(), alarm => alarm.Contains(Alarm));
    }

    /// <summary>Takes the changed duties out of each proposal, which leaves a missing driver on a train.</summary>
    private sealed class Spoiler(Archive archive) : IConsumeMessageObserver<PlanProposed>
    {
        private readonly ConcurrentQueue<string> _proposals = [];

        /// <summary>One that is sent again, for want of a quick answer, counts once.</summary>
        public IEnumerable<string> Proposals => _proposals.Distinct();

        public async Task PreConsume(ConsumeContext<PlanProposed> context)
        {
            var plan = await archive.GetAsync<StoredPlan>(context.Message.Key);
            bool isOfTrainsAlone = plan.Summary.Crews.Unchecked;
            string made = plan.Summary.Figures.Jobs > 0 ? "searched" : "repaired";
            _proposals.Enqueue($"{made}, {(isOfTrainsAlone ? "trains alone" : "with crews")}");
            if (isOfTrainsAlone)
                return;
            plan.Duties.Clear();
            await archive.PutAsync(context.Message.Key, plan, null);
        }

        public Task PostConsume(ConsumeContext<PlanProposed> context) => Task.CompletedTask;

        public Task ConsumeFault(ConsumeContext<PlanProposed> context, Exception exception) => Task.CompletedTask;
    }
}

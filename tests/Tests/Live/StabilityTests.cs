using RailOps.Contracts;
using RailOps.Tests.Solving;
using static RailOps.Tests.Live.Rig;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Live;

public class StabilityTests
{
    [Fact]
    public async Task With_unchanged_inputs_no_decision_changes()
    {
        await using var rig =
            await Start(Solver.Sample, "Control:StepSeconds=1", "Control:ChangeGain=0", "Control:WorkLimit=5");
        var first = await rig.Step("7:50:01", Blocked("ash", "mar", "10:00"));
        Assert.Contains(first.Summary.Actions, action => action.Kind == Kind.Turn);

        for (int second = 2; second < 8; second++)
        {
            var next = (await rig.Step($"7:50:0{second}")).Summary;
            Assert.Equal(first.Summary.Actions.Select(action => action.Id), next.Actions.Select(action => action.Id));
            Assert.Equal((0, 0), (next.Difference.Announced.Count, next.Difference.Withdrawn.Count));
        }
    }

    [Theory]
    [InlineData(600, true)]
    [InlineData(1e6, false)]
    public async Task A_turn_is_made_only_for_its_minimum_gain(double gain, bool turns)
    {
        await using var rig = await Start(null, $"Control:TurnGain={gain}");
        var plan = await rig.Step("7:51", Blocked("B", "C", "12:00"));

        Assert.Equal(turns, plan.Turns.Count > 0);
    }

    [Theory]
    [InlineData(300, 180, 120)]
    [InlineData(600, 420, 240)]
    public async Task New_decisions_get_their_notice(int turn, int platform, int order)
    {
        // Several late trains make sure that some orders change.
        var late = Solver.Sample.Trains
            .Where(train =>
                train.Calls[0].Departure >= ServiceTime.At(8, 10) && train.Calls[0].Departure < ServiceTime.At(8, 50))
            .Where((_, place) => place % 3 == 0)
            .Select(train => new Delay(DelayKind.LateDeparture, train.Id, train.Calls[0].Station, 720));
        var scenario = Solver.Ask("morning").Scenario with { Delays = [.. late] };
        string[] settings = turn == 300 ? [] :
            [
                $"Control:TurnNoticeSeconds={turn}", $"Control:PlatformNoticeSeconds={platform}",
                $"Control:OrderNoticeSeconds={order}",
            ];
        var run = await Run.Of(Solver.Sample, scenario, "9:20", settings);
        HashSet<Kind> seen = [];

        Assert.Equal(0, run.Log.NoticeWaived);
        foreach (var plan in run.Published)
        {
            foreach (var action in plan.Summary.Actions.Where(action =>
                plan.Summary.Difference.Announced.Contains(action.Id)))
            {
                var (due, notice) = action.Kind switch
                {
                    Kind.Turn => (LeavesAgain(plan, action), turn),
                    Kind.Platform => (action.Due, platform),
                    Kind.Order => (action.Due, order),
                    _ => (null, 0),
                };
                seen.Add(action.Kind);
                Assert.True(
                    due is null || (due - plan.Summary.Now).Seconds >= notice, $"at {plan.Summary.Now}: {action}");
            }
        }

        Assert.Superset(new HashSet<Kind> { Kind.Turn, Kind.Platform, Kind.Order }, seen);
    }

    [Fact]
    public async Task A_train_about_to_leave_is_not_cancelled_without_notice()
    {
        // With the line beyond Cole shut for hours, up2 is best left at Aston.
        Assert.Equal("A - -", await FirstCallOfUp2("Control:TurnNoticeSeconds=0"));
        Assert.NotEqual("A - -", await FirstCallOfUp2());

        static async Task<string?> FirstCallOfUp2(params string[] settings)
        {
            await using var rig = await Bare(settings);
            await rig.Load(new Railway(
                "One train", Checking.TinyLine.Line.Stations, Checking.TinyLine.Line.Sections,
                [Checking.TinyLine.Line.Trains[1]]));
            await rig.Step("8:17");
            return Calls(await rig.Step("8:18", Blocked("B", "C", "20:00")), "up2")?[0];
        }
    }

    private static Google.Protobuf.WellKnownTypes.Timestamp? LeavesAgain(PublishedPlan plan, PlanAction turn) =>
        plan.Trains.SingleOrDefault(train => train.Train.Equals(turn.Other))?.Calls
            .First(call => call.Station == turn.Station).Departure;
}

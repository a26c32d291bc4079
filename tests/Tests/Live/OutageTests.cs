using System.Net;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.StateTracker;
using RailOps.Storage;
using RailOps.Tests.Checking;
using RailOps.Tests.Formats;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

/// <summary>What people have said outlasts a stop of the services, a silent feed and a wrong clock.</summary>
public sealed class OutageTests : IDisposable
{
    private readonly Scratch _files = new();

    private string Data => $"Host:Data={_files.PathOf("data")}";

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("trapped")]
    [InlineData("held")]
    [InlineData("failed")]
    public async Task A_train_that_cannot_move_has_not_moved_after_an_outage(string why)
    {
        var declared = Blocked("B", "C", "8:20");
        declared.Blockade.HoldInside = why == "held";
        if (why == "trapped")
            declared.Blockade.Trapped.Add(new TrainRun { Id = "up1" });
        if (why == "failed")
            declared.FailedTrain = new() { Train = new() { Id = "up1" }, Station = "B", OnTheLine = true };
        await using (var before = await WithoutFeed(null, "7:50", Data))
        {
            await before.Step("8:14");
            await before.Step("8:15", declared);
            Assert.Empty(before.Refusals);
        }

        await using var rig = await Bare(Data);
        rig.IsFeed = false;
        var plan = await rig.Step("8:45");

        Assert.Equal(["A - 8:00 ?", "B 8:10 8:12 ?"], await rig.Progress("up1"));
        Assert.True(plan.Trains.Single(train => train.Train.Id == "up1").Calls[2].Arrival > At("8:45"));

        await rig.Step("8:50", new Clearance { Id = "block" });
        await rig.Step("8:51");
        await rig.Step("9:10");
        Assert.Equal(3, (await rig.Progress("up1")).Length);
    }

    [Fact]
    public async Task No_train_is_taken_to_have_entered_a_line_before_it_was_cleared()
    {
        await using var rig = await WithoutFeed();
        await rig.Step("8:05", Blocked("B", "C", "8:14"));

        await rig.Step("8:30", new Clearance { Id = "block" });

        Assert.Equal(["A - 8:00 ?", "B 8:10 - ?"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task The_trains_of_a_day_that_began_during_an_outage_have_not_passed_a_blockade()
    {
        await using var rig = await WithoutFeed(now: "20:00");
        await rig.Step("20:01", Blocked("B", "C", "21:00"));

        await rig.Step("32:25");

        Assert.Equal(["A - 8:00 ?", "B 8:10 - ?"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task A_train_that_was_only_assumed_to_have_got_through_can_be_marked_as_trapped()
    {
        await using var rig = await WithoutFeed(now: "8:24");
        await rig.Step("8:25", new Declaration(Blocked("B", "C", "9:00")) { Start = At("8:15") });

        await rig.Step(
            "8:26",
            new Instruction { Inside = new() { Disruption = "block", Train = new() { Id = "up1" }, Trapped = true } });

        Assert.Empty(rig.Refusals);
        Assert.Equal(["A - 8:00 ?", "B 8:10 8:12 ?"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task A_tracker_that_cannot_read_its_state_is_not_ready()
    {
        await using (var before = await Start(null, Data))
        {
            await before.Part<IStateStore>()
                .AppendAsync(Logs.Snapshots, (await before.State()).Step + 1, new byte[100]);
        }

        await using var rig = await Bare(Data);
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false });

        while (rig.Part<StepTimer>().Failure is null)
            await Task.Delay(20, Stop);

        Assert.Equal(
            HttpStatusCode.ServiceUnavailable, (await web.GetAsync($"{rig.Host.Http}health/ready", Stop)).StatusCode);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(24)]
    [InlineData(24 * 400)]
    public async Task After_a_start_with_the_clock_ahead_plans_go_on_by_the_right_one(int hours)
    {
        var now = DateTimeOffset.UtcNow;
        var ahead = new ReportBatch
        {
            Author = "test",
            Clock = new() { Seconds = now.AddHours(hours).ToUnixTimeSeconds() },
        };
        ahead.Declarations.Add(Blocked("C", "D"));
        await using (var before = await Bare(Data))
        {
            await before.Load(TinyLine.Line);
            await before.Connection.SendAsync(ahead, Stop);
            await before.Plan();
        }

        await using var rig = await Bare(Data, "Tracker:Clock=wall");
        var plan = await rig.PlanAfterSetback();
        var state = await rig.State("up1");

        Assert.InRange(plan.Summary.Now.ToDateTimeOffset(), now.AddSeconds(-1), DateTimeOffset.UtcNow);
        Assert.True(Assert.Single(plan.Summary.Disruptions).Declaration.Start <= plan.Summary.Now);
        Assert.DoesNotContain(
            state.Trains.SelectMany(train => train.Calls), call => (call.Departure ?? call.Arrival) > state.Now);
        Assert.StartsWith("The clock has been set back by", Assert.Single(state.Notices).Text);
        Assert.Contains(state.Notices[0].Text, await rig.Log());
    }
}

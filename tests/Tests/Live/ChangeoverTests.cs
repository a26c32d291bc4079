using RailOps.Contracts;
using RailOps.Tests.Checking;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

/// <summary>What becomes of disruptions, pins and delays when the timetable changes under them.</summary>
public sealed class ChangeoverTests
{
    private static readonly Instruction Pin = new()
    {
        Pin = new()
        {
            Id = "pin",
            Kind = StandingPin.Types.Kind.Platform,
            Train = new() { Id = "up2" },
            Station = "C",
            Platform = "1",
        },
    };

    [Fact]
    public async Task A_blockade_follows_its_station_to_a_new_id()
    {
        await using var rig = await Start();
        await rig.Load(Renamed.Station(TinyLine.Line, "D", "dale", "Dale"), fromDate: "2030-06-04");
        await rig.Step("20:00", Blocked("C", "D", "36:00"));

        var plan = await rig.Step("31:50");

        Assert.Equal("dale", Assert.Single(plan.Summary.Disruptions).Declaration.Blockade.To);
        Assert.False(
            plan.Trains.Single(train => train.Train.Id == "down1").Calls[0].Departure?.Seconds < At("36:00").Seconds);
        Assert.Empty((await rig.State()).Notices);
    }

    [Fact]
    public async Task A_timetable_that_has_no_place_for_a_blockade_is_put_off_until_that_is_cleared()
    {
        await using var rig = await Start();
        await rig.Load(Renamed.Station(TinyLine.Line, "D", "east", "East End"), fromDate: "2030-06-04");
        await rig.Step("20:00", Blocked("C", "D", "36:00"));

        var plan = await rig.Step("31:50");

        Assert.Equal("2030-06-04", plan.Summary.ServiceDate);
        Assert.False(
            plan.Trains.Single(train => train.Train.Id == "down1").Calls[0].Departure?.Seconds < At("36:00").Seconds);
        Assert.Contains(
            "is put off, since it has no place for this: Cole – Dale blocked",
            Assert.Single((await rig.State()).Notices).Text);

        Assert.Equal("2030-06-05", (await rig.Step("55:50")).Summary.ServiceDate);
        await rig.Step("55:52", new Clearance { Id = "block" });
        await rig.Step("55:54");
        await rig.Step("55:59", Left("down1", "east", "55:58"));

        Assert.Empty(rig.Refusals);
        Assert.Empty((await rig.State()).Notices);
    }

    [Fact]
    public async Task A_pin_and_a_delay_whose_train_has_another_number_raise_an_alarm_and_are_in_the_log()
    {
        await using var rig = await Start();
        var delay =
            new DelayReport
            {
                Kind = DelayReport.Types.Kind.LateDeparture,
                Train = new() { Id = "up2" },
                Station = "A",
                Seconds = 300,
            };
        await rig.Step("7:52", Pin, delay);

        await rig.Load(Renamed.Train(TinyLine.Line, "up2", "up9"));

        string[] told =
        [
            "The delay of 5 min for up2 at Aston is gone, since the new timetable has no place for it.",
            "The pin that up2 uses platform 1 at Cole is gone, since the new timetable has no place for it.",
        ];
        Assert.Equal(told, (await rig.State()).Notices.Select(notice => notice.Text));
        Assert.Equal(told.Prepend("loaded the timetable Tiny line"), (await rig.Log()).TakeLast(3));
    }

    [Fact]
    public async Task A_train_that_has_failed_stands_on_into_the_next_day()
    {
        await using var rig = await WithoutFeed(now: "8:25");
        var failure = new FailedTrain { Train = new() { Id = "up2" } };
        await rig.Step("8:26", new Declaration { Id = "failure", FailedTrain = failure, EstimatedEnd = At("9:00") });

        var plan = await rig.Step("31:50");

        var failed = plan.Trains.Single(train => train.Train is { Id: "up2", ServiceDate: "2030-06-03" });
        Assert.True(failed.Calls[1].Arrival > At("31:50"));
    }

    [Fact]
    public async Task A_blockade_keeps_its_way_when_a_shorter_line_opens()
    {
        await using var rig = await Start();
        await rig.Step("7:52", Blocked("A", "C", "9:00"));
        var line = TinyLine.Line;

        await rig.Load(new Railway(line.Name, line.Stations, [.. line.Sections, new("A", "C")], line.Trains));

        Assert.Equal(["B"], Assert.Single((await rig.Plan()).Summary.Disruptions).Declaration.Blockade.Via);
    }

    [Fact]
    public async Task Reports_and_the_plan_follow_a_station_to_a_new_id()
    {
        await using var rig = await WithoutFeed(now: "8:05");
        await rig.Step("8:06", Blocked("B", "C", "12:00"));
        var before = await rig.Step("8:40", Came("up1", "B", "8:11"));

        await rig.Load(Renamed.Station(TinyLine.Line, "B", "brook", "Brook"));

        Assert.Equal("brook 8:11 -", (await rig.Progress("up1"))[1]);
        Assert.Equal(
            before.Turns.Select(turn => (turn.From, turn.To)),
            (await rig.Plan()).Turns.Select(turn => (turn.From, turn.To)));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_pin_is_set_aside_while_a_feed_says_otherwise(bool cancels)
    {
        await using var rig = await Start();
        var pin = new Instruction { Pin = new(Pin.Pin) { Station = "B", Platform = "1" } };
        await rig.Step("7:51", pin);
        var moved = Update("up2", new CallUpdate { Station = "B", Platform = "2" });

        var plan = await rig.Step("7:53", cancels ? Cancellation(TinyLine.Line.FindTrain("up2")!) : moved);

        Assert.StartsWith("A feed says otherwise", Assert.Single(plan.Summary.BrokenPins).Cause);
        Assert.Empty((await rig.Step("7:55", Update("up2"))).Summary.BrokenPins);
        Assert.Single((await rig.State()).Desk.Pins);
    }

    [Fact]
    public async Task A_pin_follows_its_station_to_a_new_id()
    {
        await using var rig = await Start();
        await rig.Step("7:52", Pin);

        await rig.Load(Renamed.Station(TinyLine.Line, "C", "cole", "Cole"));

        Assert.Equal("1", (await rig.Plan()).Trains.Single(train => train.Train.Id == "up2").Calls[2].Platform);
    }

    [Fact]
    public async Task A_pin_is_set_aside_while_its_platform_is_closed()
    {
        await using var rig = await Start();
        await rig.Step("7:52", Pin);
        var closure = new Declaration
        {
            Id = "shut",
            PlatformClosure = new() { Station = "C", Platform = "1" },
            EstimatedEnd = At("9:20"),
        };

        var plan = await rig.Step("7:53", closure);

        Assert.StartsWith("Platform 1 at Cole closed, so", Assert.Single(plan.Summary.BrokenPins).Cause);
        Assert.False(
            plan.Trains.SingleOrDefault(train =>
                train.Train.Id == "up2")?.Calls[2].Arrival?.Seconds > At("8:50").Seconds);
        Assert.Single((await rig.Step("7:55")).Summary.BrokenPins);
        Assert.Empty((await rig.Step("7:56", new Clearance { Id = "shut" })).Summary.BrokenPins);
    }
}

using Grpc.Core;
using RailOps.Contracts;
using RailOps.Tests.Checking;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

public class ServiceDayTests
{
    [Fact]
    public async Task The_next_day_begins_with_the_disruption_still_open()
    {
        await using var rig = await Start();
        await rig.Step("20:00", Blocked("C", "D", "33:30"));
        var plan = await rig.Step("31:00");

        Assert.Equal(("2030-06-04", ControlMode.Disruption), (plan.Summary.ServiceDate, plan.Summary.Mode));
        Assert.Equal(At("20:00"), Assert.Single(plan.Summary.Disruptions).Declaration.Start);
        var leaves = plan.Trains
            .Single(train => train.Train is { Id: "down1", ServiceDate: "2030-06-04" }).Calls[0].Departure;
        Assert.True(leaves is null || leaves >= At("33:30"));
    }

    [Fact]
    public async Task A_train_of_the_day_before_is_planned_together_with_the_next_day()
    {
        var night = TinyLine.Run("night", "A - 30:00 1", "B 31:55 31:58 1", "C 32:08 - 2");
        await using var rig = await Start(TinyLine.Variant(extra: [night]));
        await rig.Step("30:01", Left("night", "A", "30:00"));
        var late =
            new DelayReport
            {
                Kind = DelayReport.Types.Kind.LongerRun,
                Train = new() { Id = "night" },
                Station = "A",
                Seconds = 900,
            };
        late.Train.ServiceDate = "2030-06-03";
        var plan = await rig.Step("31:00", late);

        Assert.Empty(rig.Refusals);
        Assert.Equal("2030-06-04", plan.Summary.ServiceDate);
        var carried = plan.Trains.Single(train => train.Train is { Id: "night", ServiceDate: "2030-06-03" });
        Assert.Equal(At("30:00"), carried.Calls[0].Departure);

        // At 8:10 it would meet up1 at platform 1 of Brook.
        var brook = carried.Calls[1];
        var other = plan.Trains.SingleOrDefault(train => train.Train.Id == "up1")?.Calls[1];
        Assert.True(brook.Arrival > At("32:10") || brook.HasPlatform || other is not null);
        Assert.True(carried.Calls[1].Arrival >= At("32:10"));
    }

    [Fact]
    public async Task A_new_timetable_keeps_the_past_and_the_open_disruptions()
    {
        await using var rig = await Start();
        await rig.Step("8:02", Left("down1", "D", "7:58"), Left("up1", "A", "8:01"), Blocked("C", "D", "9:30"));
        await rig.Load(TinyLine.Variant(extra: [TinyLine.Run("extra", "D - 9:20 -", "C 9:30 - 1")]));
        var plan = await rig.Plan();

        Assert.Equal(["A - 8:01"], await rig.Progress("up1"));
        Assert.Equal("block", Assert.Single(plan.Summary.Disruptions).Declaration.Id);
        Assert.True(plan.Trains.Single(train => train.Train.Id == "extra").Calls[0].Departure >= At("9:30"));
    }

    [Fact]
    public async Task A_timetable_for_a_later_day_waits_for_it()
    {
        await using var rig = await Start();
        var line = TinyLine.Line;
        await rig.Load(new Railway("Summer", line.Stations, line.Sections, line.Trains), fromDate: "2030-06-05");
        await rig.Load(new Railway("Corrected", line.Stations, line.Sections, line.Trains));

        await rig.Step("31:50");
        Assert.Equal("Corrected", (await rig.State()).Railway);
        await rig.Step("55:50");
        Assert.Equal("Summer", (await rig.State()).Railway);
    }

    [Fact]
    public async Task The_first_timetable_cannot_be_for_a_later_day()
    {
        await using var rig = await Bare("Tracker:Clock=wall");
        var refusal = await Assert.ThrowsAsync<RpcException>(() => rig.Load(TinyLine.Line, fromDate: "2900-01-01"));

        Assert.StartsWith("there is no timetable for today yet", refusal.Status.Detail);
    }

    [Fact]
    public async Task A_changed_railway_file_without_the_place_of_an_open_disruption_is_not_loaded()
    {
        using var files = new Formats.Scratch();
        await using (var before = await Start(null, $"Host:Data={files.PathOf("data")}"))
            await before.Step("7:52", Blocked("C", "D"));
        string other = Places.InRepository("samples/railway.json");
        await using var after = await Bare($"Host:Data={files.PathOf("data")}", $"Tracker:Railway={other}");
        await after.Step("7:53");
        var plan = await after.Step("7:54");

        Assert.Equal(("Tiny line", ControlMode.Disruption), ((await after.State()).Railway, plan.Summary.Mode));
    }

    [Fact]
    public async Task A_timetable_without_the_place_of_an_open_disruption_is_refused()
    {
        await using var rig = await Start();
        await rig.Step("7:52", Blocked("C", "D"));
        var line = TinyLine.Line;
        var shorter = new Railway(
            "Shorter", [.. line.Stations.SkipLast(1)], [.. line.Sections.SkipLast(1)], [line.Trains[3]]);

        var refusal = await Assert.ThrowsAsync<RpcException>(() => rig.Load(shorter));
        Assert.Equal(
            "the open disruption 'block' does not fit this railway; change or clear it first", refusal.Status.Detail);
        Assert.Equal("Tiny line", (await rig.State()).Railway);
    }
}

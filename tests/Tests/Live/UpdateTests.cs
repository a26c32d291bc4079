using RailOps.Contracts;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Tests.Formats;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

/// <summary>What becomes of feeds' forecasts and decisions on the tiny line.</summary>
public sealed class UpdateTests
{
    [Fact]
    public async Task A_forecast_binds_the_plan_and_once_past_is_assumed_but_never_reported()
    {
        await using var rig = await Start();

        var plan = await rig.Step("7:55", Update("up1", new CallUpdate { Station = "B", Arrival = At("8:15") }));
        Assert.Equal("B 8:15 8:16", Calls(plan, "up1")![1]);
        Assert.DoesNotContain(plan.Summary.Actions, action => action.Train.Id == "up1");

        await rig.Step("8:16");
        Assert.Equal(["A - 8:05 ?", "B 8:15 - ?"], await rig.Progress("up1"));

        plan = await rig.Step("8:17", Update("up1", new CallUpdate { Station = "B", Arrival = At("8:19") }));
        Assert.Equal(["A - 8:05 ?"], await rig.Progress("up1"));
        Assert.Equal("B 8:19 8:20", Calls(plan, "up1")![1]);

        await rig.Step("8:18", Came("up1", "B", "8:18"));
        Assert.Equal("B 8:18 -", (await rig.Progress("up1"))[1]);
    }

    [Fact]
    public async Task A_forecast_takes_no_train_into_a_blockade()
    {
        await using var rig = await Start();
        await rig.Step(
            "7:55", Blocked("B", "C", "9:00"), Update("up1", new CallUpdate { Station = "C", Arrival = At("8:22") }));

        await rig.Step("8:25");

        Assert.Equal(["A - 8:00 ?", "B 8:10 - ?"], await rig.Progress("up1"));
    }

    [Fact]
    public async Task A_cancelled_train_leaves_the_next_one_running_and_can_be_reinstated()
    {
        await using var rig = await Start();

        var plan = await rig.Step("7:52", Update("up1", Unserved("A"), Unserved("B"), Unserved("C")));
        Assert.Equal(["A - -", "B - -", "C - -"], Calls(plan, "up1")!);
        Assert.Equal(2, plan.Summary.CancelledLegs);

        Assert.Equal(0, (await rig.Step("7:53", Update("up1"))).Summary.CancelledLegs);
    }

    [Fact]
    public async Task Unserved_stops_are_skipped_in_the_middle_and_cut_at_the_ends_and_a_platform_changes_at_once()
    {
        await using var rig = await Start();

        var plan = await rig.Step(
            "7:52", Update("up2", Unserved("B"), Unserved("D")), Update("down1", Unserved("D")),
            Update("down2", new CallUpdate { Station = "A", Platform = "1" }));

        Assert.Equal(["A - 8:20", "B 8:30 8:32", "C 8:42 -", "D - -"], Calls(plan, "up2")!);
        Assert.True(plan.Trains.Single(train => train.Train.Id == "up2").Calls[1].Skip);
        Assert.Equal(["D - -", "C - 8:10"], Calls(plan, "down1")![..2]);
        Assert.Equal("1", plan.Trains.Single(train => train.Train.Id == "down2").Calls[2].Platform);
    }

    [Fact]
    public async Task A_train_that_was_due_out_long_ago_can_still_be_cancelled_and_another_feed_does_not_undo_that()
    {
        await using var rig = await Start();

        await rig.Step("8:40", new TrainUpdate(Update("up2", Unserved("C"), Unserved("D"))) { Source = "decisions" });
        var plan = await rig.Step("8:50", new TrainUpdate(Update("up2")) { Source = "forecasts" });

        Assert.Equal(["C - -", "D - -"], Calls(plan, "up2")![2..]);
    }

    [Fact]
    public async Task A_platform_change_lapses_when_it_is_withdrawn_or_its_platform_is_closed()
    {
        await using var rig = await Start();
        var moved = Update("up2", new CallUpdate { Station = "B", Platform = "2" });

        Assert.Equal(60, (await rig.Step("7:51", moved)).Summary.Cost);
        Assert.Equal(0, (await rig.Step("7:52", Update("up2"))).Summary.Cost);
        var closed = new Declaration
        {
            Id = "shut",
            PlatformClosure = new() { Station = "B", Platform = "2" },
            EstimatedEnd = At("12:00"),
        };
        Assert.InRange((await rig.Step("7:53", moved, closed)).Summary.Cost, 0, 1000);
    }

    [Fact]
    public async Task An_added_train_is_fitted_in_followed_published_and_like_the_updates_kept_over_a_restart()
    {
        using var scratch = new Scratch();
        var extra = new AddedTrain
        {
            Train = new() { Id = "relief" },
            Calls =
            {
                new CallUpdate { Station = "Aston", Departure = At("8:21") },
                new CallUpdate { Station = "C", Arrival = At("8:41") },
            },
        };
        await using (var first = await Start(null, $"Host:Data={scratch.PathOf("data")}"))
        {
            var plan = await first.Step(
                "7:51",
                extra,
                Update("down2", Unserved("A")),
                Update("down1", new CallUpdate { Station = "A", Arrival = At("8:40") }));
            Assert.True(Calls(plan, "relief") is not null || Calls(plan, "up2") is not null);
        }

        await using var rig = await Bare($"Host:Data={scratch.PathOf("data")}");
        var later = await rig.Step(
            "7:53",
            extra,
            new AddedTrain
            {
                Train = new() { Id = "lost" },
                Calls = { new CallUpdate { Station = "Z" } },
            });

        Assert.StartsWith(
            "added[1].calls[0].station: there is no station 'Z'", Assert.Single(rig.Refusals),
            StringComparison.Ordinal);
        Assert.Equal(("A - -", "A 8:40 -"), (Calls(later, "down2")![2], Calls(later, "down1")![3]));
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var published =
            FeedMessage.Parser.ParseFrom(await web.GetByteArrayAsync($"{rig.Host.Http}gtfs-rt/trip-updates", Stop));
        Assert.Contains(published.Entity, entity =>
            entity.TripUpdate.Trip is
            {
                TripId: "relief",
                ScheduleRelationship: TripDescriptor.Types.Relationship.New,
            });

        await rig.Step("8:30", Left("relief", "A", "8:29"), Blocked("C", "D", "9:30"));
        Assert.Equal(["A - 8:29"], await rig.Progress("relief"));
        var alerts = FeedMessage.Parser.ParseFrom(await web.GetByteArrayAsync($"{rig.Host.Http}gtfs-rt/alerts", Stop));
        Assert.True(alerts.Header.Timestamp > published.Header.Timestamp);
        Assert.Equal(["C", "D"], alerts.Entity.Single().Alert.InformedEntity.Select(entity => entity.StopId));
    }
}

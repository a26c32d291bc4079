using Google.Protobuf;
using RailOps.Contracts;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Tests.Importing;
using static RailOps.Tests.Checking.TinyLine;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Feeds;

public sealed class OutputTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    [Fact]
    public void A_short_turn_skips_every_stop_that_is_not_served() =>
        Assert.Equal(
            ["out Scheduled: A 08:00, B1 08:10, C Skipped, D Skipped"],
            Told("out", "A - 8:00", "B 8:10 -", "C - -", "D - -"));

    [Fact]
    public void The_far_side_of_a_blockade_is_a_new_trip() => Assert.Equal(
        ["out Scheduled: A 08:00, B1 08:10, C Skipped, D Skipped", "out+1 New: C 08:22, D 08:32"],
        Told("out", "A - 8:00", "B 8:10 -", "C - 8:22", "D 8:32 -"));

    [Fact]
    public void A_train_that_takes_nobody_anywhere_is_cancelled()
    {
        Assert.Equal(["out Canceled: "], Told("out", "A - -", "B - -", "C - -", "D - -"));
        Assert.Equal(["fast Canceled: "], Told("fast", "A - 9:00", "B 9:07 -", "C - 9:14", "D 9:21 -"));
    }

    [Fact]
    public void A_platform_change_assigns_a_stop_and_equal_times_are_made_to_rise() => Assert.Equal(
        ["out Scheduled: A 08:00, >B2 08:20, C 08:20:01, D 08:30"],
        Told("out", "A - 8:00", "B 8:20 8:20 2", "C 8:20 8:20", "D 8:30 -"));

    [Fact]
    public void A_decision_that_awaits_approval_is_no_data() => Assert.Equal(
        ["out Scheduled: A 08:00, B1 08:10, C NoData, D NoData"],
        Told([Awaited(Kind.Cancellation, "out", 1)], "out", "A - 8:00", "B 8:10 -", "C - -", "D - -"));

    [Fact]
    public void A_whole_cancellation_that_awaits_approval_is_no_data() => Assert.Equal(
        ["out Scheduled: A NoData, B1 NoData, C NoData, D NoData"],
        Told([Awaited(Kind.Cancellation, "out", 0)], "out", "A - -", "B - -", "C - -", "D - -"));

    [Fact]
    public void Each_side_of_a_blockade_is_published_as_soon_as_its_own_turn_is_approved()
    {
        string[] calls = ["A - 8:00", "B 8:10 -", "C - 8:22", "D 8:32 -"];
        PlanAction near = Awaited(Kind.Turn, "out", 1);
        PlanAction far = Awaited(Kind.Turn, "back", 1);
        near.Other = far.Train;
        near.OtherCall = 2;
        far.Other = near.Train;
        far.OtherCall = 2;

        Assert.Equal(["out Scheduled: A 08:00, B1 08:10, C NoData, D NoData"], Told([far], "out", calls));
        Assert.Equal(
            ["out Scheduled: A 08:00, B1 08:10, C Skipped, D Skipped", "out+1 New: C 08:22, D 08:32"],
            Told([near], "out", calls));
    }

    [Fact]
    public void A_row_that_the_train_passes_is_published_with_its_times()
    {
        _feed.With("stop_times", "stop_sequence\n", "stop_sequence,pickup_type,drop_off_type\n")
            .With("stop_times", "B1,20\n", "B1,20,1,1\n");

        Assert.Equal(
            ["out Scheduled: A 08:10, B1 08:19, C 08:27, D 08:36"],
            Told("out", "A - 8:10", "B 8:19 8:19", "C 8:27 8:27", "D 8:36 -"));
    }

    [Fact]
    public void A_train_is_published_under_each_trip_that_lists_it()
    {
        _feed.Run("twin", "A 8:00", "B1 8:10 8:11", "C 8:20", "D 8:30").With("trips", "twin,,", "twin,2A01,");

        Assert.Equal(["out Canceled: ", "twin Canceled: "], Told("out", "A - -", "B - -", "C - -", "D - -"));
    }

    [Theory]
    [InlineData("2030-06-02", "28:10", "2030-06-03 04:10")]
    [InlineData("2030-03-31", "0:30", "2030-03-30 23:30")]
    [InlineData("2030-10-27", "0:30", "2030-10-27 01:30")]
    public void A_trip_is_published_under_its_service_date_at_its_true_time(string date, string leaves, string clock)
    {
        var railway = _feed.Run("night", $"C {leaves}", $"D {At(leaves) + 600}")
            .Import(date: DateOnly.Parse(date, null));
        var plan = new Plan { Trains = [new("night", [new("C", null, At(leaves)), new("D", At(leaves) + 660, null)])] };

        var update = Written(Listener.DayOf(railway), plan, [], now: 0).Entity.Single().TripUpdate;

        var time = DateTimeOffset.FromUnixTimeSeconds(update.StopTimeUpdate[0].Departure.Time);
        Assert.Equal(date.Replace("-", ""), update.Trip.StartDate);
        Assert.Equal(clock, $"{TimeZoneInfo.ConvertTimeBySystemTimeZoneId(time, "Europe/Oslo"):yyyy-MM-dd HH:mm}");
    }

    [Theory]
    [InlineData("gtfs/caltrain.zip", "2023-11-07", "palo_alto", "redwood_city")]
    [InlineData("gtfs/lirr.zip", "2025-09-10", "102", "107")]
    public void A_real_blockade_obeys_the_validator_and_reads_back_to_the_plans_times(
        string file, string date, string from, string to)
    {
        var railway = RealFeedTests.Import(file, date);
        var scenario = new Scenario(At("8:00")) { Disruptions = [new Blockade(from, to, At("8:00"), At("9:30"))] };
        var plan = new Rescheduler(railway)
            .Solve(new Request(scenario) { WorkLimit = 40 }, TestContext.Current.CancellationToken).Plan!;
        var listener = new Listener(new RealtimeAdapter(), railway);

        string[] heard = listener.Hear(Written(listener.Day, plan, [], scenario.Now.Seconds).ToByteArray());

        Assert.Equal((0, 0), (listener.Counts.Unmatched, listener.Counts.Rejected));
        Assert.Contains(heard, line => line.StartsWith("added", StringComparison.Ordinal));
        int compared = 0;
        foreach (var news in Announcements.TrainsOf(listener.Day, plan, [], []))
        {
            string told = string.Join(
                ' ', heard.Where(line => line.Replace("added ", "").Split(':', ' ', '+')[0] == news.Run.Id));
            var stops = news.Calls.Index()
                .Where(call =>
                    !railway.FindTrain(news.Run.Id)!.Calls[call.Index].Passes && call.Item is { Skip: false })
                .Where(call => (call.Item.Arrival ?? call.Item.Departure) is not null);
            foreach (var (_, stop) in stops.GroupBy(stop => news.PieceOf(stop.Index))
                .SelectMany(piece => piece.Skip(1)))
            {
                compared += stop.Arrival > scenario.Now ? 1 : 0;
                Assert.True(
                    stop.Arrival <= scenario.Now
                        || told.Contains($"{stop.Station} {stop.Arrival}/", StringComparison.Ordinal),
                    $"{stop.Station} {stop.Arrival} in {told}");
            }
        }

        Assert.InRange(compared, 100, int.MaxValue);
    }

    [Fact]
    public void An_alert_gives_the_date_of_its_end()
    {
        var day = Listener.DayOf(_feed.Import());
        AlertSubject[] open = [new("1", new Blockade("B", "C", At("22:00"), At("30:30")))];

        var alert = new AlertWriter(day, [], now: 0).Entities(open, endIsKnown: false).Single().Alert;

        Assert.EndsWith("until Tue 4 Jun 2030 06:30.", alert.DescriptionText.Translation[0].Text);
    }

    [Fact]
    public void A_train_that_no_plan_can_move_is_no_data_and_not_cancelled()
    {
        var day = Listener.DayOf(_feed.Import());
        PlannedCall[] calls =
            [new("A", null, At("8:00")), new("B", At("8:10"), null), new("C", null, null), new("D", null, null)];
        var stranded = new StrandedTrain { Train = day.RunOf("out"), Call = 1 };

        var news = Announcements.TrainsOf(day, new Plan { Trains = [new("out", calls)] }, [], [stranded]);

        var stops = RealtimeWriter.TripUpdates(day, news, 0, 0).Single().TripUpdate.StopTimeUpdate;
        Assert.Equal(
            ["Scheduled", "Scheduled", "NoData", "NoData"], stops.Select(stop => $"{stop.ScheduleRelationship}"));
    }

    public void Dispose() => _feed.Dispose();

    private static PlanAction Awaited(Kind kind, string train, int call) =>
        new()
        {
            Kind = kind,
            Train = new() { ServiceDate = "2030-06-03", Id = train },
            Call = call,
            AwaitingApproval = true,
        };

    private static FeedMessage Written(OperatingDay day, Plan plan, PlanAction[] actions, int now)
    {
        long instant = day.Instant(now).Seconds;
        var feed = RealtimeWriter.Feed(
            RealtimeWriter.TripUpdates(day, Announcements.TrainsOf(day, plan, actions, []), instant, instant),
            instant);
        Realtime.AssertValid(feed, day.Railway);
        return feed;
    }

    private string[] Told(string train, params string[] calls) => Told([], train, calls);

    private string[] Told(PlanAction[] actions, string train, params string[] calls)
    {
        var day = Listener.DayOf(_feed.Import());
        var planned = calls
            .Select(call => call.Split(' '))
            .Select(call =>
                new PlannedCall(call[0], Time(call[1]), Time(call[2])) { Platform = call.ElementAtOrDefault(3) });
        var trips = Written(day, new Plan { Trains = [new(train, [.. planned])] }, actions, now: 7 * 3600)
            .Entity.Select(entity => entity.TripUpdate);
        return
        [
            .. trips.Select(trip =>
                $"{trip.Trip.TripId} {trip.Trip.ScheduleRelationship}:"
                    + $" {string.Join(", ", trip.StopTimeUpdate.Select(Stop))}"),
        ];

        static ServiceTime? Time(string text) => text == "-" ? null : At(text);

        string Stop(StopTimeUpdate stop) =>
            $"{(stop.HasStopId ? stop.StopId : $">{stop.StopTimeProperties.AssignedStopId}")} "
            + (
                (stop.Arrival ?? stop.Departure) is { } first
                    ? $"{new ServiceTime(day.Seconds(new() { Seconds = first.Time }))}"
                    : $"{stop.ScheduleRelationship}");
    }
}

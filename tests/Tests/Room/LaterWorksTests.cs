using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Formats;
using RailOps.Operations;
using RailOps.StateTracker;
using RailOps.Storage;
using RailOps.Tests.Checking;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

/// <summary>Works on a later date: declared, tried, published, and in force on the day. Today is 3 June.</summary>
public class LaterWorksTests
{
    private const string Date = "2030-06-05";

    private static readonly Dictionary<string, string> Works = new()
    {
        ["type"] = "blockade",
        ["from"] = "B",
        ["to"] = "C",
        ["start"] = $"{Date} 07:00",
        ["until"] = $"{Date} 12:00",
    };

    [Fact]
    public async Task A_published_plan_can_be_fetched_leaves_today_alone_and_is_pinned_on_its_day()
    {
        using var files = new Scratch();
        await using var room = await RoomRig.Start(Solver.WholeSample);
        var works = new { type = "blockade", from = "ash", to = "mar", start = "9:00", until = "11:00" };

        var compared = (await room.Post("what-if", new { date = Date, disruptions = new[] { works } })).Body;
        var best = compared.List("plans")[0];
        var today = await room.Decide("what-if/adopt", new { plan = best.Text("id") });

        Assert.Equal((Date, 0.0), (compared.Text("date"), today.Summary.Cost));
        Assert.Empty((await room.Get("status")).List("pins"));
        Assert.False((await room.Write("what-if/adopt", new { plan = best.Text("id") })).Changed);
        var plan = PlanFile.Read(files.Save(await Fetch(room, "plan")), Solver.WholeSample);
        var scenario = new Scenario(default)
        {
            Disruptions = [new Blockade("ash", "mar", ServiceTime.Parse("9:00"), ServiceTime.Parse("11:00"))],
        };
        var verdict = Checker.Check(Solver.WholeSample, scenario, plan);
        Assert.Equal((true, best.Number("cost")), (verdict.Valid, verdict.Cost));
        Assert.NotEmpty(plan.Diversions);
        Assert.Contains("is diverted", await room.Web.GetStringAsync($"api/published/report?date={Date}", Rig.Stop));
        var updates = FeedMessage.Parser.ParseFrom(await Fetch(room, "trip-updates")).Entity;
        Assert.Equal(
            ["20300605"],
            updates.Select(entity => entity.TripUpdate?.Trip).OfType<TripDescriptor>()
                .Select(trip => trip.ModifiedTrip?.StartDate ?? trip.StartDate).Distinct());
        var period = FeedMessage.Parser.ParseFrom(await Fetch(room, "alerts")).Entity[0].Alert.ActivePeriod[0];
        Assert.Equal((Rig.At("57:00").Seconds, Rig.At("59:00").Seconds), ((long)period.Start, (long)period.End));

        await room.Rig.StepWithoutFeed("29:00");
        Assert.Empty((await room.Get("status")).List("pins"));
        var onTheDay = await room.Rig.StepWithoutFeed("53:00");
        Assert.InRange(onTheDay.Summary.Cost, 0.9 * verdict.Cost, verdict.Cost);
        Assert.True((await room.Get("status")).List("published")[0].Is("inForce"));
        Assert.Equal(plan.Diversions.Select(one => one.Train).Order(), (await room.Trains("diversion")).Order());
        Assert.DoesNotContain(await room.Alarms(), alarm => alarm.Contains("pin"));

        await room.Decide(
            "disruptions", new { disruption = new { type = "stationClosure", station = "pen", until = "20 min" } });
        string[] pins = (await room.Get("status")).Each("pins", "text");
        Assert.Equal(plan.Diversions.Count, pins.Count(text => text.Contains(" is diverted ")));
        await room.Decide("published/withdraw", new { date = Date });
        Assert.Empty((await room.Get("status")).List("pins"));
    }

    [Fact]
    public async Task A_publication_follows_its_works_and_outlasts_a_restart_until_its_day_is_over()
    {
        using var files = new Scratch();
        string data = $"Host:Data={files.PathOf("data")}";
        await using (var room = await RoomRig.Start(TinyLine.Line, "7:50", data))
        {
            string id = (await room.Write("disruptions", new { disruption = Works })).Body.Text("id");
            Assert.Equal($"[\"{Date}\"]", (await room.Get("status")).List("disruptions")[0].Text("laterDates"));
            await Publish(room);
            await room.Decide("disruptions/end", new { id, until = $"{Date} 13:00" });
            await room.Rig.Step("7:52", Rig.Blocked("A", "B", "7:55"));

            Assert.Contains(
                $"The plan for {Date} is withdrawn, since its works have been cleared or moved.", await room.Alarms());
            await Assert.ThrowsAsync<HttpRequestException>(() => Fetch(room, "plan"));
            await Publish(room);
            Assert.False((await room.Get("status")).List("published")[0].Is("outdated"));
            await room.Decide(
                "disruptions", new { disruption = new Dictionary<string, string>(Works) { ["from"] = "D" } });
            Assert.True((await room.Get("status")).List("published")[0].Is("outdated"));
            await Publish(room);
            Assert.StartsWith($"desk 1 published another plan for {Date}", (await room.Log())[0]);
        }

        await using var after = await Rig.Bare(data);
        await after.StepWithoutFeed("31:50");
        await after.StepWithoutFeed("55:50");
        Assert.Contains((await after.State()).Desk.Pins, pin => pin.Published);
        await after.StepWithoutFeed("79:50");
        await new StoreCleaner(after.Part<Tracker>(), after.Part<Archive>(), NullLogger<StoreCleaner>.Instance)
            .SweepAsync();
        Assert.Empty((await after.State()).Desk.Publications);
        Assert.DoesNotContain(
            await after.Part<Archive>().Store.LastingKeysAsync(), key => key.Contains(Archive.PublishedKeys));
    }

    [Fact]
    public async Task The_timetable_of_that_date_is_tried_and_what_lies_outside_it_is_refused()
    {
        await using var room = await RoomRig.Start(TinyLine.Line, "7:50");
        var disruptions = new[] { Works };
        double before = (await room.Post("what-if", new { disruptions })).Body.List("plans")[0].Number("cost");
        await room.Rig.Load(TinyLine.Variant(extra: [TinyLine.Run("extra", "B - 9:30 1", "C 9:40 - 1")]), Date);

        var compared = (await room.Post("what-if", new { disruptions })).Body;

        Assert.Equal(Date, compared.Text("date"));
        Assert.True(compared.List("plans")[0].Number("cost") > before);
        Assert.Contains(
            "begins at Wed 5 Jun 07:00", (await room.Post("what-if", new { disruptions, date = "2030-06-04" })).Detail);
        Assert.Contains(
            "is not after Thu 6 Jun", (await room.Post("what-if", new { disruptions, date = "2030-06-06" })).Detail);
        foreach (string date in (string[])["2030-06-02", "9999-12-31", "5 June"])
            Assert.StartsWith("date: ", (await room.Post("what-if", new { date })).Detail);
    }

    [Fact]
    public async Task A_date_of_a_GTFS_feed_is_imported_when_it_is_tried()
    {
        using var files = new Scratch();
        var today = DateOnly.FromDateTime(DateTime.UtcNow);
        var date = today.AddDays(20);
        files.Save("agency_name,agency_url,agency_timezone\nRail,http://rail.example,UTC", "agency.txt");
        files.Save("stop_id,stop_name,stop_lat,stop_lon\na,Ash,50,0\nb,Birch,50,0.1", "stops.txt");
        files.Save("route_id,route_short_name,route_type\nr,R,2", "routes.txt");
        files.Save("route_id,service_id,trip_id\nr,now,usual\nr,later,special", "trips.txt");
        files.Save(
            "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nusual,8:00:00,8:00:00,a,1\nusual,8:10:00,"
                + "8:10:00,b,2\n"
                + "special,9:00:00,9:00:00,a,1\nspecial,9:10:00,9:10:00,b,2",
            "stop_times.txt");
        files.Save(
            $"service_id,date,exception_type\nnow,{today:yyyyMMdd},1\nlater,{date:yyyyMMdd},1", "calendar_dates.txt");
        await using var rig = await Rig.Bare("Tracker:Clock=wall", $"Tracker:Railway={files.PathOf("")}");
        await rig.Plan();
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = rig.Host.Http };
        var disruptions =
            new[] { new { type = "blockade", from = "Ash", to = "Birch", start = "7:00", until = "9:05" } };

        using var tried = await web.PostAsJsonAsync("api/what-if", new { date, disruptions }, Rig.Stop);
        using var idle =
            await web.PostAsJsonAsync("api/what-if", new { date = date.AddDays(1), disruptions }, Rig.Stop);

        var compared = await tried.Content.ReadFromJsonAsync<JsonElement>(Rig.Stop);
        Assert.Equal(date.Text(), compared.Text("date"));
        Assert.InRange(compared.List("plans")[0].Number("arrivalDelaySeconds"), 240, 300);
        Assert.Equal(HttpStatusCode.Conflict, idle.StatusCode);
    }

    private static async Task Publish(RoomRig room) => await room.Decide(
        "what-if/adopt",
        new { plan = (await room.Post("what-if", new { date = Date })).Body.List("plans")[0].Text("id") });

    private static Task<byte[]> Fetch(RoomRig room, string file) =>
        room.Web.GetByteArrayAsync($"api/published/{file}?date={Date}", Rig.Stop);
}

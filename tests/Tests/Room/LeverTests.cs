using RailOps.Reporting;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Room;

/// <summary>Diversions, empty runs, added stops, portions and patterns, through the room's API.</summary>
public class LeverTests
{
    [Fact]
    public async Task A_diverted_train_shows_under_its_own_name_with_its_way_and_no_path_shows()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        await room.Block();
        var diversion = (await room.Actions("diversion"))[0];
        string id = diversion.Text("train");

        var plan = await room.Get("plan");
        var train = await room.Get($"train?id={id}");
        var calls = train.List("calls");
        string[] way = [.. train.GetProperty("way").List("stations").Select(station => $"{station}")];
        Assert.Equal(["ash", "dun", "mar", "sax", "yar"], way.Order());
        Assert.Equal((way[0], way[^1]), (diversion.Text("station"), diversion.Text("to")));
        Assert.All([diversion, train], one => Assert.Contains(Cautions.RouteKnowledge, one.Text("warnings")));
        Assert.Equal(way[1..^1], calls.Where(call => call.Is("diverted")).Select(call => call.Text("station")));
        Assert.Equal(
            ["bra", "ott"], calls.Where(call => call.Is("cancelled")).Select(call => call.Text("station")).Order());
        Assert.Equal(Enumerable.Range(0, calls.Length), calls.Select(call => (int)call.Number("call")).Order());
        Assert.All(calls.Where(call => way.Contains(call.Text("station"))), call =>
            Assert.True(
                call.Text("arrival") != "" && call.Text("departure") != "" && call.Text("unit") == "", $"{call}"));
        Assert.Contains(id, plan.List("ways").Single(one => one.Text("kind") == "diversion").Text("trains"));
        Assert.Contains(plan.Each("corridors", "name"), name => name.StartsWith("Diversion", StringComparison.Ordinal));
        foreach (string station in way)
            Assert.Single((await room.Get($"station?id={station}")).Each("calls", "train"), id);

        string[] views =
            ["late-trains", "train-names", $"search?q={id}", "station?id=sax", "changes?since=1", $"train?id={id}"];
        foreach (string view in views)
            Assert.DoesNotContain("~", $"{await room.Get(view)}");
        Assert.DoesNotContain("~", string.Concat(plan.Each("actions", "train").Concat(plan.Each("trains", "id"))));
        Assert.Equal(
            (await room.Actions("emptyRun")).Length, (await room.Get("search?q=empty&most=1000")).GetArrayLength());
        Assert.Contains("Saxby", await room.Web.GetStringAsync($"api/diagram?train={id}", Rig.Stop));
    }

    [Fact]
    public async Task A_diversion_waits_for_approval_and_can_be_asked_about_refused_and_ordered()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        await room.Decide("mode", new { approval = true });
        await room.Block();
        var diversions = await room.Actions("diversion");
        string approved = diversions[0].Text("id");
        string train = diversions[^1].Text("train");

        Assert.Contains(approved, (await room.Get("status")).Text("pending"));
        await room.Decide("actions", new { actions = (string[])[approved], state = "approved" });
        Assert.DoesNotContain(approved, (await room.Get("status")).Text("pending"));

        var asked = (await room.Post("why-not", new { type = "noDiversion", train })).Body;
        Assert.True(asked.Number("extraCost") > 0, $"{asked}");
        await room.Decide("actions", new { actions = (string[])[diversions[^1].Text("id")], state = "rejected" });
        Assert.Equal([$"{train} is not diverted"], (await room.Get("status")).Each("pins", "text"));
        Assert.DoesNotContain(train, await room.Trains("diversion"));

        var pin = new
        {
            type = "diversion",
            train,
            from = diversions[^1].Text("station"),
            to = diversions[^1].Text("to"),
            via = (string[])["Saxby"],
        };
        Assert.Equal(409, (await room.Write("pins", new { pin })).Status);
        await room.Decide("pins/remove", new { pins = (await room.Get("status")).Each("pins", "id") });
        await room.Decide("pins", new { pin });
        Assert.Contains(train, await room.Trains("diversion"));
    }

    [Fact]
    public async Task On_a_calm_day_each_lever_can_be_ordered_and_approved_and_its_opposite_is_then_refused()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        string express = Leaving("IC1", "ash", "bra");
        string portion = Leaving("IC7", "whv", "sal");
        (string Kind, Dictionary<string, object> Pin)[] levers =
        [
            ("diversion", new()
            {
                ["type"] = "diversion",
                ["train"] = express,
                ["from"] = "Ashwick",
                ["via"] = (string[])["saxby"],
                ["to"] = "Marrowgate",
            }),
            ("addedStop", new() { ["type"] = "addedStop", ["train"] = express, ["station"] = "Fernhithe" }),
            ("uncoupling", new() { ["type"] = "runAlone", ["train"] = portion }),
            ("emptyRun", new() { ["type"] = "emptyRun", ["from"] = "Pennock", ["to"] = "Gullwick" }),
        ];
        Assert.NotEmpty((await room.Get($"train?id={portion}")).List("calls")[0].List("coupledWith"));

        await room.Decide("mode", new { approval = true });
        foreach (var (kind, pin) in levers)
        {
            var asked = await room.Post("why-not", pin);
            Assert.True(asked.Status == 200 && asked.Body.Text("conflict") == "", $"{kind}: {asked.Body}");
            Assert.True(asked.Body.Number("extraCost") > 0 && asked.Body.List("changes").Length > 0, $"{asked.Body}");
            await room.Decide("pins", new { pin });

            var action = (await room.Actions(kind))[0];
            var pending = (await room.Get("status")).List("pending");
            Assert.True(action.Is("refusable") && pending.Length > 0, $"{action}");
            await room.Decide("actions", new { actions = pending, state = "approved" });
            var marks = (await room.Get("status")).List("marks").Where(mark => mark.Text("state") == "approved");
            Assert.Contains(action.Text("id"), marks.Select(mark => mark.Text("action")));
            pin["forbidden"] = true;
            Assert.Equal((kind, 409), (kind, (await room.Write("pins", new { pin })).Status));
            await room.Decide("pins/remove", new { pins = (await room.Get("status")).Each("pins", "id") });
        }
    }

    [Fact]
    public async Task A_pattern_holds_for_its_line_and_its_period()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        var pin = new
        {
            type = "line",
            line = "ic1",
            action = "call",
            station = "Fernhithe",
            start = "9:00",
            end = "1 h",
        };

        await room.Decide("pins", new { pin });

        var stops = await room.Actions("addedStop");
        Assert.Equal(4, stops.Length);
        Assert.All(
            stops,
            stop => Assert.Equal(
                ("IC1", "fer"), (Solver.WholeSample.FindTrain(stop.Text("train"))!.Line, stop.Text("station"))));
        Assert.Contains(
            (await room.Get("station?id=fer")).List("calls"), call => call.Is("addedStop") && !call.Is("passes"));
        Assert.Equal("end: it is missing", (await room.Write("pins", new { pin = pin with { end = null! } })).Detail);
    }

    [Fact]
    public async Task A_tried_blockade_gets_its_diversions_and_adopting_pins_them()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        var disruptions =
            new[] { new { type = "blockade", from = "ash", to = "mar", start = "8:30", until = "10:00" } };

        var dear = (await room.Post("what-if", new { disruptions, costs = new { diversion = 1_000_000 } })).Body;
        var plan = (await room.Post("what-if", new { disruptions })).Body.List("plans")[0];
        await room.Decide("what-if/adopt", new { plan = plan.Text("id") });

        Assert.Equal(0, dear.List("plans")[0].Number("diversions"));
        Assert.True(plan.Number("diversions") > 0);
        Assert.Contains(Cautions.RouteKnowledge, plan.Text("warnings"));
        Assert.Equal(
            plan.Number("diversions"),
            (await room.Get("status")).Each("pins", "text").Count(text => text.Contains(" is diverted ")));
        Assert.Equal(plan.Number("diversions"), (await room.Actions("diversion")).Length);
        Assert.DoesNotContain(await room.Alarms(), alarm => alarm.Contains("pin"));
    }

    [Fact]
    public async Task A_failed_unit_that_leaves_service_runs_empty_to_a_yard()
    {
        await using var room = await RoomRig.Start(Solver.WholeSample);
        var disruption = new { type = "failedTrain", train = "3007", until = "20 min", leavesService = true };

        await room.Decide("disruptions", new { disruption });

        var run = (await room.Actions("emptyRun")).Single(action => action.Text("reason").Contains("leaves service"));
        Assert.Contains(Cautions.RouteKnowledge, run.Text("warnings"));
        Assert.NotNull(Solver.WholeSample.FindStation(run.Text("to"))!.Yard);
        Assert.Contains("emptyRun", (await room.Get("plan")).Each("ways", "kind"));

        string id = run.Text("train");
        string name = (await room.Get("train-names")).Text(id);
        Assert.Matches("^E[0-9]{5}$", name);
        foreach (string typed in (string[])[id, name])
            Assert.StartsWith($"Empty run {name},", (await room.Get($"train?id={typed}")).Text("text"));
        Assert.Equal(id, (await room.Get($"search?q={name}"))[0].Text("id"));
        await room.RunUntil("8:02");
        string report = await room.Web.GetStringAsync("api/report", Rig.Stop);
        Assert.Contains(name, report);
        Assert.DoesNotContain(id, report.Replace($"data-train='{id}'", ""));
    }

    [Fact]
    public async Task The_stations_that_lose_their_trains_are_listed_with_their_buses()
    {
        await using var room = await RoomRig.Start();
        Assert.Empty((await room.Get("lost-service")).List("stations"));

        await room.Block(until: "10:00");

        var lost = await room.Get("lost-service");
        var otterby = lost.List("stations").Single(period => period.Text("station") == "ott");
        var bus = lost.List("buses").Single(route => route.Text("stops").Contains("ott"));
        Assert.InRange(
            otterby.GetProperty("until").GetDateTimeOffset(), Rig.At("10:00").ToDateTimeOffset(),
            Rig.At("10:40").ToDateTimeOffset());
        Assert.True(bus.Number("vehicles") > 0 && bus.Number("headwaySeconds") > 0);
        Assert.Contains(otterby.Text("text"), await room.Handover("stations-without-service"));
        Assert.Contains(bus.Text("text"), await room.Handover("buses"));
    }

    [Fact]
    public async Task With_a_table_of_demand_the_buses_have_the_seats_for_it()
    {
        using var files = new Scratch();
        string demand = files.Save("from,to,passengers,start,end\nAshwick,Otterby,1200,8:00,10:00", "demand.csv");
        await using var room = await RoomRig.Start(settings: [$"Room:Demand={demand}", "Room:BusSeats=30"]);

        await room.Block(until: "11:00");

        var bus = (await room.Get("lost-service")).List("buses").Single();
        double seats = 30 * bus.Number("perDeparture") * 3600 / bus.Number("headwaySeconds");
        Assert.InRange(bus.Number("peakLoad"), 600, seats);
        Assert.Contains("together every 5 min", bus.Text("text"));
    }

    /// <summary>The line's first train to leave one station for the other after 9:00.</summary>
    private static string Leaving(string line, string from, string to) => Solver.WholeSample.Trains.First(train =>
        train.Line == line && train.Calls.Zip(train.Calls.Skip(1)).Any(leg =>
            (leg.First.Station, leg.Second.Station) == (from, to) && leg.First.Departure >= ServiceTime.Parse("9:00")))
                .Id;
}

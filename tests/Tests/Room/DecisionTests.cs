using RailOps.Contracts;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

public class DecisionTests
{
    [Fact]
    public async Task Trains_inside_a_blockade_are_held_until_they_are_marked()
    {
        await using var room = await RoomRig.Start();
        var declared =
            await room.Decide(
                "disruptions", new { disruption = new { type = "blockade", from = "ash", to = "mar", until = "1 h" } });
        var id = declared.Summary.Disruptions[0].Declaration.Id;
        var before = await room.Rig.Progress("207");

        await room.RunUntil("8:10");
        Assert.Equal(before, await room.Rig.Progress("207"));
        Assert.Contains(
            "Ashwick – Marrowgate blocked: mark 207, 210, 3007, 3008 as running on or trapped.", await room.Alarms());

        await room.Decide("disruptions/trains", new { id, train = "207", trapped = false });
        await room.Decide("disruptions/trains", new { id, train = "210", trapped = true });
        var fromFeed = new Declaration { Id = id, Blockade = new() { From = "ash", To = "mar", HoldInside = true } };
        fromFeed.EstimatedEnd = Rig.At("9:00");
        await room.Rig.Connection.SendAsync(new() { Author = "a feed", Declarations = { fromFeed } }, Rig.Stop);
        var plan = await room.RunUntil("8:25");
        Assert.Contains(await room.Rig.Progress("207"), call => call.StartsWith("mar", StringComparison.Ordinal));
        Assert.Contains(Rig.Calls(plan, "210")!, call => call.StartsWith("ott 9:00", StringComparison.Ordinal));
        Assert.Contains(plan.Summary.Actions, action =>
            action.Train.Id == "210" && action.Warnings.Contains("Held on the open line"));
    }

    [Fact]
    public async Task A_failed_train_is_placed_by_its_reports_and_stands_until_it_is_cleared()
    {
        await using var room = await RoomRig.Start(settings: "Predictor:Quantile=0.05");
        await room.RunUntil("8:02");
        var plan = await room.Decide(
            "disruptions", new { disruption = new { type = "failedTrain", train = "3007", until = "8:10" } });
        var before = await room.Rig.Progress("3007");

        var overrun = await room.RunUntil("8:15");
        Assert.Equal(
            ["Train 3007 failed on the line Ashwick – Brackwater"],
            (await room.Get("status")).Each("disruptions", "text"));
        Assert.Equal(before, await room.Rig.Progress("3007"));
        Assert.Contains(overrun.Summary.Actions, action => action.Reason.Contains(
            "outside Brackwater, unable to move: Train 3007 failed on the line Ashwick – Brackwater until 08:20",
            StringComparison.Ordinal));
        Assert.Contains(overrun.Trains.Single(train => train.Train.Id == "109").Calls, call =>
            call.Station == "ash" && (call.Track == 2 || call.Departure >= Rig.At("8:20")));

        await room.Decide("disruptions/clear", new { id = plan.Summary.Disruptions[0].Declaration.Id });
        await room.RunUntil("8:20");
        Assert.Contains(await room.Rig.Progress("3007"), call => call.StartsWith("bra 8:1", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_action_that_is_done_comes_up_again_when_its_terms_change()
    {
        await using var room = await RoomRig.Start();
        var plan =
            await room.Decide(
                "disruptions", new { disruption = new { type = "blockade", from = "ash", to = "mar", until = "2 h" } });
        var turn = plan.Summary.Actions.First(action => action.Kind == Kind.Turn && action.Station == "ash");
        var done = new { by = "desk 1", actions = new[] { turn.Id }, state = "done" };
        await room.Post("actions", done);
        Assert.Equal([turn.Id], (await room.Get("status")).Each("marks", "action"));
        Assert.Contains(
            "ash", (await room.Get("station?id=fer")).GetProperty("towards").EnumerateArray().Select(end => $"{end}"));

        var train = turn.Train.Id;
        var platform = turn.Terms.Platform;
        plan = await room.Decide(
            "pins", new { pin = new { type = "platform", train, station = "ash", platform, forbidden = true } });
        Assert.Contains(plan.Summary.Actions, action => action.Id == turn.Id);
        Assert.Empty((await room.Get("status")).Each("marks", "action"));

        await room.Post("actions", done);
        Assert.Equal([turn.Id], (await room.Get("status")).Each("marks", "action"));
    }

    [Fact]
    public async Task A_pin_holds_in_later_steps_and_lapses_when_its_moment_has_passed()
    {
        await using var room = await RoomRig.Start();
        await room.Decide(
            "pins", new { pin = new { type = "platform", train = "109", station = "Ashwick", platform = "3" } });

        var plan = await room.RunUntil("8:05");
        Assert.Equal(
            "it is pinned that 109 uses platform 3 at Ashwick",
            plan.Summary.Actions.Single(one => one.Kind == Kind.Platform).Reason);
        await room.RunUntil("8:12");
        Assert.Equal("3", (await room.Rig.State("109")).Trains[0].Calls.Single(call => call.Station == "ash").Platform);
        Assert.Empty((await room.Get("status")).List("pins"));
    }

    [Fact]
    public async Task Cancelling_a_train_that_is_under_way_cancels_the_rest_of_it()
    {
        await using var room = await RoomRig.Start();
        await room.RunUntil("8:06");

        await room.Decide("pins", new { pin = new { type = "cancellation", train = "109" } });

        Assert.Equal(["109 is cancelled from Ashwick to Eastmere"], (await room.Get("status")).Each("pins", "text"));
    }

    [Fact]
    public async Task A_contradiction_is_explained_and_changes_nothing()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("pins", new { pin = new { type = "keepRunning", train = "109" } });

        var answer = await room.Post(
            "pins", new { by = "desk 1", pin = new { type = "turn", station = "ash", from = "109", to = "110" } });

        Assert.Equal(409, answer.Status);
        Assert.StartsWith("These pins contradict each other: that 109 keeps running", answer.Detail);
        Assert.Single((await room.Get("status")).List("pins"));
    }

    [Fact]
    public async Task A_pin_that_cannot_be_kept_is_set_aside_with_an_alarm_and_plans_keep_coming()
    {
        await using var room = await RoomRig.Start();
        var impossible = new StandingPin { Id = "x", Kind = StandingPin.Types.Kind.Turn, Station = "ash" };
        impossible.Train = new() { Id = "109" };
        impossible.Other = new() { Id = "3010" };
        await room.Rig.Connection.SendAsync(
            new() { Author = "a program", Instructions = { new Instruction { Pin = impossible } } }, Rig.Stop);

        var plan = await room.RunUntil("8:02");

        Assert.Equal("x", plan.Summary.BrokenPins.Single().Id);
        Assert.Contains("their stock differs", (await room.Alarms()).Single());
    }

    [Fact]
    public async Task Any_action_that_can_be_refused_is_gone_from_the_next_plan()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        foreach (string kind in (string[])["platform", "order", "turn"])
        {
            string id = (await room.Get("plan")).List("actions").Last(action => action.Text("kind") == kind).Text("id");

            var plan = await room.Decide("actions", new { actions = new[] { id }, state = "refused" });

            Assert.DoesNotContain(plan.Summary.Actions, action => action.Id == id);
        }
    }

    [Fact]
    public async Task Why_not_gives_a_price_or_a_conflict_and_changes_nothing()
    {
        await using var room = await RoomRig.Start();
        long step = (await room.Rig.State()).Step;

        var platform = await room.Post(
            "why-not", new { type = "platform", train = "3011", station = "Cranmouth", platform = "3" });
        var order = await room.Post("why-not", new { type = "order", station = "ash", first = "209", second = "109" });
        var halt = await room.Post(
            "why-not", new { type = "platform", train = "3011", station = "Brackwater", platform = "2" });

        Assert.Equal(60, platform.Body.Number("extraCost"));
        Assert.True(order.Body.Number("extraCost") > 600);
        Assert.Contains("109", order.Body.Each("retimed", "train"));
        Assert.EndsWith("platform 2 cannot be reached from Ashwick.", halt.Body.Text("conflict"));
        Assert.Equal(step, (await room.Rig.State()).Step);
    }

    [Fact]
    public async Task Keeping_one_train_running_through_a_blockade_leaves_the_other_turns_alone()
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        var before = await room.RunUntil("8:19");
        var pin = new { type = "keepRunning", train = "113" };

        double asked = (await room.Post("why-not", pin)).Body.Number("extraCost");
        double paid = (await room.Decide("pins", new { pin })).Summary.Cost - before.Summary.Cost;

        // It and its partner wait 50 minutes for the line, which is 3,000 at each of a few stops, and six legs are
        // saved.
        Assert.All([asked, paid], cost => Assert.InRange(cost, -21_600, 60_000));
    }

    [Fact]
    public async Task A_what_if_offers_different_plans_and_the_adopted_one_stays_in_force()
    {
        await using var room = await RoomRig.Start();
        var blockade = new { type = "blockade", from = "ash", to = "mar", start = "8:30", until = "10:00" };

        var plans = (await room.Post("what-if", new { disruptions = new[] { blockade } })).Body.List("plans");
        Assert.InRange(plans.Length, 2, 3);
        Assert.Equal(
            plans.Length,
            plans.DistinctBy(plan => (plan.Number("cancelledLegs"), plan.Number("arrivalDelaySeconds"))).Count());
        Assert.Empty((await room.Rig.State()).Disruptions);

        var chosen = plans.Single(plan =>
            plan.Text("merits").Contains("fewest cancellations", StringComparison.Ordinal));
        Assert.True(chosen.Number("cost") > plans[0].Number("cost"));
        await room.Decide("what-if/adopt", new { plan = chosen.Text("id") });
        var later = await room.RunUntil("8:08");
        Assert.Equal(chosen.Number("cancelledLegs"), later.Summary.CancelledLegs);
        Assert.InRange(later.Summary.Cost, 0, chosen.Number("cost"));
        Assert.Equal(409, (await room.Post("what-if/adopt", new { by = "desk 1", plan = plans[0].Text("id") })).Status);

        await room.Decide("disruptions/end", new { id = later.Summary.Disruptions[0].Declaration.Id, until = "8:40" });
        Assert.Empty((await room.Get("status")).List("pins"));
    }

    [Theory]
    [InlineData("a refusal")]
    [InlineData("a disruption")]
    public async Task An_adopted_plan_gives_way_to(string news)
    {
        await using var room = await RoomRig.Start();
        await room.Block();
        var plans = (await room.Post("what-if", new { })).Body.List("plans");
        var adopted = await room.Decide("what-if/adopt", new { plan = plans[0].Text("id") });
        var turn = adopted.Summary.Actions.Last(action => action.Kind == Kind.Turn);
        Assert.Matches("^it is pinned that .*; Ashwick – Marrowgate blocked until 10:00$", turn.Reason);

        await (news == "a refusal"
            ? room.Decide("actions", new { actions = new[] { turn.Id }, state = "refused" })
            : room.Decide(
                "disruptions",
                new { disruption = new { type = "blockade", from = "pen", to = "gul", until = "1 h" } }));

        Assert.DoesNotContain((await room.Rig.State()).Desk.Pins, pin => pin.Adopted);
    }

    [Fact]
    public async Task Other_prices_lead_to_other_plans()
    {
        await using var room = await RoomRig.Start();
        var plan = await room.Block();

        var dear = (await room.Post("what-if", new { costs = new { cancelledLeg = 200_000 } })).Body;

        Assert.True(dear.List("plans")[0].Number("cancelledLegs") < plan.Summary.CancelledLegs);
        Assert.True(dear.GetProperty("inForce").Number("cost") > 10 * plan.Summary.Cost);
    }

    [Fact]
    public async Task The_log_the_pins_and_the_marks_survive_a_restart_and_nothing_is_logged_twice()
    {
        using var scratch = new Scratch();
        string[] before;
        await using (var room = await RoomRig.Start(settings: $"Host:Data={scratch.PathOf("state")}"))
        {
            await room.Decide(
                "pins", new { pin = new { type = "noTurn", station = "Cranmouth" }, note = "no shunter" });
            var plan = await room.Decide("delays", new { train = "109", station = "Ashwick", minutes = 20 });
            await room.Decide(
                "actions", new { actions = new[] { plan.Summary.Actions[0].Id }, state = "acknowledged" });
            before = [.. (await room.Get("audit")).EnumerateArray().Select(line => $"{line}")];
        }

        await using var again = await Rig.Bare($"Host:Data={scratch.PathOf("state")}");
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = again.Host.Http };
        var desk = (await again.State()).Desk;
        string handover = await web.GetStringAsync("api/handover", Rig.Stop);

        Assert.Equal((1, 1, 3), (desk.Pins.Count, desk.Marks.Count, before.Length));
        Assert.Equal($"[{string.Join(',', before)}]", await web.GetStringAsync("api/audit", Rig.Stop));
        Assert.Contains(
            "<td>2030-06-03 08:00:00</td><td>desk 1</td><td>pinned that no train turns at Cranmouth</td><td>no"
                + " shunter</td>", handover);
    }

    [Fact]
    public async Task The_loop_makes_turns_more_regular_when_it_is_asked_to()
    {
        Assert.True(await Exceptions(gain: 3000) < await Exceptions(gain: 0));

        static async Task<int> Exceptions(int gain)
        {
            await using var room = await RoomRig.Start(settings: $"Control:PatternGain={gain}");
            await room.Block("12:00");
            await room.RunUntil("8:04");
            return (await room.Get("plan")).List("patterns")
                .Where(pattern => pattern.Text("text").Contains("turns", StringComparison.Ordinal))
                .Sum(pattern => pattern.List("exceptions").Length);
        }
    }
}

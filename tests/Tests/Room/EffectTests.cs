using Grpc.Core;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Storage;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

/// <summary>A write is obeyed, or refused, or says that it has no effect.</summary>
public class EffectTests
{
    [Fact]
    public async Task A_pin_whose_moment_has_passed_says_so_whether_it_is_asked_about_or_set()
    {
        await using var room = await RoomRig.Start();
        (object Pin, string Why)[] cases =
        [
            (new { type = "keepRunning", train = "101" }, "101 has already left Cranmouth"),
            (new { type = "noTurn", station = "ash", train = "101" }, "101 has already left Ashwick"),
            (new { type = "order", station = "ash", first = "101", second = "113" }, "101 has already left Ashwick"),
            (new { type = "platform", station = "emo", train = "101", platform = "3", forbidden = true },
                "101 has already come to Eastmere"),
        ];
        foreach (var (pin, why) in cases)
        {
            var asked = await room.Post("why-not", pin);
            var pinned = await room.Write("pins", new { pin });

            Assert.False(asked.Body.GetProperty("hasEffect").GetBoolean() || pinned.Changed);
            Assert.All([asked.Remarks, pinned.Remarks], remark => Assert.Equal($"This has no effect: {why}.", remark));
        }

        var late = new StandingPin
        {
            Id = "x",
            Kind = StandingPin.Types.Kind.Cancellation,
            Train = new() { Id = "101" },
        };
        var receipt = await room.Rig.Connection.SendAsync(
            new() { Author = "a", Instructions = { new Instruction { Pin = late } } }, Rig.Stop);
        Assert.Contains("101 has already left Cranmouth", $"{receipt}");
        Assert.Empty(await room.Log());
    }

    [Fact]
    public async Task A_pin_or_a_delay_of_a_train_that_the_plan_has_cancelled_there_says_that_it_does_nothing_for_now()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("pins", new { pin = new { type = "cancellation", train = "3013" } });
        object connection = new { type = "connection", station = "ash", from = "3013", to = "115" };

        var asked = await room.Post("why-not", connection);
        Answer[] answers =
        [
            asked, await room.Write("pins", new { pin = connection }),
            await room.Write(
                "pins", new { pin = new { type = "order", station = "ash", first = "115", second = "3013" } }),
            await room.Write("delays", new { train = "3013", station = "ash", minutes = 5 }),
        ];

        Assert.False(asked.Body.GetProperty("hasEffect").GetBoolean());
        Assert.All(answers, answer =>
            Assert.Matches("^This has no effect on the plan as it is: 3013 .*Ashwick", answer.Remarks));
    }

    [Fact]
    public async Task A_failure_where_a_train_has_left_and_a_withdrawal_of_the_wrong_delay_are_refused()
    {
        await using var room = await RoomRig.Start();
        await room.RunUntil("8:06");
        await room.Decide("delays", new { train = "111", station = "ash", minutes = 9 });

        var failure = await room.Write(
            "disruptions", new { disruption = new { type = "failedTrain", train = "109", station = "fer" } });
        var withdrawal =
            await room.Write("delays", new { train = "111", station = "ash", minutes = 0, type = "longerDwell" });

        Assert.Equal((409, 409), (failure.Status, withdrawal.Status));
        Assert.StartsWith("109 has already left Fernhithe", failure.Detail);
        Assert.EndsWith("111 leaves Ashwick 9 min late", withdrawal.Detail);
        await room.Decide("delays", new { train = "111", station = "ash", minutes = 0 });
        Assert.Equal(
            ["desk 1 withdrew the delay of 111 at Ashwick", "desk 1 entered a delay of 9 min for 111 at Ashwick"],
            await room.Log());
    }

    [Fact]
    public async Task A_disruption_that_is_declared_twice_is_one_from_either_end_and_by_either_API()
    {
        await using var room = await RoomRig.Start();
        var first = await Declare("ash", "mar", "1 h");
        await room.RunUntil("8:01");

        var again = await Declare("Marrowgate", "Ashwick", "1 h");
        var otherEnd = await Declare("ash", "mar", "11:00");
        var byGrpc = await room.Rig.Connection.Tracking.DeclareDisruptionAsync(
            new() { Author = "a program", Disruption = new() { Blockade = new() { From = "ash", To = "mar" } } },
            cancellationToken: Rig.Stop);

        Assert.False(again.Changed);
        Assert.All([again.Body.Text("id"), byGrpc.Declaration.Id], id => Assert.Equal(first.Body.Text("id"), id));
        Assert.Equal(409, otherEnd.Status);
        Assert.StartsWith("desk 1 has already declared this: Ashwick – Marrowgate blocked", otherEnd.Detail);
        Assert.Single(await room.Log());

        // Works tonight are another matter, and so is a closure that comes before them.
        var tonight =
            await room.Write(
                "disruptions",
                new { disruption = new { type = "blockade", from = "ash", to = "mar", start = "19:00" } });
        var sooner = new { type = "blockade", from = "ash", to = "mar", start = "18:59" };
        Assert.True(tonight.Changed && (await room.Write("disruptions", new { disruption = sooner })).Changed);

        Task<Answer> Declare(string from, string to, string until) =>
            room.Write("disruptions", new { disruption = new { type = "blockade", from, to, until } });
    }

    [Fact]
    public async Task Trapped_after_runs_on_leaves_the_train_where_it_stood_unless_a_report_has_it_further()
    {
        await using var rig = await Rig.Start();
        await rig.StepWithoutFeed("8:05");
        var blockade =
            new Declaration
            {
                Id = "block",
                Blockade = new() { From = "A", To = "C", HoldInside = true },
                EstimatedEnd = Rig.At("9:30"),
            };
        await rig.StepWithoutFeed("8:09", new() { Declarations = { blockade } });
        string[] stood = await rig.Progress("up1");

        await rig.StepWithoutFeed("8:09:50", Mark(trapped: false));
        await rig.StepWithoutFeed("8:11");
        Assert.NotEqual(stood, await rig.Progress("up1"));
        await rig.StepWithoutFeed("8:12:05", Mark(trapped: true));
        Assert.Equal(stood, await rig.Progress("up1"));

        await rig.StepWithoutFeed("8:12:30", Mark(trapped: false));
        await rig.Step("8:14", Rig.Came("up1", "B", "8:13"));
        await rig.StepWithoutFeed("8:14:05", Mark(trapped: true));
        Assert.Equal("B 8:13 -", (await rig.Progress("up1"))[^1]);

        static ReportBatch Mark(bool trapped) => new()
        {
            Instructions =
            {
                new Instruction
                {
                    Inside = new() { Disruption = "block", Train = new() { Id = "up1" }, Trapped = trapped },
                },
            },
        };
    }

    [Fact]
    public async Task A_train_that_has_stood_does_not_move_within_the_minute_in_which_its_mark_may_be_corrected()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "8:04");
        var blockade = new { type = "blockade", from = "A", to = "C", via = new[] { "B" }, until = "9:00" };
        string id = (await room.Write("disruptions", new { disruption = blockade })).Body.Text("id");
        await room.RunUntil("8:12");
        string[] stood = await room.Rig.Progress("up1");

        await room.Decide("disruptions/trains", new { id, train = "up1", trapped = false });
        await room.RunUntil("8:13");
        await room.Decide("disruptions/trains", new { id, train = "up1", trapped = true });
        await room.RunUntil("8:16");

        Assert.Equal(stood, await room.Rig.Progress("up1"));
    }

    [Fact]
    public async Task A_mark_for_a_train_that_has_left_the_stretch_or_never_runs_on_it_is_not_taken()
    {
        await using var room = await RoomRig.Start();
        string id = (await room.Block()).Summary.Disruptions[0].Declaration.Id;

        var gone = await room.Write("disruptions/trains", new { id, train = "101", trapped = true });
        var elsewhere = await room.Write("disruptions/trains", new { id, train = "6009", trapped = false });

        Assert.Equal((409, "101 has already left the stretch, at Marrowgate"), (gone.Status, gone.Detail));
        Assert.Equal((400, "train: 6009 does not run on this stretch"), (elsewhere.Status, elsewhere.Detail));
    }

    [Fact]
    public async Task The_pin_of_a_rejection_lapses_when_its_train_will_never_come()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("mode", new { approval = true });
        var turn = (await room.Block()).Summary.Actions.Single(action =>
            action is { Kind: Kind.Turn, Train.Id: "111" });
        await room.Decide("actions", new { actions = new[] { turn.Id }, state = "rejected" });
        await room.Decide("mode", new { approval = false });
        await room.Decide("pins", new { pin = new { type = "cancellation", train = "111", from = "kgm" } });
        Assert.Contains("111 does not turn at Ashwick", (await room.Get("status")).Each("pins", "text"));

        await room.RunUntil("8:45");

        Assert.Empty((await room.Get("status")).Each("pins", "text"));
    }

    [Fact]
    public async Task An_ambiguous_way_is_refused_with_each_way_by_every_door_and_a_via_settles_it()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "7:50");
        var blockade = new { type = "blockade", from = "A", to = "C", until = "9:00" };

        var error = await Assert.ThrowsAsync<RpcException>(() => room.Rig.Connection.Tracking.DeclareDisruptionAsync(
            new() { Author = "a", Disruption = Rig.Blocked("A", "C") }, cancellationToken: Rig.Stop).ResponseAsync);
        string[] refusals =
        [
            error.Status.Detail, (await room.Write("disruptions", new { disruption = blockade })).Detail,
            (await room.Post("what-if", new { disruptions = new[] { blockade } })).Detail,
            (await room.Write(
                "disruptions",
                new { disruption = new { type = "speedRestriction", from = "C", to = "A", extraSeconds = 9 } })).Detail,
        ];

        Assert.All(refusals, refusal => Assert.Matches("^via: .* – Brook – .* – Elm – ", refusal));
        string[] via = ["Elm"];
        await room.Decide("disruptions", new { disruption = new { type = "blockade", from = "A", to = "C", via } });
        Assert.EndsWith("way: Aston – Elm – Cole", (await room.Log()).Single());
    }

    [Fact]
    public async Task An_ambiguous_way_that_was_journalled_before_such_were_refused_stays_and_can_be_given_another_end()
    {
        using var scratch = new Scratch();
        string data = $"Host:Data={scratch.PathOf("state")}";
        await using (var first = await Rig.Start(Ring.Railway, data))
        {
            var batch = new ReportBatch { Author = "desk 1", Declarations = { Rig.Blocked("A", "C", "9:00") } };
            var entry = new JournalEntry { Received = Rig.At("7:50"), Batches = { batch } };
            Assert.True(await first.Part<Archive>()
                .AppendAsync(Logs.Journal, first.Receipt.JournalEntry + 1, entry, keep: null));
        }

        await using var rig = await Rig.Bare(data);
        var plan = await rig.Step("7:51", Rig.Blocked("A", "C", "9:30"));

        Assert.Empty(rig.Refusals);
        Assert.Equal(
            ("desk 1", Rig.At("9:30")),
            (plan.Summary.Disruptions[0].DeclaredBy, plan.Summary.Disruptions[0].ExpectedEnd));
        Assert.True(plan.Summary.Cost > 0, "the way by Brook, which the trains take, is not blocked");
    }

    [Fact]
    public async Task A_failure_where_a_train_is_only_assumed_to_have_left_is_obeyed()
    {
        await using var rig = await Rig.Start();
        await rig.StepWithoutFeed("8:14");
        Assert.Contains("B 8:10 8:12 ?", await rig.Progress("up1"));

        var failure =
            new Declaration
            {
                FailedTrain = new() { Train = new() { Id = "up1" }, Station = "B" },
                EstimatedEnd = Rig.At("8:40"),
            };
        await rig.Connection.Tracking.DeclareDisruptionAsync(
            new() { Author = "desk 1", Disruption = failure }, cancellationToken: Rig.Stop);

        Assert.Equal("B 8:10 - ?", (await rig.Progress("up1"))[^1]);
        Assert.DoesNotContain((await rig.Plan()).Trains.Single(train => train.Train.Id == "up1").Calls, call =>
            call.Station == "B" && call.Departure is { } leaves && leaves < Rig.At("8:40"));
    }
}

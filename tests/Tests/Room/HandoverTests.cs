using RailOps.Contracts;
using RailOps.Tests.Live;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Room;

/// <summary>The log, the handover and Changes are true and whole.</summary>
public class HandoverTests
{
    [Fact]
    public async Task A_log_that_is_longer_than_one_answer_can_be_paged_to_its_start_and_is_whole_in_the_handover()
    {
        const int Records = 7, LinesEach = 3_001;
        await using var room = await RoomRig.Start(Ring.Railway, "7:50");
        foreach (int[] numbers in Enumerable.Range(0, Records * LinesEach).Chunk(LinesEach))
        {
            var notes = numbers.Select(number => new Instruction { Note = $"{number}" });
            await room.Rig.Connection.SendAsync(new() { Author = "a", Instructions = { notes } }, Rig.Stop);
        }

        List<string> read = [];
        for (var page = await room.Get("audit?most=20000"); page.GetArrayLength() > 0;)
        {
            read.AddRange(page.EnumerateArray().Select(line => line.Text("text")));
            await room.Decide("notes", new { note = $"written after {read.Count} were read" });
            page = await room.Get($"audit?most=600&before={page[page.GetArrayLength() - 1].Text("id")}");
        }

        Assert.Equal(Enumerable.Range(0, Records * LinesEach).Reverse().Select(number => $"noted: {number}"), read);
        Assert.Equal(read.Count + 3, (await room.Handover("log")).Length);
    }

    [Fact]
    public async Task A_change_keeps_who_declared_a_disruption_and_how_often_it_has_overrun()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "7:40", "Predictor:Quantile=0.05");
        var closure = new { type = "stationClosure", station = "Elm", until = "7:41", cause = "cows" };
        string id = (await room.Write("disruptions", new { disruption = closure }, "west")).Body.Text("id");
        await room.RunUntil("7:42");

        await room.Write("disruptions/end", new { id, until = "7:44" }, "east");
        var card = (await room.Get("status")).List("disruptions").Single();
        Assert.Equal(("west", 1, "True"), (card.Text("by"), card.Number("overruns"), card.Text("estimated")));

        await room.RunUntil("7:45");
        Assert.Equal(
            ["Elm closed |  | cows | 07:40 | 07:54, overrun 2 times | west; changed by east | "],
            await room.Handover("open-disruptions"));
    }

    [Fact]
    public async Task The_handover_has_every_open_action_and_the_delays_in_force()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("delays", new { train = "111", station = "Ashwick", minutes = 12 });
        var closure = new
        {
            type = "trackClosure",
            from = "ash",
            to = "mar",
            track = 1,
            start = "8:20",
            until = "9:00",
        };
        var plan = await room.Decide("disruptions", new { disruption = closure });
        var track = plan.Summary.Actions.First(action => action.Kind == Kind.Track);
        await room.Decide("actions", new { actions = new[] { track.Id }, state = "done" });

        string[] listed = (await room.Get("plan")).Each("actions", "id");
        Assert.Equal(
            plan.Summary.Actions.Where(action => action != track && listed.Contains(action.Id))
                .Select(action => action.Text),
            (await room.Handover("still-to-do")).Select(row => row.Split(" | ")[1]));
        Assert.Equal(["111 leaves Ashwick 12 min late | Still to come"], await room.Handover("delays-in-force"));
        Assert.Contains(await room.Handover("late-trains"), row => row.StartsWith("111 |", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Changes_has_the_waits_that_are_withdrawn_and_those_that_end_at_another_time()
    {
        await using var room = await RoomRig.Start();
        await room.Decide("pins", new { pin = new { type = "connection", station = "ash", from = "209", to = "109" } });
        var before = await room.Decide("delays", new { train = "209", station = "fer", minutes = 6 });
        var hold = before.Summary.Actions.First(action => action is { Kind: Kind.Hold, Train.Id: "109" });

        var shorter = await room.Decide("delays", new { train = "209", station = "fer", minutes = 2 });
        var altered = (await room.Get("changes")).List("altered").Single(action => action.Text("text") == hold.Text);
        Assert.Equal(shorter.Summary.Actions.Single(action => action.Id == hold.Id).Text, altered.Text("instead"));

        await room.Decide("pins/remove", new { pins = (await room.Get("status")).Each("pins", "id") });
        Assert.Contains(
            hold.Text, (await room.Get($"changes?since={before.Summary.Version}")).Each("withdrawn", "text"));
    }

    [Fact]
    public async Task People_type_and_read_the_numbers_of_trains_and_the_day_of_a_time_that_is_not_today()
    {
        await using var room = await RoomRig.Start(Ring.Railway, "7:50");
        await room.Decide("delays", new { train = "4702", station = "Brook", minutes = 9 });
        await room.Decide(
            "pins", new { pin = new { type = "platform", train = "4702", station = "Aston", platform = "2" } });
        await room.Decide(
            "disruptions",
            new { disruption = new { type = "failedTrain", train = "4703", until = "2030-06-05 04:00" } });

        string[] told =
        [
            .. await room.Log(), .. await room.Handover("still-to-do"), .. await room.Handover("delays-in-force"),
            .. await room.Handover("open-disruptions"), .. await room.Handover("pins"),
        ];

        Assert.All(told, text => Assert.Matches("470[1-4]", text));
        Assert.All(told, text => Assert.DoesNotMatch(@"(up|down)\d|\b(2[4-9]|[3-9]\d|\d{3}):\d\d", text));
        Assert.EndsWith("expected until Wed 5 Jun 04:00", told[0]);
    }
}

using RailOps.Contracts;
using RailOps.Tests.Solving;
using static RailOps.Tests.Live.Rig;

namespace RailOps.Tests.Live;

/// <summary>Trains that a feed takes out of the day, and brings back.</summary>
public sealed class ReinstatementTests
{
    /// <summary>Two trains of each line of the sample railway that start in the morning peak.</summary>
    public static TheoryData<string> Trains =>
    [
        .. Solver.Sample.Trains.Where(train => train.Calls[0].Departure >= ServiceTime.At(7, 50))
            .GroupBy(train => train.Line)
            .SelectMany(line => line.OrderBy(train => train.Calls[0].Departure).Take(2))
            .Select(train => train.Id)
            .Union(["5010", "6009", "211"]),
    ];

    [Theory]
    [MemberData(nameof(Trains))]
    public async Task A_train_that_is_reinstated_after_it_was_due_runs(string id)
    {
        var train = Solver.Sample.FindTrain(id)!;
        var due = train.Calls[0].Departure!.Value;
        await using var rig = await WithoutFeed(Solver.Sample, $"{due + -900}");
        var cancelled = await rig.Step($"{due + -600}", Cancellation(train));
        await rig.Step($"{due + 10}");

        var late = new CallUpdate { Station = train.Calls[0].Station, Departure = At($"{due + 180}") };
        var plan = await rig.Step($"{due + 70}", Update(id, late));

        Assert.Equal(train.Calls.Count - 1, cancelled.Summary.CancelledLegs);
        Assert.Equal(0, plan.Summary.CancelledLegs);
        Assert.True(plan.Summary.Cost < cancelled.Summary.Cost);
        Assert.Equal(0, (await rig.Step($"{due + 1200}")).Summary.CancelledLegs);
    }

    [Fact]
    public async Task Trains_that_are_reinstated_hours_ahead_keep_their_timetable()
    {
        await using var rig = await WithoutFeed(Solver.Sample);
        await rig.Step(
            "7:52", Cancellation(Solver.Sample.FindTrain("135")!), Cancellation(Solver.Sample.FindTrain("136")!));
        await rig.Step("8:30");

        var plan = await rig.Step("8:31", Update("135"), Update("136"));

        Assert.Equal((0, 0), (plan.Summary.Cost, plan.Trains.Count));
    }

    [Fact]
    public async Task A_train_that_a_feed_expects_many_hours_late_is_taken_out_until_that_is_corrected()
    {
        await using var rig = await WithoutFeed();

        var plan = await rig.Step("7:55", Update("up1", new CallUpdate { Station = "B", Arrival = At("19:10") }));

        Assert.Equal(["A - -", "B - -", "C - -"], Calls(plan, "up1")!);
        Assert.Equal("up1", Assert.Single(plan.Trains).Train.Id);
        Assert.StartsWith("A feed expects up1 11 h late at Brook.", Assert.Single((await rig.State()).Notices).Text);

        plan = await rig.Step("8:01", Update("up1", new CallUpdate { Station = "A", Departure = At("8:02") }));

        Assert.Equal("A - 8:02", Calls(plan, "up1")![0]);
        Assert.Empty((await rig.State()).Notices);
    }

    [Fact]
    public async Task A_train_that_was_seen_hours_late_is_not_taken_out_for_staying_so()
    {
        await using var rig = await WithoutFeed();

        var forecast = Update("up2", new CallUpdate { Station = "B", Arrival = At("12:15") });
        var plan = await rig.Step("12:01", Left("up2", "A", "12:00"), forecast);

        Assert.StartsWith("B 12:15", Calls(plan, "up2")![1]);
        Assert.Empty((await rig.State()).Notices);
    }

    [Fact]
    public async Task More_announced_platforms_than_a_scenario_may_have_pins_do_not_stop_plans()
    {
        var stations = Enumerable.Range(0, 60)
            .Select(number => new Station($"s{number}") { Platforms = [new("1"), new("2")] }).ToList();
        var sections = stations.Zip(stations.Skip(1), (from, to) => new Section(from.Id, to.Id));
        var trains = Enumerable.Range(0, 20)
            .Select(number => AllStations($"t{number}", ServiceTime.At(4, 0) + (600 * number))).ToList();
        await using var rig = await WithoutFeed(new Railway("Long line", stations, [.. sections], trains), "3:00");
        var moves = trains.Select(train =>
            Update(
                train.Id, [.. train.Calls.Select(call => new CallUpdate { Station = call.Station, Platform = "2" })]));

        var plan = await rig.Step("3:01", [.. moves]);

        Assert.All(plan.Trains.Single(train => train.Train.Id == "t0").Calls, call => Assert.Equal("2", call.Platform));

        Train AllStations(string id, ServiceTime start) =>
            new(id, [.. stations.Select((station, place) => new TrainCall(
                station.Id,
                place == 0 ? null : start + (120 * place),
                place == stations.Count - 1 ? null : start + (120 * place) + 30) { Platform = "1" })]);
    }

    [Fact]
    public async Task A_train_that_skips_the_stop_on_a_dead_end_does_not_run_into_it()
    {
        await using var rig = await WithoutFeed(Loops.Reversing);

        var plan = await rig.Step("7:55", Update("out", Unserved("C")));

        Assert.Equal(["A - 8:00", "B 8:10 -", "C - -", "B - 8:37", "A 8:47 -"], Calls(plan, "out")!);
        Assert.Equal(("out", "out"), plan.Turns.Select(turn => (turn.From.Id, turn.To.Id)).Single());
    }
}

using RailOps.Rescheduling;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Solving;

/// <summary>Two trains are due to meet at Brook, the middle of a line that has one track left.</summary>
public sealed class CrossoverTests
{
    private static readonly Scenario OneTrack = new(At("7:00"))
    {
        Disruptions = [new Blockade("A", "C", At("7:30"), At("10:00")) { TracksLeft = 1 }],
    };

    private static readonly Plan Meeting = new()
    {
        Trains =
        [
            new(
                "down",
                [
                    new("C", null, At("8:00")) { Track = 1 }, new("B", At("8:10"), At("8:12")) { Track = 1 },
                    new("A", At("8:22"), null),
                ]),
        ],
    };

    [Fact]
    public void The_checker_lets_them_meet_only_at_a_crossover()
    {
        Assert.True(Checker.Check(Line(crossover: true), OneTrack, Meeting).Valid);
        var violation = Assert.Single(Checker.Check(Line(crossover: false), OneTrack, Meeting).Violations);
        Assert.Equal(
            "trains up and down meet at Brook at 08:10, but one track is left and there is no crossover",
            violation.Message);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.WholeMilp)]
    [InlineData(Method.Dispatcher)]
    [InlineData(Method.Wait)]
    public void Without_one_a_train_waits_until_the_other_is_through(Method method)
    {
        Assert.Equal(0, Solve(Line(crossover: true), OneTrack, method).Verdict!.ArrivalDelay);

        var railway = Line(crossover: false);
        var day = Day.Of(railway, OneTrack, Solve(railway, OneTrack, method).Plan!);

        Assert.True(
            day.Departure[0] >= day.Arrival[5] || day.Departure[3] >= day.Arrival[2] || !day.Leaves(CallIndex.First)
                || !day.Leaves(new CallIndex(3)));
    }

    [Theory]
    [InlineData("7:55", "8:09")]
    [InlineData("7:55", "8:01")]
    [InlineData("8:00", "8:11")]
    public void Nor_do_they_meet_there_as_the_blockade_ends(string start, string end)
    {
        var (railway, scenario) = (
            Line(crossover: false),
            OneTrack with
            {
                Disruptions = [OneTrack.Disruptions[0] with { Start = At(start), End = At(end) }],
            });
        var straight = Meeting.Trains[0].Calls.Select((call, index) => index == 1 ? call with { Track = null } : call);

        Assert.Equal(
            "meeting",
            Assert.Single(
                Checker.Check(railway, scenario, new Plan { Trains = [new("down", [.. straight])] }).Violations).Rule);
        Assert.All([Method.Auto, Method.WholeMilp, Method.Wait], method =>
            Assert.InRange(Solve(railway, scenario, method).Verdict!.Cost, 1, 3000));
    }

    [Fact]
    public void A_closed_track_is_out_of_use_as_far_as_the_next_crossover()
    {
        var blockade = new Blockade("A", "B", At("7:30"), At("10:00"));

        Assert.Equal(
            [StationIndex.First, new StationIndex(1), new StationIndex(2)],
            (blockade with { TracksLeft = 1 }).Stations(Line(crossover: false).Network));
        Assert.Equal(
            [StationIndex.First, new StationIndex(1)],
            (blockade with { TracksLeft = 1 }).Stations(Line(crossover: true).Network));
        Assert.Equal([StationIndex.First, new StationIndex(1)], blockade.Stations(Line(crossover: false).Network));
    }

    [Theory]
    [InlineData(true, "2")]
    [InlineData(false, "1")]
    public void Only_a_crossover_lets_a_train_get_past_another_by_the_other_platform(bool crossover, string platform)
    {
        var line = Line(crossover);
        var railway = line.With(Run("next", "A - 8:20 -", "B 8:30 8:31 1", "C 8:41 - -"));
        var stuck = new Scenario(At("8:11")) { Delays = [new Delay(DelayKind.LongerDwell, "up", "B", 3600)] };
        var shut = new Scenario(At("7:00")) { Disruptions = [new PlatformClosure("B", "1", At("8:20"), At("9:59"))] };

        Assert.Equal(platform, PlatformOfNext(stuck));
        Assert.Equal("2", PlatformOfNext(shut));

        string? PlatformOfNext(Scenario scenario) =>
            Day.Of(railway, scenario, Solve(railway, scenario, Method.Auto).Plan!).Platform[7];
    }

    private static Outcome Solve(Railway railway, Scenario scenario, Method method) =>
        new Rescheduler(railway)
            .Solve(new Request(scenario) { Method = method, WorkLimit = 200 }, TestContext.Current.CancellationToken);

    private static Railway Line(bool crossover) => new(
        "One track left",
        [
            new("A"),
            new("B") { Name = "Brook", Platforms = [new("1"), new("2")], Crossover = crossover, CanTurn = crossover },
            new("C"),
        ],
        [new("A", "B"), new("B", "C")],
        [
            Run("up", "A - 8:00 -", "B 8:10 8:12 1", "C 8:22 - -"),
            Run("down", "C - 8:00 -", "B 8:10 8:12 2", "A 8:22 - -"),
        ]);
}

using RailOps.Rescheduling;
using static RailOps.Tests.Solving.Levers;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>
/// 711 leaves Westhaven with 109, is alone from Ashwick to Marrowgate, and goes on from there with 209.
/// </summary>
public sealed class PortionTests
{
    [Fact]
    public void A_delay_to_one_portion_is_one_to_both()
    {
        var plan = Solve(Ask(Late("109", "whv", 240), 20)).Plan!;

        Assert.All(
            ["whv", "elm", "kgm"], station => Assert.Equal(plan.CallOf("109", station), plan.CallOf("711", station)));
    }

    [Fact]
    public void A_train_waits_for_a_portion_that_is_a_little_late()
    {
        var outcome = Solve(Ask(Late("711", "yar", 600), 20));
        var plan = outcome.Plan!;

        Assert.True(plan.CallOf("209", "mar").Departure > At("8:37"));
        Assert.Equal(plan.CallOf("711", "mar").Departure, plan.CallOf("209", "mar").Departure);
        Assert.Contains(
            outcome.Bindings, one => one is { Constraint: Constraint.Portion, Event.Train: "209", After.Train: "711" });
    }

    [Fact]
    public void It_goes_on_without_one_that_is_very_late_unless_that_is_forbidden()
    {
        var late = Ask(Late("711", "yar", 3600));

        Assert.NotEmpty(PartingsOf(late));
        Assert.DoesNotContain(PartingsOf(late.Forbidding(new RunningAlone("711"))), parting => parting.BothRun);
    }

    [Fact]
    public void A_portion_can_be_told_to_run_alone() => Assert.Equal(
        WholeSample.Timetable.CallsOf(WholeSample.Timetable.Find("711", ""))
            .Count(leg => WholeSample.Timetable.Formations.Of(leg) is not []),
        PartingsOf(Ask(Calm, 20).Fixing(new RunningAlone("711"))).Count(parting => parting.BothRun));

    [Theory]
    [InlineData("elm", "kgm", "7:45")]
    [InlineData("kgm", "ash", "7:55")]
    [InlineData("stb", "ssa", "8:30")]
    public void Half_a_train_does_not_turn_at_a_blockade(string from, string to, string start)
    {
        var blocked = new Scenario(At(start)) { Disruptions = [new Blockade(from, to, At(start), At(start) + 5400)] };

        var outcome = Solve(Ask(blocked, 150));

        Assert.NotEmpty(outcome.Plan!.Turns);
        Assert.Equal(0, outcome.Verdict!.Uncouplings);
    }

    [Theory]
    [InlineData("2", "3")]
    [InlineData("3", "2")]
    public void A_coupled_train_is_sent_to_a_platform_that_both_portions_fit(string tooShort, string longEnough)
    {
        var stations = WholeSample.Stations.Select(station => station.Id != "elm" ? station : station with
        {
            Platforms = [.. station.Platforms.Select(one => one with { Length = one.Id == tooShort ? 299 : 300 })],
        });
        var railway = new Railway(
            "With lengths", [.. stations], WholeSample.Sections,
            [.. WholeSample.Trains.Select(train => train with { Length = 150 })]);
        var closed = Calm with { Disruptions = [new PlatformClosure("elm", "1", At("7:40"), At("9:00"))] };

        var plan = Solve(Ask(closed, 20), railway).Plan!;

        Assert.All(["109", "711"], train => Assert.Equal(longEnough, plan.CallOf(train, "elm").Platform));
    }

    private static Scenario Late(string train, string station, int seconds) =>
        Calm with { Delays = [new(DelayKind.LateDeparture, train, station, seconds)] };

    private static List<Parting> PartingsOf(Request request) =>
        [.. Parting.AllOf(Day.Of(WholeSample, request.Scenario, Solve(request).Plan!))];
}

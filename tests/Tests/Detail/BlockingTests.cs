using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Formats;
using RailOps.Tests.Live;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Detail;

public class BlockingTests
{
    [Fact]
    public void A_section_is_kept_from_the_signal_before_its_block_until_the_train_has_cleared_it()
    {
        var times = new BlockingTimes(Day.Of(Junction.Build(false), Junction.Quiet, new()));

        Assert.Equal(
            [
                "x 08:09:20 08:09:45", "p 08:09:20 08:10:05", "x 08:11:50 08:12:15", "q 08:11:50 08:12:20",
                "a 08:11:50 08:13:20",
                "b 08:12:05 08:14:20", "c 08:13:05 08:17:05", "1 08:09:20 08:10:05", "2 08:11:50 08:12:05",
            ],
            times
                .All()
                .Select(
                    time =>
                        $"{time.Place.Id} {new ServiceTime(times.TimeOf(time.From))}"
                            + $" {new ServiceTime(times.TimeOf(time.Until))}"));
    }

    [Theory]
    [InlineData(125, null, null)]
    [InlineData(126, null, "trains N and W both have section x at j at 08:11:50, 1 s too close")]
    [InlineData(174, null, "trains W and N both have section x at j at 08:12:14, 1 s too close")]
    [InlineData(175, null, null)]
    [InlineData(150, "round", null)]
    [InlineData(0, "out", "train N has route out into j, but there is no such route for its platform and track")]
    public void The_checker_finds_an_overlap_of_one_second(int late, string? route, string? fault) => Assert.Equal(
        fault,
        Checker.Check(Junction.Build(true), Junction.Quiet, Junction.Late(late, route)).Violations
            .SingleOrDefault()?.Message);

    [Theory]
    [InlineData(false, 150 + 25, null)]
    [InlineData(true, 150, "round")]
    public void A_late_train_goes_round_a_crossing_one_if_it_can_and_else_one_waits(
        bool roundabout, int cost, string? route)
    {
        var railway = Junction.Build(roundabout);

        var outcome = new Rescheduler(railway).Solved(
            railway,
            Ask(Junction.Quiet with { Delays = [new(DelayKind.LateDeparture, "N", "north", 151)] }));

        Assert.Equal((cost, route), (outcome.Verdict!.Cost, outcome.Plan!.Trains[0].Calls[1].RouteIn));
        Assert.Equal(!roundabout, outcome.Bindings.Any(binding => binding.Constraint == Constraint.Blocking));
    }

    [Theory]
    [InlineData(Method.Auto, 80)]
    [InlineData(Method.Dispatcher, 60)]
    [InlineData(Method.Milp, 60)]
    public void Random_layouts_get_plans_that_the_checker_accepts_every_time(Method method, int cases)
    {
        int rerouted = 0;
        int blocked = 0;
        foreach (int seed in Enumerable.Range(0, cases))
        {
            var (plain, scenario) =
                RandomCase.Generate(seed, seed % 5 == 4 && method != Method.Milp ? CaseSize.Medium : CaseSize.Small);
            var railway = RandomDetail.Of(plain, seed);
            var rescheduler = new Rescheduler(railway);
            var outcome = rescheduler.Solved(railway, Ask(scenario, 10) with { Method = method }, $"seed {seed}");
            rerouted += outcome.Plan!.Trains.SelectMany(train => train.Calls)
                .Count(call => (call.RouteIn ?? call.RouteOut) is not null);
            blocked += outcome.Bindings.Count(binding => binding.Constraint == Constraint.Blocking);

            var quiet = Ask(scenario with { Disruptions = [], Delays = [] }, 1) with { Method = method };
            Assert.Equal("", rescheduler.Solved(railway, quiet, $"quiet seed {seed}").Plan!.Text());
        }

        Assert.True(
            rerouted > 0 && blocked > 0, $"{rerouted} calls are rerouted, and {blocked} events wait for a block");
    }

    [Fact]
    public async Task The_live_loop_announces_a_route_and_the_train_takes_it()
    {
        var scenario = new Scenario(ServiceTime.At(7, 58))
        {
            Delays = [new(DelayKind.LateDeparture, "N", "north", 151)],
        };

        var run = await Run.Of(Junction.Build(roundabout: true), scenario, "8:20");

        Assert.Contains(run.Summaries.SelectMany(plan => plan.Difference.Announced), id =>
            id.StartsWith("Route/", StringComparison.Ordinal));
        Assert.Equal("round", run.Plan.Trains.Single().Calls[1].RouteIn);
        Assert.Equal(0, run.Log.Withdrawn + run.Summaries.Sum(plan => plan.Difference.Withdrawn.Count));
    }

    [Fact]
    public void A_platform_that_was_left_long_ago_still_counts_for_a_train_that_reserves_it_early()
    {
        Station station =
            new("j") { Platforms = [new("1")], Routes = [new("in", "1", [new("x", 20)]) { From = "far" }] };
        var railway = new Railway(
            "",
            [new("far"), station, new("near")],
            [new Section("far", "j") { Layout = [new(1, [new("a", 600)])] }, new("j", "near")],
            [
                new("A",
                    [
                        new("j", null, ServiceTime.At(9, 50)) { Platform = "1" },
                        new("near", ServiceTime.At(9, 51), null),
                    ]),
                new("B",
                    [
                        new("far", null, ServiceTime.At(9, 58)),
                        new("j", ServiceTime.At(10, 9), null) { Platform = "1" },
                    ]),
            ]);
        var scenario = new Scenario(ServiceTime.At(10, 8, 30))
        {
            Observed =
            [
                new("A", "j", EventKind.Departure, ServiceTime.At(10, 0)),
                new("A", "near", EventKind.Arrival, ServiceTime.At(10, 1)),
                new("B", "far", EventKind.Departure, ServiceTime.At(9, 58))],
        };

        Assert.Equal(
            ServiceTime.At(10, 10, 35),
            new Rescheduler(railway).Solved(railway, Ask(scenario)).Plan!.Trains[1].Calls[1].Arrival);
    }

    [Fact]
    public async Task The_live_loop_runs_days_without_overlaps_on_random_layouts()
    {
        foreach (int seed in Enumerable.Range(0, 8))
        {
            var (plain, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            scenario = scenario with
            {
                Policy = scenario.Policy with { CostsByCategory = new Dictionary<string, Costs>(), PlatformGap = 0 },
            };
            var run = await Run.Of(
                RandomDetail.Of(plain, seed),
                scenario,
                $"{scenario.Now + 3600}",
                "Control:WorkLimit=4",
                "Control:StepSeconds=120");
            Assert.True(run.Verdict.Valid && run.Log.FailedSteps == 0, $"seed {seed}");
        }
    }

    [Fact]
    public void Routes_survive_their_files()
    {
        using var files = new Scratch();
        var railway = RandomDetail.Of(RandomCase.Generate(4, CaseSize.Medium).Railway, 4);
        RailwayFile.Write(files.PathOf("a.json"), railway);
        RailwayFile.Write(files.PathOf("b.json"), RailwayFile.Read(files.PathOf("a.json")));
        PlanFile.Write(files.PathOf("plan.json"), Junction.Late(150, "round"));

        Assert.Equal(File.ReadAllText(files.PathOf("a.json")), File.ReadAllText(files.PathOf("b.json")));
        Assert.Equal(Times(railway), Times(RailwayFile.Read(files.PathOf("a.json"))));
        Assert.Equal(
            Junction.Late(150, "round").Text(), PlanFile.Read(files.PathOf("plan.json"), Junction.Build(true)).Text());

        static List<BlockingTime> Times(Railway railway) =>
            new BlockingTimes(Day.Of(railway, new(default), new())).All();
    }

    [Theory]
    [InlineData("3", "north", 10, "j has no platform '3'")]
    [InlineData("1", "j", 10, "no section joins j and j")]
    [InlineData("1", null, 10, "give one of the two")]
    [InlineData("2", "north", 10, "train N cannot reach platform 1 at j from north")]
    [InlineData("1", "north", 601, "train N has 600 s to reach j, but its track sections take 601 s")]
    public void A_route_that_does_not_fit_is_refused(string platform, string? from, int seconds, string cause)
    {
        var good = Junction.Build(false);
        var station = good.Stations[2] with
        {
            Platforms = [new("1"), new("2")],
            Routes = [new("r", platform, [new("x", seconds)]) { From = from }],
        };

        var error = Assert.Throws<ModelException>(() =>
            new Railway("", [.. good.Stations.Take(2), station], good.Sections, good.Trains));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}

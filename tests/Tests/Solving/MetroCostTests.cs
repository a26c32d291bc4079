using System.Text;
using RailOps.Formats;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;
using RailOps.Synthetic;
using RailOps.Tests.Checking;
using RailOps.Tests.Formats;
using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>Frequency, destinations, prices of stops, depots and empty runs.</summary>
public class MetroCostTests
{
    private static readonly Costs Free = new() { ArrivalDelay = 0, Shunt = 0, CancelledLeg = 0, PlatformChange = 0 };

    /// <summary>With a spare at Aston, and a path for it to Cole.</summary>
    private static readonly Railway WithPath = Variant(
        station => station.Id == "C" ? station with { Yard = new(2) } : station,
        extra: [TinyLine.Run("path", "A - 8:05 2", "B 8:15 8:15 2", "C 8:25 - 1") with { IsEmptyRun = true }]);

    private static readonly Scenario UnitHeld = new(At("7:55"))
    {
        Delays = [new(DelayKind.LongerDwell, "up1", "B", 3600)],
        Policy = new() { Costs = new() { Shunt = 100, EmptyLeg = 50, CancelledLeg = 20_000 } },
    };

    [Theory]
    [InlineData(179, 0)]
    [InlineData(180, 360)]
    public void The_whole_delay_at_the_destination_costs_from_its_threshold_on(int late, double cost)
    {
        var scenario = Calm with { Policy = new() { Costs = Free with { DestinationDelay = 2 } } };

        Assert.Equal(cost, Accepts(scenario, Late("down2", late)).Cost);
    }

    [Theory]
    [InlineData(null, "0:00", 1500, 300)]
    [InlineData("A", "0:00", 1500, 0)]
    [InlineData("C", "0:00", 1500, 420)]
    [InlineData("C", "0:00", 600, 600)]
    [InlineData("C", "8:21", 600, 0)]
    public void A_gap_costs_beyond_its_target_and_the_timetable(string? from, string start, int gap, int seconds)
    {
        var target = new FrequencyTarget("B", from is null ? 1020 : gap, 2) { From = from, Start = At(start) };

        var verdict = Accepts(Calm with { Policy = new() { Costs = Free, Frequency = [target] } }, Late("down2", 600));

        Assert.Equal((seconds, 2.0 * seconds), (verdict.ExcessGaps, verdict.Cost));
    }

    [Fact]
    public void A_stop_may_be_skipped_only_where_and_when_it_has_a_price()
    {
        var scenario = Calm with
        {
            Policy = new() { SkippedStops = [new("B", 70) { Start = At("8:30"), End = At("8:42") }] },
        };

        Assert.Equal(70, Accepts(scenario, Edit().Skip("up2", "B")).Cost);
        Assert.All(["up1", "down2"], train => Assert.Equal(["dwell"], Broken(scenario, Edit().Skip(train, "B"))));
    }

    [Fact]
    public void An_empty_run_needs_a_unit_and_leaves_it_in_the_wrong_depot()
    {
        var scenario = Calm with
        {
            Policy = new() { Costs = Free, WrongDepot = 5000, PlatformGap = 0, ShuntTime = 60 },
        };
        var bare = Late("path", 3600, WithPath);
        var plan = bare with
        {
            Shunts = [new("A", "path", ShuntDirection.FromYard), new("C", "path", ShuntDirection.ToYard)],
        };

        var verdict = Accepts(scenario, plan, WithPath);

        Assert.Equal(0, Accepts(scenario with { Now = At("9:00") }, new Plan(), WithPath).Cost);
        Assert.Equal(["stock"], Broken(scenario, bare, WithPath));
        Assert.Equal((1, 5000 + (2 * 600), 0L), (verdict.MisplacedUnits, verdict.Cost, verdict.ArrivalDelay));
        Assert.Throws<ModelException>(() => Variant(train: train => train with { IsEmptyRun = train.Id == "down2" }));
    }

    [Fact]
    public void The_solver_sends_a_spare_empty_unless_that_is_dear()
    {
        var dear = UnitHeld with { Policy = UnitHeld.Policy with { WrongDepot = 50_000 } };

        var plan = new Rescheduler(WithPath).Solved(WithPath, Ask(UnitHeld)).Plan!;

        Assert.Contains(new Turn("C", "path", "down2"), plan.Turns);
        Assert.Equal(
            "leaves empty for Cole", Assert.Single(new Actions(Day.Of(WithPath, UnitHeld, plan)).EmptyRuns.Steps).What);
        Assert.Equal(0, new Rescheduler(WithPath).Solved(WithPath, Ask(dear)).Verdict!.MisplacedUnits);
    }

    [Fact]
    public async Task The_live_loop_announces_an_empty_run_and_it_is_made()
    {
        var scenario = UnitHeld with
        {
            Delays = [new(DelayKind.LateDeparture, "up1", "A", 2400)],
            Policy = UnitHeld.Policy with { Costs = UnitHeld.Policy.Costs with { ArrivalDelay = 10 } },
        };

        var run = await Live.Run.Of(WithPath, scenario, "9:00");

        Assert.Contains(run.Summaries.SelectMany(plan => plan.Difference.Announced), id =>
            id.StartsWith("EmptyRun/", StringComparison.Ordinal));
        Assert.Contains(run.Plan.Turns, turn => turn.From == "path");
    }

    [Fact]
    public void A_train_is_held_to_shorten_the_gap_behind_it()
    {
        var scenario = new Scenario(At("7:55"))
        {
            Delays = [new(DelayKind.LateDeparture, "up2", "A", 300)],
            Policy = new() { Frequency = [new("B", 1200, 20) { From = "A" }] },
        };

        var outcome = new Rescheduler(Line).Solved(Line, Ask(scenario));

        Assert.Equal(0, outcome.Verdict!.ExcessGaps);
        Assert.Contains(
            new Binding(new("up1", 0, "A", EventKind.Departure), Constraint.Regulation, null), outcome.Bindings);
    }

    [Theory]
    [InlineData(Method.Auto, 40)]
    [InlineData(Method.Dispatcher, 20)]
    [InlineData(Method.Milp, 6)]
    public void Random_cases_with_every_option_get_valid_plans_that_the_search_prices_rightly(Method method, int cases)
    {
        foreach (int seed in Enumerable.Range(0, cases))
        {
            var (railway, scenario) = RandomMetro.Of(RandomCase.Generate(seed, CaseSize.Small), seed);
            var rescheduler = new Rescheduler(railway);

            var outcome = rescheduler.Solved(railway, Ask(scenario, 10) with { Method = method }, $"seed {seed}");

            using var page = new MemoryStream();
            HtmlReport.Write(new Briefing(railway, scenario, outcome.Plan!), page);
            Assert.DoesNotContain("NaN", Encoding.UTF8.GetString(page.ToArray()), StringComparison.Ordinal);

            var (withPaths, onPaths, _) = outcome.Plan!.OnPaths(railway);
            var prepared = new Rescheduler(withPaths).Prepared;
            var schedule = new Schedule(new(prepared, Ask(scenario) with { Start = onPaths }));
            var again = schedule.ResolveConflicts(
                schedule.Instance.StartingPlan, Rule.FollowGuide, TestContext.Current.CancellationToken)!;
            var verdict = Checker.Check(withPaths, scenario, again.Draft.ToPlan(prepared));
            Assert.True(
                Math.Abs(verdict.Cost - (again.Estimate / 1000.0)) < 0.1,
                $"seed {seed}: {verdict.Cost} against {again.Estimate}");
        }
    }

    [Fact]
    public async Task The_live_loop_runs_random_days_with_every_option()
    {
        foreach (int seed in Enumerable.Range(0, 4))
        {
            var (railway, scenario) = RandomMetro.Of(RandomCase.Generate(seed, CaseSize.Small), seed);
            scenario = scenario with
            {
                Policy = scenario.Policy with { CostsByCategory = new Dictionary<string, Costs>() },
            };

            var run = await Live.Run.Of(
                railway, scenario, $"{scenario.Now + 3600}", "Control:WorkLimit=4", "Control:StepSeconds=120");

            Assert.True(run.Verdict.Valid && run.Log.FailedSteps == 0, $"seed {seed}");
        }
    }

    [Fact]
    public void A_window_goes_by_the_service_day_of_each_train()
    {
        var tomorrow = Variant(train: train => DayComposition.Remainder(train, 86_400));

        Assert.True(
            new StopPrice("B", 1) { Start = At("8:00"), End = At("8:11") }.Concerns(
                tomorrow.Timetable, new CallIndex(1)));
    }

    [Fact]
    public void The_options_survive_their_files()
    {
        using var files = new Scratch();
        var (railway, scenario) = RandomMetro.Of(RandomCase.Generate(1, CaseSize.Small), 1);
        RailwayFile.Write(files.PathOf("r.json"), railway);
        ScenarioFile.Write(files.PathOf("s.json"), scenario);

        var read = RailwayFile.Read(files.PathOf("r.json"));
        var policy = ScenarioFile.Read(files.PathOf("s.json"), read).Policy;

        Assert.Equal(railway.Trains.Select(train => train.IsEmptyRun), read.Trains.Select(train => train.IsEmptyRun));
        Assert.Equal((scenario.Policy.Costs, scenario.Policy.WrongDepot), (policy.Costs, policy.WrongDepot));
        Assert.Equal(
            [.. scenario.Policy.Frequency, .. scenario.Policy.SkippedStops],
            (StationTerm[])[.. policy.Frequency, .. policy.SkippedStops]);
    }

    private static Plan Late(string train, int seconds, Railway? railway = null) =>
        new()
        {
            Trains =
            [
                new(
                    train,
                    [
                        .. (railway ?? Line)
                            .FindTrain(train)!
                            .Calls.Select(call =>
                                new PlannedCall(call.Station, call.Arrival + seconds, call.Departure + seconds)),
                    ]),
            ],
        };
}

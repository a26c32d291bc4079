using RailOps.Reporting;
using RailOps.Tests.Reporting;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Contingency;

public sealed class ContingencyPlanTests
{
    private static readonly ServiceTime Nine = At("9:00"), Ten = At("10:00");

    [Fact]
    public void A_plan_fits_a_disruption_of_its_kind_that_lies_within_its_place()
    {
        ContingencyPlan[] plans =
        [
            new("blocked", new PlanPlace(ClosureKind.Blocked, "Ash", "Cedar"), []),
            new("one track", new PlanPlace(ClosureKind.OneTrack, "Ash", "Cedar"), []),
            new("closed", new PlanPlace(ClosureKind.StationClosed, "Birch"), []),
        ];

        Assert.Equal("blocked", Fitting(new Blockade("Cedar", "Birch", Nine, Ten)));
        Assert.Equal("one track", Fitting(new Blockade("Ash", "Cedar", Nine, Ten) { TracksLeft = 1 }));
        Assert.Equal("one track", Fitting(new TrainFailure("s1", "Ash", Nine, Ten) { OnTheLine = true }));
        Assert.Equal("closed", Fitting(new StationClosure("Birch", Nine, Ten)));
        Assert.Null(Fitting(new StationClosure("Cedar", Nine, Ten)));
        Assert.Null(Fitting(new Blockade("Birch", "Dell", Nine, Ten) { Via = ["Cedar"] }));
        Assert.Null(Fitting(new SpeedRestriction("Ash", "Birch", Nine, Ten, 60)));

        string? Fitting(Disruption disruption) =>
            plans.SingleOrDefault(plan => plan.Fits(disruption, Bypass.Railway))?.Name;
    }

    [Fact]
    public void A_pattern_whose_period_has_no_train_gives_no_pin()
    {
        var late = new ContingencyPattern("S", LineAction.Cancel)
        {
            Station = "Ash",
            To = "Elm",
            Start = new(false, 90),
        };
        var plan = new ContingencyPlan("Long", new PlanPlace(ClosureKind.StationClosed, "Cedar"), [late]);

        Assert.Empty(plan.PinsFor(new StationClosure("Cedar", Nine, Ten), Bypass.Railway));
        Assert.Single(plan.PinsFor(new StationClosure("Cedar", Nine, At("11:30")), Bypass.Railway));
    }

    [Fact]
    public void A_day_is_written_as_the_patterns_of_its_lines()
    {
        var turned = new Shuttle().Brief();

        Assert.Equal(
            [
                "line S is diverted between Birch and Dell by way of Fir, start to end",
                "line X is diverted between Birch and Dell by way of Fir, start to end",
            ],
            Drafted(Bypass.Solved(Bypass.Blocked)));
        Assert.Equal(
            [
                "line S turns at Birch on platform 1, and is cancelled from there to Cedar, start to end-4",
                "line S turns at Cedar on platform 2, and is cancelled from there to Birch, start to end-4",
            ],
            Drafted(turned));

        static IEnumerable<string> Drafted(Briefing briefing) =>
            from pattern in new PatternDrafts(briefing.Day, briefing.Scenario.Disruptions[0]).All()
            select $"{pattern.Between(Nine, Ten).Describe(briefing.Railway)}, {pattern.Start} to {pattern.End}";
    }

    [Theory]
    [InlineData(ClosureKind.Blocked, "ash", "bra")]
    [InlineData(ClosureKind.OneTrack, "ash", "mar")]
    [InlineData(ClosureKind.StationClosed, "kgm", null)]
    public void The_plan_that_patterns_are_drafted_from_keeps_to_them(ClosureKind kind, string from, string? to)
    {
        var railway = Solver.WholeSample;
        var place = new PlanPlace(kind, from, to);
        var disruption = place.During(At("8:00"), Ten);
        var scenario = new Scenario(disruption.Start) { Disruptions = [disruption] };
        var briefing = Bypass.Solved(scenario, railway);

        var pins = new ContingencyPlan("Draft", place, new PatternDrafts(briefing.Day, disruption).All())
            .PinsFor(disruption, railway);

        Assert.NotEmpty(pins);
        Accepts(scenario with { Pins = pins }, briefing.Plan, railway);
    }
}

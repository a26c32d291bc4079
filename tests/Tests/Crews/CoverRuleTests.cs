using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Crews.CrewLine;

namespace RailOps.Tests.Crews;

/// <summary>Which legs need whom, and who may work them.</summary>
public class CoverRuleTests
{
    private const string EmptyRound = "work loop1 D B, work loop2 B D, work ecs D B, taxi B D 7:00";

    private static readonly CrewRules AnyRoute = new() { NeedsRouteKnowledge = false };

    private static readonly Plan Diverted = new()
    {
        Trains =
        [
            Calling("out2", "A - 9:15 -", "B 9:25 9:26 -", "X 9:38 9:39 -", "D 9:51 - -"),
            .. Late(360, "back2").Trains,
        ],
        Diversions = [Diversion.Along("out2", ["B", "X", "D"])],
    };

    private static readonly Plan RunsEmpty = new()
    {
        EmptyRuns = [new("ecs", Calling("", "D - 12:05 -", "X 12:17 12:18 -", "B 12:30 - -").Calls) { Stock = "DMU" }],
        Turns = [new("D", "loop2", "ecs")],
        Shunts = [new("B", "ecs", ShuntDirection.ToYard)],
    };

    private static readonly Railway Coupled = LineWith(
        extra: Run("rear", "A - 9:15 -", "B 9:25 9:26 -", "C 9:35 - -") with
        {
            Stock = "DMU",
            Couplings = [new("out2", "A", "C")],
        });

    [Fact]
    public void A_passenger_is_no_driver()
    {
        var plan = Changing(("one", $"{FirstRound}, work out2 A B, ride out2 B D, work back2 D A"));

        AssertRefused(Crewed(), plan, "uncrewed: train out2 has no driver from B at 09:26 to D");
        Assert.Equal(2, VerdictOn(Crewed(), plan).Crews!.UncoveredLegs);
    }

    [Theory]
    [InlineData("driver", "B", "")]
    [InlineData("driver", "C", "uncrewed")]
    [InlineData("conductor", "B", "uncrewed")]
    public void The_legs_of_a_gap_are_uncovered_but_no_violation(string role, string from, string broken)
    {
        var scenario = Crewed() with { CrewGaps = [new(role, new("out2", from, "D"))] };
        var plan = Changing(("one", $"{FirstRound}, work out2 A B, ride out2 B D, work back2 D A"));

        AssertBreaks(broken, scenario, plan);
        Assert.Equal(2, VerdictOn(scenario, plan).Crews!.UncoveredLegs);
        Assert.Equal(0, AssertValid(scenario, new Plan()).UncoveredLegs);
    }

    [Theory]
    [InlineData(null, false, "uncrewed")]
    [InlineData("another operator's", false, "")]
    [InlineData(null, true, "")]
    public void A_train_in_no_duty_needs_a_driver_if_it_is_timetabled_on_the_drivers_lines(
        string? line, bool isAddedByFeed, string broken)
    {
        var other = Run("other", "A - 14:00 -", "B 14:10 - -") with { Line = line, IsExtra = isAddedByFeed };

        AssertBreaks(broken, Crewed(railway: LineWith(extra: other)), new Plan());
    }

    [Fact]
    public void A_section_on_which_no_duty_drives_is_another_operator_s() =>
        AssertValid(Crewed(duties: Diesel with { Parts = [] }), new Plan());

    [Fact]
    public void Another_role_is_needed_where_it_is_planned_and_only_its_own_duties_can_take_over()
    {
        var guard = DutyAt("guard", "A", "9:00", "10:30", SecondRound) with { Role = "conductor" };
        var scenario = Crewed(null, null, guard, guard with { Id = "relief", Parts = [] });

        AssertValid(scenario, Changing(("guard", ""), ("relief", SecondRound)));
        AssertRefused(
            scenario,
            Changing(("guard", ""), ("spare", SecondRound)),
            "uncrewed: train out2 has no conductor from A at 09:15 to D\n"
                + "uncrewed: train back2 has no conductor from D at 09:50 to A");
        Assert.Equal(6, VerdictOn(scenario, Changing(("guard", ""), ("one", FirstRound))).Crews!.UncoveredLegs);
    }

    [Theory]
    [InlineData(true, true, "stockKnowledge", "DMU stock")]
    [InlineData(true, false, "routeKnowledge", "the line to X")]
    [InlineData(false, true, "stockKnowledge", "DMU stock")]
    public void People_know_what_the_duties_of_their_base_work(bool routes, bool stock, string rule, string unknown) =>
        AssertRefused(
            Crewed(new() { NeedsRouteKnowledge = routes, NeedsStockKnowledge = stock }),
            SpareOnLoop(),
            $"{rule}: duty spare works train loop1 from D, but its driver does not know {unknown}");

    [Fact]
    public void Knowledge_may_be_waived_or_come_from_another_base_or_the_rules()
    {
        CrewKnowledge loop = new() { Duty = "spare", Routes = [["B", "X", "D"]], Stocks = ["DMU"] };
        var halfOfLoop = loop with { Routes = [["X", "D"]] };

        AssertValid(Crewed(AnyRoute with { NeedsStockKnowledge = false }), SpareOnLoop());
        AssertValid(Crewed(duties: Spare with { Base = "D" }), SpareOnLoop());
        AssertValid(Crewed(new() { Knowledge = [loop] }), SpareOnLoop());
        AssertBreaks("routeKnowledge", Crewed(new() { Knowledge = [halfOfLoop] }), SpareOnLoop());
    }

    [Fact]
    public void What_the_rules_give_replaces_what_the_base_shows_but_not_a_duty_s_own_work()
    {
        var scenario = Crewed(new() { Knowledge = [new() { Base = "A", Routes = [] }] });

        AssertValid(scenario, new Plan());
        AssertBreaks("routeKnowledge", scenario, Shared);
    }

    [Fact]
    public void A_duty_follows_its_train_over_a_diversion_and_must_know_the_way()
    {
        AssertBreaks("routeKnowledge", Crewed(), Diverted);
        Assert.Equal(0, AssertValid(Crewed(AnyRoute), Diverted).Cost);
    }

    [Fact]
    public void A_diversion_needs_a_driver_who_is_relieved_on_its_way_only_where_it_stands_at_a_relief_station()
    {
        var scenario = Crewed(AnyRoute with { ReliefStations = ["B", "X"] });

        AssertRefused(
            scenario,
            Diverted.With(("one", $"{FirstRound}, work out2 A B, ride out2 B D, work back2 D A")),
            "uncrewed: train out2 has no driver from B at 09:26 to D");
        AssertValid(scenario, HandingOver("B"));
        AssertValid(scenario, HandingOver("X"));
        AssertBreaks("relief", Crewed(AnyRoute with { ReliefStations = ["B"] }), HandingOver("X"));
        AssertBreaks("relief", scenario with { Policy = scenario.Policy with { MinDwell = 61 } }, HandingOver("X"));

        static Plan HandingOver(string at) => Diverted.With(
            ("one", $"{FirstRound}, work out2 A {at}, taxi {at} A 7:00"),
            ("spare", $"taxi A {at} 7:00, work out2 {at} D, work back2 D A"));
    }

    [Fact]
    public void A_planned_part_that_ends_where_a_diverted_train_does_not_come_must_be_changed() => AssertBreaks(
        "dutyPart", Crewed(AnyRoute, duties: Spare with { Parts = Parts("ride out2 A C, ride back2 C A") }), Diverted);

    [Fact]
    public void A_diversion_that_has_begun_is_not_judged()
    {
        var (railway, plan, _) = Diverted.OnPaths(Plain);
        var scenario = Solving.LiveTests.Advance(railway, Crewed(), plan, At("9:30") - Calm.Now, drift: () => 0);

        Accepts(scenario, plan, railway);
    }

    [Fact]
    public void A_driver_aboard_who_does_not_know_a_gap_leaves_it_uncovered()
    {
        var aboard = Crewed(new() { ReliefStations = [] }) with { Now = At("9:20") };

        AssertBreaks("routeKnowledge", aboard, Diverted);
        Assert.Equal(
            2, AssertValid(aboard with { CrewGaps = [new("driver", new("out2", "B", "D"))] }, Diverted).UncoveredLegs);
    }

    [Fact]
    public void An_empty_run_needs_a_driver_if_drivers_work_its_stock()
    {
        AssertRefused(Crewed(), RunsEmpty, "uncrewed: train ecs has no driver from D at 12:05 to B");
        Assert.Equal(48 * 60, AssertValid(Crewed(), RunsEmpty.With(("diesel", EmptyRound))).Overtime);
        AssertValid(Crewed(duties: Diesel with { Parts = [] }), RunsEmpty);
    }

    [Fact]
    public void Portions_need_one_driver_while_they_run_together_whichever_of_them_a_part_names()
    {
        var scenario = Crewed(railway: Coupled);
        var byRear = Changing(("one", $"{FirstRound}, work rear A C, work out2 C D, work back2 D A"));

        AssertValid(scenario, new Plan());
        Assert.Equal(1200, AssertValid(scenario, byRear).Cost);
        AssertRefused(
            scenario, Edit(Coupled).Leave("rear", "A", 300), "uncrewed: train rear has no driver from A at 09:20 to C");
    }

    [Fact]
    public void The_stock_of_one_portion_is_enough_and_a_train_may_be_handed_over_where_they_part()
    {
        var scenario = Crewed(new() { Knowledge = [new() { Duty = "spare", Stocks = ["DMU"] }] }, Coupled);

        AssertValid(scenario, SpareAsFarAs("C"));
        AssertBreaks("stockKnowledge", scenario, SpareAsFarAs("D"));

        static Plan SpareAsFarAs(string station) => Changing(
            ("one", $"{FirstRound}, ride out2 A C, work out2 C D, work back2 D A"),
            ("spare", $"work out2 A {station}, taxi {station} A 7:00"));
    }

    private static Plan SpareOnLoop() =>
        Changing(("diesel", ""), ("spare", "taxi A D 10:00, work loop1 D B, work loop2 B D, taxi D A 7:00"));

    private static PlannedTrain Calling(string id, params string[] calls) =>
        new(id, [.. Run(id, calls).Calls.Select(call => new PlannedCall(call.Station, call.Arrival, call.Departure))]);
}

using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Crews.CrewLine;

namespace RailOps.Tests.Crews;

/// <summary>What has happened, who is missing and what is pinned.</summary>
public class CrewPastTests
{
    [Theory]
    [InlineData("9:15", "")]
    [InlineData("9:15:01", "dutyPast")]
    public void A_train_that_has_left_keeps_the_duty_that_it_left_with(string now, string broken) =>
        AssertBreaks(broken, Crewed() with { Now = At(now) }, Shared);

    [Fact]
    public void The_past_is_that_of_the_duties_in_force()
    {
        var scenario = Crewed() with { Now = At("9:20"), DutiesInForce = Shared.Duties };

        AssertValid(scenario, Shared);
        AssertRefused(
            scenario,
            new Plan(),
            "dutyPast: duty one cannot still take train out2 from A at 09:15: that is past\n"
                + "dutyPast: duty spare must begin with what it has done, which includes train out2 from A at 09:15");
    }

    [Theory]
    [InlineData("7:30", false, "7:30", "")]
    [InlineData("7:30:01", false, "7:30", "dutyPast")]
    [InlineData("7:30:01", true, "7:30", "")]
    [InlineData("7:30:01", true, "7:35", "dutyPast")]
    [InlineData("7:30", true, "7:35", "")]
    public void A_taxi_is_past_once_its_time_has_come(string now, bool isInForce, string leaves, string broken)
    {
        var scenario = Crewed() with { Now = At(now), DutiesInForce = isInForce ? ByTaxi("7:30").Duties : [] };

        AssertBreaks(broken, scenario, ByTaxi(leaves));

        static Plan ByTaxi(string time) => Changing(("spare", $"taxi A D {time}, ride back1 D A"));
    }

    [Fact]
    public void The_past_is_not_judged()
    {
        var unlawful = Changing(("diesel", ""), ("spare", "work loop1 D B, work loop2 B D, taxi D A 7:00"));

        AssertBreaks("dutyPlace stockKnowledge", Crewed(), unlawful);
        AssertValid(Crewed() with { Now = At("11:50"), DutiesInForce = unlawful.Duties }, unlawful);
    }

    [Fact]
    public void A_break_in_the_past_counts()
    {
        var scenario = Crewed(new() { BreakTime = 600, LongestStretch = 4500 }) with { Now = At("9:20") };

        AssertValid(scenario, Late(600, "back2"));
        AssertBreaks("break", scenario, Late(601, "back2"));
    }

    [Fact]
    public void A_train_has_its_crew_aboard_until_the_next_place_of_relief()
    {
        var nobody = Changing(("one", FirstRound));
        var scenario = Crewed() with { DutiesInForce = nobody.Duties };

        Assert.Equal(5, VerdictOn(scenario with { Now = At("9:26") }, nobody).Crews!.UncoveredLegs);
        Assert.Equal(3, VerdictOn(scenario with { Now = At("9:26:01") }, nobody).Crews!.UncoveredLegs);
    }

    [Theory]
    [InlineData("9:30", "relief")]
    [InlineData("9:40", "")]
    public void A_person_stays_on_until_they_may_get_off_unless_the_train_has_gone_on(string now, string broken)
    {
        var plan = Changing(
            ("one", $"{FirstRound}, work out2 A C, taxi C A 9:45"), ("spare", "taxi A D 8:00, work back2 D A"));

        AssertBreaks(broken, Crewed() with { Now = At(now), DutiesInForce = plan.Duties }, plan);
    }

    [Theory]
    [InlineData("work out2 A C", "relief uncrewed")]
    [InlineData("work out2 A D", "uncrewed")]
    [InlineData(SecondRound, "absence uncrewed")]
    public void A_missing_person_works_on_to_the_next_place_of_relief_and_need_not_get_home(string last, string broken)
    {
        var scenario = Crewed() with { Now = At("9:30"), CrewAbsences = [new("one")] };
        var plan = Changing(("one", $"{FirstRound}, {last}"));

        AssertBreaks(broken, scenario, plan);
        Assert.Equal(3, VerdictOn(scenario, plan).Crews!.UncoveredLegs);
    }

    [Theory]
    [InlineData("9:15", "")]
    [InlineData("9:15:01", "absence uncrewed")]
    public void A_late_person_starts_nothing_before_their_time(string until, string broken) => AssertBreaks(
        broken, Crewed() with { CrewAbsences = [new("spare", At(until)), new("spare", At("8:00"))] }, Shared);

    [Fact]
    public void An_absence_is_explained()
    {
        var plan = Changing(("spare", "taxi A D 7:30, ride back1 D A"));
        const string Fault = "absence: duty spare has a taxi from A at 07:30, but its driver";

        AssertRefused(Crewed() with { CrewAbsences = [new("spare")] }, plan, $"{Fault} is missing");
        AssertRefused(
            Crewed() with { CrewAbsences = [new("spare", At("8:00"))] }, plan, $"{Fault} is not there until 08:00");
    }

    [Theory]
    [InlineData("20:00", null, "20:00", "")]
    [InlineData("20:00", null, "20:00:01", "dutyLength overtime")]
    [InlineData("9:00", "20:00", "20:00", "")]
    [InlineData("9:00", "20:00", "20:00:01", "dutyLength overtime")]
    public void A_person_who_is_stuck_may_always_go_home_by_taxi_once_free(
        string now, string? until, string leaves, string broken)
    {
        var scenario = Crewed(new() { LongestStretch = 50_000 }) with
        {
            Now = At(now),
            DutiesInForce = Changing(("spare", "ride out1 A D")).Duties,
            CrewAbsences = until is null ? [] : [new("spare", At(until))],
        };

        AssertBreaks(broken, scenario, Changing(("spare", $"ride out1 A D, taxi D A {leaves}")));
    }

    [Fact]
    public void A_pin_gives_a_duty_some_legs_or_keeps_it_off_them()
    {
        var pinned = Crewed() with { CrewPins = [new("spare", new("out2", "B", "D"))] };
        var forbidden = Crewed() with { CrewPins = [new("one", new("out2", "B", "D"), Forbidden: true)] };

        AssertValid(pinned, Shared);
        AssertValid(forbidden, Shared);
        AssertRefused(pinned, new Plan(), "crewPin: duty spare does not work train out2 from B, though that is pinned");
        AssertRefused(forbidden, new Plan(), "crewPin: duty one works train out2 from B, though a pin forbids that");
        AssertBreaks("crewPin", pinned, Changing(("spare", "ride out2 A D, ride back2 D A")));
    }

    [Theory]
    [InlineData("spare", false, "9:36", "crewPin")]
    [InlineData("spare", false, "9:36:01", "")]
    [InlineData("one", true, "9:26", "crewPin")]
    [InlineData("one", true, "9:26:01", "")]
    public void A_pin_spares_the_past_and_a_forbidden_one_the_legs_to_which_the_person_is_bound(
        string duty, bool forbidden, string now, string broken) => AssertBreaks(
        broken, Crewed() with { Now = At(now), CrewPins = [new(duty, new("out2", "B", "D"), forbidden)] }, new Plan());

    [Fact]
    public void A_pin_spares_the_legs_that_do_not_run()
    {
        Plan cut = Edit(Plain).With(
            new Cancellation("out2", "B", "D"), new Cancellation("back2", "D", "B"), new Turn("B", "out2", "back2"));

        AssertValid(
            Crewed() with { CrewPins = [new("spare", new("out2", "B", "D"))] },
            cut.With(("one", $"{FirstRound}, work out2 A B, work back2 B A")));
    }
}

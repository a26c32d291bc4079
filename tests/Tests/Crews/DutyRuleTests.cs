using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Crews.CrewLine;

namespace RailOps.Tests.Crews;

/// <summary>The rules for one duty, each broken and kept at its boundary.</summary>
public class DutyRuleTests
{
    [Fact]
    public void The_planned_duties_are_valid_and_free_and_without_crews_duties_count_for_nothing()
    {
        Assert.Equal(new CrewVerdict(), AssertValid(Crewed(), new Plan()));
        Assert.Null(Accepts(Calm, Changing(("nobody", FirstRound)), Plain).Crews);
    }

    [Fact]
    public void A_duty_that_is_unknown_or_listed_twice_is_a_violation()
    {
        AssertRefused(Crewed(), Changing(("x", "")), "duty: the plan changes a duty 'x', but there is no such duty");
        AssertRefused(Crewed(), Changing(("spare", ""), ("spare", "")), "duty: duty spare is listed twice");
    }

    [Theory]
    [InlineData("ride ghost A D", "dutyPart: duty spare has a train 'ghost' that is not in the timetable")]
    [InlineData("ride out1 D A", "dutyPart: duty spare has train out1 from D to A, which does not go that way")]
    [InlineData("ride out1 A X", "dutyPart: duty spare has train out1 from A to X, which does not go that way")]
    [InlineData("taxi A Z 8:00", "dutyPart: duty spare has a taxi from A to Z, but one of those is no station")]
    [InlineData("ride back1 D A", "dutyPlace: duty spare is at A, so it cannot take train back1 from D at 08:35")]
    [InlineData("taxi C A 9:00", "dutyPlace: duty spare is at A, so it cannot take a taxi from C at 09:00")]
    [InlineData("ride out1 A D", "dutyPlace: duty spare ends at D, but must end at A")]
    public void A_duty_hangs_together(string parts, string fault) =>
        AssertRefused(Crewed(), Changing(("spare", parts)), fault);

    [Fact]
    public void All_the_legs_of_a_duty_run()
    {
        Plan cut = Edit(Plain).With(
            new Cancellation("out2", "B", "D"), new Cancellation("back2", "D", "B"), new Turn("B", "out2", "back2"));

        AssertRefused(Crewed(), cut, "dutyPart: duty one has train out2 from B, which does not run");
        AssertValid(Crewed(), cut.With(("one", $"{FirstRound}, work out2 A B, work back2 B A")));
    }

    [Theory]
    [InlineData("9:15", "")]
    [InlineData("9:15:01", "signOn")]
    public void The_first_train_may_leave_as_the_duty_signs_on(string start, string broken) =>
        AssertBreaks(broken, Crewed(duties: Spare with { Start = At(start) }), Shared);

    [Fact]
    public void A_change_of_trains_that_is_too_short_says_by_how_much() => AssertRefused(
        Crewed(),
        Late(60, "back1"),
        "changeTime: duty one reaches A by train back1 at 09:06,"
            + " which is 60 s too late to change to train out2 at 09:15");

    [Theory]
    [InlineData(600, 0, "")]
    [InlineData(600, 1, "changeTime")]
    [InlineData(300, 300, "")]
    [InlineData(300, 301, "changeTime")]
    [InlineData(0, 600, "")]
    [InlineData(0, 601, "changeTime")]
    [InlineData(900, 0, "")]
    [InlineData(900, 1, "changeTime")]
    public void A_change_takes_its_time_or_the_planned_time_if_that_is_less(int time, int late, string broken) =>
        AssertBreaks(broken, Crewed(new() { ChangeTime = time }), Late(late, "back1"));

    [Fact]
    public void Only_its_own_duty_may_make_a_quick_change_but_anybody_may_stay_with_the_unit()
    {
        var slow = Crewed(new() { ChangeTime = 601 });

        AssertBreaks("changeTime", slow, Changing(("one", ""), ("spare", BothRounds)));
        AssertValid(slow, Shared);
    }

    [Theory]
    [InlineData("7:47", "")]
    [InlineData("7:47:01", "changeTime")]
    public void A_change_from_a_taxi_takes_its_time(string leaves, string broken) =>
        AssertBreaks(broken, Crewed(), Changing(("spare", $"taxi A D {leaves}, ride back1 D A")));

    [Theory]
    [InlineData("8:15", "")]
    [InlineData("8:15:01", "changeTime")]
    public void A_planned_taxi_has_its_own_time_needs_no_change_and_is_free(string leaves, string broken)
    {
        var scenario = Crewed(duties: Spare with { Parts = Parts("taxi A D 7:00 1200, ride back1 D A") });
        var plan = Changing(("spare", $"taxi A D {leaves}, ride back1 D A"));

        AssertBreaks(broken, scenario, plan);
        Assert.Equal(new CrewVerdict { ChangedDuties = 1, Cost = 1200 }, VerdictOn(scenario, plan).Crews);
    }

    [Theory]
    [InlineData("ride out1 A D, taxi D A 7:00", "")]
    [InlineData("taxi A D 7:00, ride back1 D A", "taxi")]
    public void Without_taxis_one_may_only_end_a_duty(string parts, string broken)
    {
        var rules = new CrewRules { MayTakeTaxi = false };
        var planned = Spare with { Parts = Parts("taxi A D 7:00 60, ride back1 D A") };

        AssertBreaks(broken, Crewed(rules), Changing(("spare", parts)));
        AssertValid(Crewed(rules, duties: planned), new Plan());
    }

    [Fact]
    public void Without_rides_people_ride_only_on_their_own_legs()
    {
        var scenario = Crewed(new() { MayRide = false });
        const string Rides = "ride out2 A D, ride back2 D A";

        AssertValid(scenario, Changing(("one", $"{FirstRound}, {Rides}"), ("spare", SecondRound)));
        AssertRefused(
            scenario,
            Changing(("spare", Rides)),
            "ride: duty spare rides on train out2 from A, but the rules allow no ride that is not planned");
    }

    [Theory]
    [InlineData("B", null, "")]
    [InlineData("C", null, "relief")]
    [InlineData("C", "C", "")]
    [InlineData("B", "C", "relief")]
    public void A_train_is_handed_over_only_at_a_relief_station(string at, string? listed, string broken) =>
        AssertBreaks(broken, Crewed(new() { ReliefStations = listed is null ? null : [listed] }), HandingOver(at));

    [Fact]
    public void Both_sides_of_a_wrong_relief_are_named() => AssertRefused(
        Crewed(),
        HandingOver("C"),
        "relief: duty one hands over train back2 at C, which is no place of relief for it\n"
            + "relief: duty spare takes over train back2 at C, which is no place of relief for it");

    [Fact]
    public void A_call_at_which_a_planned_duty_gets_off_is_a_place_of_relief() => AssertValid(
        Crewed(duties: DutyAt("rider", "D", "9:00", "11:00", "ride back2 D C, taxi C D 10:00 600")), HandingOver("C"));

    [Theory]
    [InlineData("B", false, "relief")]
    [InlineData("B", true, "")]
    [InlineData("C", true, "relief")]
    public void A_train_must_stop_to_be_handed_over(string at, bool addsStop, string broken)
    {
        var railway = Passing("back2", at);
        Plan plan = addsStop ? Edit(railway).Stop("back2", at) : new Plan();

        AssertBreaks(broken, Crewed(railway: railway), plan with { Duties = HandingOver(at).Duties });
    }

    [Fact]
    public void A_passenger_gets_on_and_off_at_any_stop_but_nowhere_else()
    {
        var there = Changing(("spare", "ride out1 A C, ride back1 C A"));

        AssertValid(Crewed(), there);
        AssertRefused(
            Crewed(railway: Passing("out1", "C")),
            there,
            "relief: duty spare gets off train out1 at C, where it does not stop");
        AssertRefused(
            Crewed(railway: Passing("back1", "C")),
            there,
            "relief: duty spare gets on train back1 at C, where it does not stop");
    }

    [Theory]
    [InlineData(3600, 4200, "")]
    [InlineData(3600, 4201, "overtime")]
    [InlineData(0, 600, "")]
    [InlineData(0, 601, "overtime")]
    public void A_duty_ends_at_most_so_late(int most, int late, string broken) =>
        AssertBreaks(broken, Crewed(new() { MostOvertime = most }), Late(late, "back2"));

    [Theory]
    [InlineData(10_000, 1000, "")]
    [InlineData(10_000, 1001, "dutyLength")]
    [InlineData(3600, 600, "")]
    [InlineData(3600, 601, "dutyLength")]
    public void A_duty_is_no_longer_than_the_rule_or_than_planned(int longest, int late, string broken) =>
        AssertBreaks(broken, Crewed(new() { LongestDuty = longest }), Late(late, "back2"));

    // The duty signs on at 7:50, waits at A from 9:05 to 9:15, and makes its last arrival at 10:20.
    [Theory]
    [InlineData(600, 4500, 0, 0, "")]
    [InlineData(600, 4500, 0, 600, "")]
    [InlineData(600, 4500, 0, 601, "break")]
    [InlineData(600, 4500, 1, 1, "break")]
    [InlineData(600, 4501, 1, 1, "")]
    [InlineData(1800, 9001, 0, 1, "")]
    [InlineData(1800, 9001, 0, 2, "break")]
    [InlineData(1800, 3600, 0, 600, "")]
    [InlineData(1800, 3600, 0, 601, "break")]
    public void The_break_has_at_most_a_stretch_on_either_side_or_the_planned_one_if_that_has_no_break(
        int length, int stretch, int startsLate, int endsLate, string broken)
    {
        var rules = new CrewRules { BreakTime = length, LongestStretch = stretch, BreakStations = [] };
        Plan plan = Edit(Plain).Leave("back1", "D", startsLate).Leave("out2", "A", startsLate)
            .Leave("back2", "D", startsLate).Arrive("back2", "A", endsLate - startsLate);

        AssertBreaks(broken, Crewed(rules), plan);
    }

    [Theory]
    [InlineData("B", "10:00", null, "")]
    [InlineData("B", "9:59:59", null, "break")]
    [InlineData("C", "10:09", null, "break")]
    [InlineData("C", "10:09", "C", "")]
    [InlineData("D", "10:18", "C", "")]
    public void The_break_is_long_enough_and_at_a_base_or_a_break_station(
        string at, string until, string? listed, string broken)
    {
        // The stand-by leaves as it signs on, and another planned duty makes B a break station unless some are listed.
        var rules = new CrewRules { LongestStretch = 3600, BreakStations = listed is null ? null : [listed] };
        var resting = DutyAt("resting", "A", "7:00", "9:00", "taxi A B 7:00 60, taxi B A 8:00 60");
        var scenario = Crewed(rules, null, DutyAt("spare", "A", "9:10", "10:00", ""), resting);

        AssertBreaks(broken, scenario, Changing(("spare", $"taxi A {at} 9:10, taxi {at} A {until}")));
    }

    [Fact]
    public void A_duty_may_always_take_the_break_that_it_was_planned_with()
    {
        var own = DutyAt("spare", "A", "8:00", "9:30", "ride out1 A C, taxi C A 9:00 600");

        AssertValid(Crewed(new() { LongestStretch = 1800, BreakStations = [] }, duties: own), new Plan());
    }

    [Fact]
    public void The_limits_on_hours_are_explained() => AssertRefused(
        Crewed(new() { MostOvertime = 0, LongestDuty = 0, LongestStretch = 9000 }),
        Late(660, "back2"),
        "overtime: duty one lasts from 07:50 to 10:31, but was to end at 10:30: that is 60 s too much overtime\n"
            + "dutyLength: duty one lasts from 07:50 to 10:31, which is 60 s longer than a duty may be\n"
            + "break: duty one lasts from 07:50 to 10:31, and has no break of 1800 s at a break station"
            + " with at most 9000 s on either side");

    [Fact]
    public void Each_change_is_paid_for()
    {
        var plan = Late(900, "back2").With(("spare", "taxi A D 7:00, ride back1 D A"));
        var dear = new CrewCosts { ChangedDuty = 1e6, NewLeg = 1e5, Taxi = 1e4, TaxiSecond = 1, Overtime = 2 };

        Assert.Equal(
            new CrewVerdict { ChangedDuties = 1, Taxis = 1, Overtime = 300, Cost = 1200 + 30 + 120 + 600 + 570 + 75 },
            AssertValid(Crewed(), plan));
        Assert.Equal(1_312_887, AssertValid(Crewed(new() { Costs = dear with { NewPart = 7 } }), plan).Cost);
        Assert.Equal((2 * 1200) + 60 + (2 * 120), AssertValid(Crewed(), Shared).Cost);
        Assert.Equal(0, VerdictOn(Crewed(), Shared).Cost);
    }

    [Fact]
    public void Riding_where_the_planned_duty_works_is_a_new_part_but_no_new_leg()
    {
        var plan = Changing(("one", $"{FirstRound}, ride out2 A D, ride back2 D A"), ("spare", SecondRound));

        Assert.Equal(2 * 120, AssertValid(Crewed(), plan).Cost - AssertValid(Crewed(), Shared).Cost);
    }

    [Theory]
    [InlineData(0, 55, null, 28)]
    [InlineData(600, 55, 0.5, 71)]
    [InlineData(600, 110, 0.5, 41)]
    public void A_taxi_takes_its_wait_and_the_straight_line_or_the_running_time(
        int wait, double speed, double? latitude, int minutes)
    {
        var stations = Plain.Stations
            .Select(station => station with { Latitude = station.Id == "D" ? latitude : 0, Longitude = 0 });
        var railway = new Railway("Placed", [.. stations], Plain.Sections, Plain.Trains);
        var scenario = Crewed(new() { TaxiWait = wait, TaxiSpeed = speed }, railway, Spare with { End = At("8:30") });

        var verdict = VerdictOn(scenario, Changing(("spare", "ride out1 A D, taxi D A 7:00")));

        Assert.Equal(60 * minutes, verdict.Crews!.Overtime);
    }

    private static Plan HandingOver(string at) => Changing(
        ("one", $"{FirstRound}, work out2 A D, work back2 D {at}, taxi {at} A 7:00"),
        ("spare", $"taxi A {at} 7:00, work back2 {at} A"));

    private static Railway Passing(string id, string station) => LineWith(train => train with
    {
        Calls = [.. train.Calls.Select(call => call with { Passes = train.Id == id && call.Station == station })],
    });
}

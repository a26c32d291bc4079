using RailOps.Ras;

namespace RailOps.Tests.Ras;

/// <summary>Each rule, by a solution that keeps it to the second and one that does not.</summary>
public class EvaluatorTests
{
    private static readonly Incident Calm = SampleLine.Calm().Read();
    private static readonly Solution Timetable = RailOps.Ras.WorkingDay.AsPlanned(Calm).ToSolution();

    [Fact]
    public void The_timetable_is_valid_and_free()
    {
        var result = Evaluator.Evaluate(Calm, Timetable, Rules.Strict);

        Assert.Empty(result.Day.Breaches);
        Assert.Equal((0, 16, SampleLine.Now), (result.Cost, Calm.Fleet, Calm.Now));
    }

    [Theory]
    [InlineData("E20", 2, -10, 0, "")]
    [InlineData("E20", 2, -11, 0, "running")]
    [InlineData("E20", 2, 15, 0, "")]
    [InlineData("E20", 2, 16, 0, "dwell")]
    [InlineData("E20", 3, -1, 0, "dwell")]
    [InlineData("E0", 2, 1, 0, "past")]
    public void Times_at_one_node_are_judged(string course, int call, int arrival, int departure, string broken) =>
        Assert.Equal(
            broken,
            Broken(
                Edit(course, call, visit =>
                    visit with { Arrival = visit.Arrival + arrival, Departure = visit.Departure + departure })));

    [Theory]
    [InlineData("E20", 136, "headway turning")]
    [InlineData("E20", 30, "")]
    [InlineData("W20", 105, "")]
    [InlineData("W20", 106, "headway")]
    [InlineData("W20", 166, "headway separation")]
    public void A_late_course_meets_the_next(string course, int seconds, string broken) =>
        Assert.Equal(broken, Broken(Shifted(course, seconds)));

    [Theory]
    [InlineData(179, 0)]
    [InlineData(180, 375)]
    public void The_whole_delay_costs_from_three_minutes_on(int seconds, double cost)
    {
        var late = Edit(
            "W29", 9, visit => visit with { Arrival = visit.Arrival + seconds, Departure = visit.Departure + seconds });

        Assert.Equal(cost, Evaluator.Evaluate(Calm, late, Rules.Reference).Delay);
    }

    [Fact]
    public void The_two_least_stops_weigh_most_and_a_skipped_measured_one_leaves_a_gap()
    {
        var express = Change("W20", run =>
            run with
            {
                Visits =
                [
                    .. run.Visits.Select(visit =>
                        visit.Node is "HALL" or "MARKET" or "MILL"
                            ? visit with { Arrival = visit.Departure, Stops = false }
                            : visit),
                ],
            });

        var result = Evaluator.Evaluate(Calm, express, Rules.Strict);

        Assert.True(result.Valid);
        Assert.Equal(((35 * 20) + (15 * 90) + 90, (480 - 270) * 2.5), (result.Skips, result.Frequency));
    }

    [Fact]
    public void Only_the_strict_rules_price_a_cancelled_course_and_mind_where_its_set_is()
    {
        var without = new Solution(
            [.. Timetable.Runs.Where(run => run.Course != "E20")],
            [.. Timetable.Duties.Select(duty => duty with { Courses = [.. duty.Courses.Except(["E20"])] })]);

        Assert.Equal(("continuity separation", "separation"), (Broken(without), Broken(without, Rules.Reference)));
        Assert.Equal(
            (35 * 20) + (15 * 20) + (4 * 20) + (3 * 90), Evaluator.Evaluate(Calm, without, Rules.Strict).Skips);
        Assert.Equal(0, Evaluator.Evaluate(Calm, without, Rules.Reference).Skips);
    }

    [Fact]
    public void Only_the_strict_rules_mind_early_running_overtaking_and_the_fleet()
    {
        var alone = Timetable with
        {
            Duties = [.. Timetable.Duties.SelectMany(duty => (RailOps.Ras.Duty[])[duty, new($"{duty.Id}b", [])])],
        };
        var overtaken =
            Edit("W28", 9, visit => visit with { Arrival = visit.Arrival + 300, Departure = visit.Departure + 300 });
        var early = Shifted("in14", -300);
        var earlier = Shifted("in14", -301);

        Assert.Equal(("fleet", ""), (Broken(alone), Broken(alone, Rules.Reference)));
        Assert.Contains("overtaking", Broken(overtaken), StringComparison.Ordinal);
        Assert.DoesNotContain("overtaking", Broken(overtaken, Rules.Reference), StringComparison.Ordinal);
        Assert.Equal(
            [false, true, false],
            ((string[])[Broken(early), Broken(earlier), Broken(earlier, Rules.Reference)]).Select(rules =>
                rules.Contains("early", StringComparison.Ordinal)));
    }

    [Fact]
    public void Each_kind_of_incident_binds()
    {
        var line = new SampleLine();
        line["LATE_DEPARTURE"].Add(["E20", 1]);
        line["TRAIN_EXTENDED_DWELL"].Add(["W29", "DOCK", 46]);
        line["EXTENDED_RUN_TIME"].Add(["MILL", "WEST", 0, 86_400, 111]);

        var messages = Evaluator
            .Evaluate(line.Read(), Timetable, Rules.Reference).Day.Breaches.Select(breach => breach.Message);

        Assert.Superset(
            new HashSet<string>
            {
                "E20 at WEST leaves 1 s before it can",
                "W29 at DOCK stands 45 s, and needs 46",
                "E15 at MARKET stands 45 s, and needs 300",
                "W29 at MILL takes 110 s to WEST, and needs 111",
            },
            messages.ToHashSet());
    }

    [Fact]
    public void A_set_that_ends_outside_a_depot_holds_its_track_and_what_was_run_cannot_be_cut()
    {
        Assert.Contains(
            "separation", Broken(Change("W20", run => run with { Visits = run.Visits[..3] })),
            StringComparison.Ordinal);
        Assert.Contains(
            "past", Broken(Change("E0", run => run with { Visits = run.Visits[..3] })), StringComparison.Ordinal);
        Assert.Contains(
            "route",
            Broken(Change("E20", run => run with { Visits = [run.Visits[0], .. run.Visits[2..]] })),
            StringComparison.Ordinal);
        Assert.Equal("track", Broken(Edit("E20", 2, visit => visit with { Track = "9" })));
        Assert.Contains(
            "duty", Broken(Timetable with { Duties = [.. Timetable.Duties.Skip(1)] }), StringComparison.Ordinal);
    }

    private static string Broken(Solution solution, Rules rules = Rules.Strict) =>
        string.Join(
            ' ',
            Evaluator.Evaluate(Calm, solution, rules).Day.Breaches.Select(breach => breach.Rule).Distinct().Order());

    private static Solution Change(string course, Func<CourseRun, CourseRun> change) =>
        Timetable with { Runs = [.. Timetable.Runs.Select(run => run.Course == course ? change(run) : run)] };

    private static Solution Edit(string course, int call, Func<Visit, Visit> edit) =>
        Change(course, run =>
            run with { Visits = [.. run.Visits.Select((visit, index) => index == call ? edit(visit) : visit)] });

    private static Solution Shifted(string course, int seconds) =>
        Change(course, run =>
            run with
            {
                Visits =
                [
                    .. run.Visits.Select(visit =>
                        visit with { Arrival = visit.Arrival + seconds, Departure = visit.Departure + seconds }),
                ],
            });
}

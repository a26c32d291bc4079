using RailOps.Learning;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Importing;

namespace RailOps.Tests.Learning;

public sealed class ExpectedTimeTests : IDisposable
{
    private readonly TinyGtfs _feed = new();

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    public void Dispose() => _feed.Dispose();

    [Fact]
    public void A_late_train_is_expected_later_than_the_best_that_it_could_do_and_less_surely_further_on()
    {
        var plan = Solved(LeftLate("8:12", now: "8:12"));
        var expected = new ExpectedTimes(plan, LearnedTimes.None);

        int near = Arrival(plan, "out", "B");
        int far = Arrival(plan, "out", "D");
        Assert.Equal(ServiceTime.Parse("8:40:33").Seconds, plan.TimeOf(far));
        Assert.InRange(expected.TimeOf(far), ServiceTime.At(8, 41, 30).Seconds, ServiceTime.At(8, 42).Seconds);
        Assert.InRange(expected.UncertaintyOf(near)!.Value, 60, expected.UncertaintyOf(far)!.Value - 30);
    }

    [Fact]
    public void The_next_train_of_a_late_unit_waits_for_its_expected_arrival()
    {
        var plan = Solved(LeftLate("8:12", now: "8:12"));
        var expected = new ExpectedTimes(plan, LearnedTimes.None);

        int leaves = Events.Departure(plan.Railway.Timetable.FindRow("back", "D"));
        Assert.Equal(expected.TimeOf(Arrival(plan, "out", "D")) + 300, expected.TimeOf(leaves));
    }

    [Fact]
    public void A_train_whose_report_is_overdue_is_expected_later_still()
    {
        var plan = Solved(LeftLate("8:00", now: "8:16"));
        var unadvised = UnadvisedPlan.Of(plan, plan.Scenario, []);

        int arrival = Arrival(plan, "out", "D");
        var expected = new ExpectedTimes(unadvised, LearnedTimes.None);
        Assert.InRange(expected.TimeOf(arrival) - plan.Rows.Planned(arrival), 300, 420);
    }

    [Fact]
    public void Without_the_advice_nothing_is_cancelled_and_no_time_is_given_beyond_a_closed_place()
    {
        var blocked = new Blockade("C", "D", ServiceTime.At(8, 0), ServiceTime.At(12, 0));
        var plan = Solved(LeftLate("8:02", now: "8:02") with { Disruptions = [blocked] }, Method.Auto);
        var unadvised = UnadvisedPlan.Of(plan, plan.Scenario, []);

        var expected = new ExpectedTimes(unadvised, LearnedTimes.None, avoidsClosures: false);

        Assert.Contains(plan.Railway.Timetable.AllCalls, plan.IsCancelled);
        Assert.DoesNotContain(plan.Railway.Timetable.AllCalls, unadvised.IsCancelled);
        Assert.Equal(
            (true, false), (expected.IsKnown(Arrival(plan, "out", "C")), expected.IsKnown(Arrival(plan, "out", "D"))));
    }

    [Fact]
    public void On_random_days_times_run_forward_from_now_and_keep_the_plans_waits_for_closed_places()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            if (new Rescheduler(railway).Solve(new(scenario) { WorkLimit = 3, Workers = 1 }, Stop).Plan is not { } day)
                continue;
            var plan = Day.Of(railway, scenario, day);
            var expected = new ExpectedTimes(plan, LearnedTimes.None);
            var timetable = plan.Railway.Timetable;
            foreach (int id in TrainIndex.Range(0, timetable.Trains.Count).SelectMany(timetable.EventsOf))
            {
                int time = expected.TimeOf(id);
                if (plan.TimeOf(id) == Day.NoTime || plan.Conditions.HasHappened(Events.RowOf(id), Events.KindOf(id)))
                {
                    Assert.Equal(plan.TimeOf(id), time);
                    continue;
                }

                Assert.True(time >= Math.Max(scenario.Now.Seconds, expected.TimeOf(id - 1)), $"seed {seed}");
                if (Events.IsDeparture(id) && plan.TimeOf(id) - plan.TimeOf(id - 1) > 1800)
                    Assert.True(time >= plan.TimeOf(id), $"seed {seed}");
            }
        }
    }

    private static int Arrival(Day plan, string train, string station) =>
        Events.Arrival(plan.Railway.Timetable.FindRow(train, station));

    private static Scenario LeftLate(string left, string now) =>
        new(ServiceTime.Parse(now)) { Observed = [new("out", "A", EventKind.Departure, ServiceTime.Parse(left))] };

    private Day Solved(Scenario scenario, Method method = Method.Wait)
    {
        var railway = _feed.Import();
        var outcome = new Rescheduler(railway).Solve(new(scenario) { Method = method, WorkLimit = 5, Workers = 1 });
        return Day.Of(railway, scenario, outcome.Plan!);
    }
}

using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Synthetic;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>
/// The rescheduler as a control loop uses it: time moves on, trains report, and what is under way stays.
/// </summary>
public sealed class LiveTests
{
    [Fact]
    public void A_plan_that_is_followed_stays_valid_and_is_never_replaced_by_a_dearer_one()
    {
        int committed = 0;
        foreach (var (timetabled, scenario, label) in PropertyTests.Cases(small: 60, medium: 8))
        {
            var railway = timetabled;
            var now = scenario;
            var last = new Rescheduler(railway).Solved(railway, Ask(scenario, 10), label);
            for (int step = 1; step <= 3; step++)
            {
                // Reports of a diversion or an empty run need its path in the railway.
                (railway, var onPaths, _) = last.Plan!.OnPaths(railway);
                now = Advance(railway, now, onPaths, 900, drift: () => 0);
                var next = new Rescheduler(railway)
                    .Solved(railway, Ask(now, 5) with { Start = last.Plan }, $"{label}, step {step}");
                var followed = Checker.Check(railway, now, last.Plan!);

                // A stop that is past can no longer be marked as skipped.
                Assert.All(followed.Violations, violation => Assert.Contains("may not skip", violation.Message));
                Assert.True(!followed.Valid || next.Verdict!.Cost <= followed.Cost, $"{label}, step {step}");
                last = next;
                committed = committed + now.Committed.Count;
            }
        }

        Assert.True(committed > 50);
    }

    [Theory]
    [InlineData("blockade")]
    [InlineData("storm")]
    [InlineData("branch")]
    public void Trains_that_report_a_little_early_or_late_still_get_a_plan(string sample)
    {
        var random = new Random(1);
        var request = Ask(sample, 20);
        var plan = Solved(request).Plan!;
        for (int step = 0; step < 8; step++)
        {
            var scenario = Advance(Sample, request.Scenario, plan, 600, drift: () => random.Next(-20, 20));
            request = request with { Scenario = scenario, Start = plan, ChangeCost = 100 };
            plan = Solved(request).Plan!;
        }

        Assert.NotEmpty(request.Scenario.Observed!);
    }

    [Theory]
    [InlineData("blockade", 0)]
    [InlineData("blockade", 20)]
    [InlineData("patterns", 20)]
    public void Diverted_and_coupled_trains_get_a_plan_at_every_step(string sample, int drift)
    {
        var random = new Random(1);
        var railway = WholeSample;
        var scenario = ScenarioFile.Read(Places.InRepository($"samples/scenarios/{sample}.json"), railway);
        var plan = OnWholeSample.Solved(railway, Ask(scenario, 20)).Plan!;
        for (int step = 0; step < 9; step++)
        {
            (railway, plan, _) = plan.OnPaths(railway);
            scenario = Advance(railway, scenario, plan, 600, () => random.Next(-drift, drift));
            var request = Ask(scenario, 5) with { Start = plan, ChangeCost = 100 };
            plan = new Rescheduler(railway).Solved(railway, request, $"step {step}").Plan!;
        }

        Assert.InRange(plan.Diversions.Count, 6, 12);
    }

    [Fact]
    public void Random_portions_get_a_plan_at_every_step()
    {
        foreach (var (index, (drawn, start, label)) in PropertyTests.Cases(small: 60, medium: 4).Index())
        {
            var railway = RandomLevers.WithPortions(drawn, RandomDraws.Seeded(index));
            var scenario = start;
            var plan = new Rescheduler(railway).Solved(railway, Ask(scenario, 5), label).Plan!;
            for (int step = 0; step < 3; step++)
            {
                (railway, plan, _) = plan.OnPaths(railway);
                scenario = Advance(railway, scenario, plan, 900, drift: () => 0);
                plan = new Rescheduler(railway)
                    .Solved(railway, Ask(scenario, 2) with { Start = plan }, $"{label}, step {step}").Plan!;
            }
        }
    }

    [Fact]
    public void An_overdue_train_that_has_not_reported_leaves_no_sooner_than_now()
    {
        var first = Sample.Trains.MinBy(train => train.Calls[0].Departure)!;
        var now = first.Calls[0].Departure!.Value + 240;

        var outcome = Solved(Ask(new Scenario(now) { Observed = [] }));

        Assert.Equal(now, outcome.Plan!.Trains.Single(train => train.Id == first.Id).Calls[0].Departure);
        Assert.Contains(
            new Binding(new TrainEvent(first.Id, 0, first.Calls[0].Station, EventKind.Departure), Constraint.Now, null),
            outcome.Bindings);
    }

    [Fact]
    public void A_committed_turn_is_kept_when_the_line_reopens_early()
    {
        var request = Ask("blockade");
        var plan = Solved(request).Plan!;
        var later = Advance(Sample, request.Scenario, plan, 1800, drift: () => 0) with { Disruptions = [] };

        var after = Solved(Ask(later));

        Assert.NotEmpty(later.Committed.OfType<Turn>());
        Assert.All(later.Committed.OfType<Turn>(), turn => Assert.Contains(turn, after.Plan!.Turns));
        Assert.True(after.Verdict!.Cost < Checker.Check(Sample, request.Scenario, plan).Cost);
    }

    [Fact]
    public void An_untouchable_train_may_have_been_observed_off_its_plan()
    {
        var quiet = new Scenario(ServiceTime.At(11, 0));
        var early = Advance(Sample, quiet, new Plan(), 600, drift: () => -10);

        var outcome = Solved(Ask(early) with { Touchable = [] });

        Assert.NotEmpty(outcome.Plan!.Trains);
        Assert.Equal(0, outcome.Verdict!.Cost);
    }

    // The scenario some seconds later, if the plan was followed. Each train's new reports are off by its own drift.
    internal static Scenario Advance(Railway railway, Scenario scenario, Plan plan, int seconds, Func<int> drift)
    {
        var day = Day.Of(railway, scenario, plan);
        int now = scenario.Now.Seconds + seconds;
        int off = 0;
        List<Observation> observed = [];
        List<Decision> committed = [];
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            off = day.Rows[row].IsFirst ? drift() : off;
            Report(row, EventKind.Arrival, day.Arrival[row]);
            Report(row, EventKind.Departure, day.Departure[row]);
            if (day.IsCancelled(row) && day.Rows[row].Departure < now)
                committed.Add(CancellationOf(row));
        }

        committed.AddRange(plan.Turns.Where(turn => HasHappened(turn.From, turn.Station, EventKind.Arrival, 0)));
        committed.AddRange(
            plan.Shunts.Where(shunt =>
                HasHappened(shunt.Train, shunt.Station, shunt.Event, scenario.Policy.ShuntTime)));
        return scenario with { Now = new ServiceTime(now), Observed = observed, Committed = committed };

        void Report(CallIndex row, EventKind kind, int time)
        {
            if (time == Day.NoTime || time >= now)
                return;
            var first = railway.Timetable.FirstRow(day.Rows[row].Train) + (kind == EventKind.Arrival ? 1 : 0);
            int seen = time < scenario.Now.Seconds ? time : Math.Clamp(time + off, scenario.Now.Seconds, now);
            observed.Add(new Observation(day.TrainOf(row).Id, day.StationOf(row).Id, kind, new ServiceTime(seen))
            {
                Visit = CallIndex.Range(first, row - first + 1)
                    .Count(other => day.Rows[other].Station == day.Rows[row].Station),
                Platform = day.Platform[row],
                Track = kind == EventKind.Departure ? day.Track[row] : null,
            });
        }

        Cancellation CancellationOf(CallIndex leg) =>
            new(day.TrainOf(leg).Id, day.StationOf(leg).Id, day.StationOf(leg.Next).Id)
            {
                Visit = railway.Timetable.VisitOf(leg, EventKind.Departure),
            };

        bool HasHappened(string train, string station, EventKind kind, int lead) =>
            railway.Timetable.FindRow(train, station, kind) is var row
            && (kind == EventKind.Arrival ? day.Arrival[row] : day.Departure[row] - lead) < now;
    }
}

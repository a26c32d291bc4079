using RailOps.Synthetic;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class LivePastTests
{
    [Fact]
    public void An_overdue_event_that_is_unreported_waits_for_now()
    {
        var scenario = Live("7:59");
        Refuses(scenario, new Plan(), "early: train down1 leaves Dale at 07:58, 60 s before now, 07:59");
        Accepts(scenario, Edit().Leave("down1", "D", 60));
    }

    [Fact]
    public void A_plan_repeats_the_observed_time_platform_and_track()
    {
        const string Left = "past: train up1 already left Aston at 08:01, but the plan has";
        var scenario = Live(
            "8:02", Leaves("down1", "D", "7:58"), Leaves("up1", "A", "8:01") with { Platform = "2", Track = 2 });

        Accepts(scenario, Repeated());
        Refuses(scenario, new Plan(), $"{Left} 08:00");
        Refuses(scenario, Repeated().Platform("up1", "A", "1"), $"{Left} platform 1 for 2");
        Refuses(scenario, Repeated().Track("up1", "A", 1), $"{Left} track 1 for 2");

        static Draft Repeated() => Edit().Leave("up1", "A", 60).Platform("up1", "A", "2").Track("up1", "A", 2);
    }

    [Fact]
    public void Events_before_a_report_are_past_and_as_late_as_it()
    {
        var scenario = Live("8:09", Leaves("up1", "A", "8:00"), Arrives("down1", "C", "8:09"));
        Accepts(scenario, Edit().Leave("down1", "D", 60));
        Refuses(
            scenario, Edit().Arrive("down1", "C", 60),
            "past: train down1 already left Dale at 07:59, but the plan has 07:58");
    }

    [Fact]
    public void Observed_events_may_be_early_and_hurried_and_earn_no_credit()
    {
        Observation[] seen =
            [
                Leaves("up1", "A", "8:00"), Leaves("down1", "D", "7:58"), Arrives("down1", "C", "8:03"),
                Leaves("down1", "C", "8:03"),
            ];
        var plan = Edit().Arrive("down1", "C", -300).Leave("down1", "C", -120).Arrive("down1", "B", 420);
        var policy = new Policy { HoldAllowance = 600, Costs = new() { DepartureDelay = 1 } };

        Assert.Equal(0, Accepts(Live("8:03", seen) with { Policy = policy }, plan).Cost);
        Assert.Equal(["dwell", "early"], Broken(Live("8:03", seen[..^1]), plan));
        Assert.Equal(["dwell", "early", "run"], Broken(Live("8:03", seen[..^2]), plan));
    }

    [Fact]
    public void A_leg_under_way_still_needs_its_running_time() => Refuses(
        Live("7:59", Leaves("down1", "D", "7:59")),
        Edit().Leave("down1", "D", 60).Arrive("down1", "C", -60),
        "run: train down1 leaves Dale for Cole at 07:59 and takes 540 s, 30 s short of 570 s");

    [Fact]
    public void A_leg_that_was_seen_to_leave_escapes_disruptions_and_the_side_rule()
    {
        var start = At("7:59");
        var end = At("8:01");
        Disruption[] all =
            [
                new Blockade("A", "B", start, end), new SpeedRestriction("A", "B", start, end, 60),
                new StationClosure("B", start, end),
            ];
        Observation[] seen = [Leaves("down1", "D", "7:58"), Leaves("up1", "A", "8:00") with { Track = 2 }];
        var plan = Edit().Track("up1", "A", 2);

        Accepts(Live("8:00", seen) with { Disruptions = all }, plan);
        Assert.Equal(["closed", "run", "track"], Broken(Live("8:00", seen[0]) with { Disruptions = all }, plan));
    }

    [Fact]
    public void Following_trains_may_stay_as_close_as_they_left_but_no_closer()
    {
        var railway = Variant(extra: [Run("one", "C - 6:00 1", "D 6:10 - -"), Run("two", "C - 6:05 2", "D 6:15 - -")]);
        Observation[] seen = [Leaves("one", "C", "6:04"), Leaves("two", "C", "6:05")];

        Accepts(Live("6:05", seen), Close(), railway);
        Assert.Equal(["headway"], Broken(Live("6:05", seen[0]), Close(), railway));
        Assert.Equal(["headway"], Broken(Live("6:05", seen), Close().Arrive("one", "D", 1), railway));
        Assert.Equal(["headway"], Broken(Live("6:05", seen), Close().Arrive("one", "D", 600), railway));

        Draft Close() => Edit(railway).Leave("one", "C", 240);
    }

    [Fact]
    public void A_turnaround_that_was_seen_to_end_needs_no_turn_time()
    {
        var (railway, plan) = Shuttle();
        Observation[] seen = [Arrives("in", "C", "6:19"), Leaves("out", "C", "6:20")];
        plan.Leave("in", "D", 540);

        Accepts(Live("6:20", seen), plan, railway);
        Assert.Equal(["turn"], Broken(Live("6:20", seen[0]), plan, railway));
    }

    [Fact]
    public void A_turnaround_may_be_seen_to_end_before_its_arrival_is_reported()
    {
        var (railway, plan) = Shuttle();
        var scenario = Live("6:21", Leaves("in", "D", "6:00"), Leaves("out", "C", "6:20"));

        Accepts(scenario, plan.Arrive("in", "C", 660), railway);
        Assert.All(Day.Of(railway, scenario, plan).Stays.ToArray(), stay => Assert.True(stay.Start <= stay.End));
        Assert.Equal(["early"], Broken(scenario, plan.Arrive("in", "C", -1), railway));
    }

    [Fact]
    public void A_turnaround_may_be_seen_to_change_platform_but_not_be_planned_to()
    {
        var (railway, plan) = Shuttle();
        Observation[] seen = [Arrives("in", "C", "6:10"), Leaves("out", "C", "6:20") with { Platform = "2" }];
        plan.Platform("out", "C", "2");

        Accepts(Live("6:20", seen), plan, railway);
        Assert.Equal(["turn"], Broken(Live("6:20", seen[0]), plan, railway));
    }

    [Fact]
    public void A_valid_plan_stays_valid_as_it_is_carried_out_and_its_past_cannot_be_changed()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            var random = RandomDraws.Seeded(~seed);
            var mutator = new Mutator(railway, scenario, random);
            var plan = Mutator.Pause(railway, scenario);
            for (int step = 0; step < 30; step++)
                plan = mutator.Mutate(plan) is { } next && IsReplayable(railway, scenario, next) ? next : plan;

            var draft = new Draft(railway, plan);
            int moment = random.Pick(
                [.. Enumerable.Range(0, 2 * draft.Calls.Length).Where(e => draft.TimeOf(e) >= scenario.Now)]);
            var live = CarriedOut(Day.Of(railway, scenario, plan), draft.TimeOf(moment)!.Value);

            Accepts(live, plan, railway);
            draft.Move(moment, 1);
            Assert.Contains("past", Broken(live, draft, railway));
        }
    }

    // A skipped stop is judged by its arrival not being past, and a decision cannot name a train's second call at a
    // station.
    private static bool IsReplayable(Railway railway, Scenario scenario, Plan plan)
    {
        var day = Day.Of(railway, scenario, plan);
        return Checker.Check(day) is { Valid: true, SkippedStops: 0 } && DecisionsOf(day).All(day.Holds);
    }

    private static IEnumerable<Decision> DecisionsOf(Day day) =>
    [
        .. CallIndex.Range(0, day.Rows.Length).Where(day.IsCancelled)
            .Select(row => new Cancellation(day.TrainOf(row).Id, day.StationOf(row).Id, day.StationOf(row.Next).Id)),
        .. day.Links.Where(link => !link.Planned).Select(link =>
            new Turn(
                day.StationOf(link.ArrivalRow).Id, day.TrainOf(link.ArrivalRow).Id, day.TrainOf(link.DepartureRow).Id)),
        .. day.Shunts.Select(move => new Shunt(day.StationOf(move.Row).Id, day.TrainOf(move.Row).Id, move.Direction)),
    ];

    private static Scenario CarriedOut(Day day, ServiceTime now)
    {
        List<Observation> seen = [];
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            Observe(row, EventKind.Arrival, day.Arrival[row], null);
            Observe(row, EventKind.Departure, day.Departure[row], day.Track[row]);
        }

        return day.Scenario with { Now = now, Observed = seen, Committed = [.. DecisionsOf(day)] };

        void Observe(CallIndex row, EventKind kind, int time, int? track)
        {
            if (time == Day.NoTime || time > now.Seconds)
                return;
            var train = day.TrainOf(row).Id;
            var station = day.StationOf(row).Id;
            int visit = day.Railway.RowOf(train, station, kind, "") == row ? 1 : 2;
            seen.Add(
                new(train, station, kind, new(time)) { Platform = day.Platform[row], Track = track, Visit = visit });
        }
    }

    private static (Railway Railway, Draft Plan) Shuttle()
    {
        var railway = Variant(
            extra:
                [
                    Run("in", "D - 6:00 -", "C 6:10 - 1") with { Next = "out" }, Run("out", "C - 6:20 1", "B 6:30 - 2"),
                ]);
        return (railway, Edit(railway));
    }

    private static Scenario Live(string now, params Observation[] seen) => new(At(now)) { Observed = seen };

    private static Observation Leaves(string train, string station, string time) =>
        new(train, station, EventKind.Departure, At(time));

    private static Observation Arrives(string train, string station, string time) =>
        new(train, station, EventKind.Arrival, At(time));
}

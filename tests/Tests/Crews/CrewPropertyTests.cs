using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Fuzzing;
using RailOps.Tests.Solving;
using static RailOps.Tests.Crews.CrewLine;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Crews;

/// <summary>The solver and the checker agree on random cases with generated duties.</summary>
public sealed class CrewPropertyTests
{
    private static readonly Lazy<List<Solution>> Solutions = new(() => [.. Seeds(30).Select(Solve).OfType<Solution>()]);

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void Nearly_every_case_gets_a_plan_that_the_checker_accepts_and_every_measure_is_used()
    {
        var verdicts = Solutions.Value.ConvertAll(solved => VerdictOn(solved.Scenario, solved.Plan).Crews!);
        var parts = Solutions.Value.SelectMany(solved => solved.Plan.Duties).SelectMany(duty => duty.Parts).ToList();

        Assert.True(verdicts.Count >= 25 * Fuzzer.Times);
        Assert.All(verdicts, verdict => Assert.Equal(0, verdict.UncoveredLegs));
        Assert.Contains(verdicts, verdict => verdict is { Taxis: > 0, Overtime: > 0 });
        Assert.Contains(parts, part => part.Kind == DutyPartKind.Ride);
    }

    [Fact]
    public void An_undisturbed_day_changes_no_duty() => Assert.All(Seeds(20), seed =>
    {
        var (railway, drawn) = RandomCrews.Case(seed, SizeOf(seed));
        var calm = drawn with { Disruptions = [], Delays = [], Pins = [], CrewAbsences = [], CrewPins = [] };

        var plan = new Rescheduler(railway).Solved(railway, Ask(calm, 10), $"seed {seed}").Plan!;

        Assert.Empty(plan.Duties);
        Assert.Equal("", plan.Text());
    });

    [Fact]
    public void Two_workers_repeat_themselves_and_are_never_dearer_than_planning_the_trains_first()
    {
        int cheaper = 0;
        foreach (int seed in Seeds(12))
        {
            var (railway, drawn) = RandomCrews.Case(seed, CaseSize.Small);
            var request = new Request(drawn with { CrewPins = [] }) { Method = Method.Dispatcher, WorkLimit = 600 };

            double trainsFirst = CostOf(railway, request, feedsBack: false);
            double cost = CostOf(railway, request, feedsBack: true);

            Assert.True(cost <= trainsFirst, $"seed {seed}");
            Assert.Equal(cost, CostOf(railway, request, feedsBack: true));
            cheaper += cost < trainsFirst ? 1 : 0;
        }

        Assert.True(cheaper > 0);

        static double CostOf(Railway railway, Request request, bool feedsBack) =>
            new Rescheduler(railway).SolveWithCrews(request, feedsBack, Stop).Verdict is { } verdict
                ? verdict.Cost + verdict.Crews!.Cost
                : double.MaxValue;
    }

    [Fact]
    public void Damage_to_the_duties_of_a_plan_is_refused()
    {
        int damaged = 0;
        foreach (var (seed, scenario, plan) in Solutions.Value)
        {
            var random = RandomDraws.Seeded(seed);
            foreach (var duty in plan.Duties.Where(duty => duty.Parts.Count > 0))
            {
                foreach (var parts in Damaged(duty.Parts, random.Next(duty.Parts.Count)))
                {
                    var others = plan.Duties.Where(other => other != duty);
                    var verdict = VerdictOn(scenario, plan with { Duties = [.. others, duty with { Parts = parts }] });
                    Assert.False(verdict.Valid, $"seed {seed}: {string.Join(", ", parts)}");
                    damaged++;
                }
            }
        }

        Assert.True(damaged > 100);
    }

    [Fact]
    public void Duties_that_are_followed_stay_valid_and_a_person_who_then_goes_missing_is_replaced()
    {
        int unsolved = 0;
        Assert.All(Solutions.Value, solved =>
        {
            var (seed, before, followed) = solved;
            var random = RandomDraws.Seeded(seed);
            var (railway, plan, _) = followed.OnPaths(before.Crews!.Railway);
            var later = LiveTests.Advance(railway, before, plan, random.Minutes(5, 40), drift: () => 0);
            later = later with { DutiesInForce = plan.Duties, Pins = [] };

            // A stop that is past can no longer be marked as skipped.
            var faults = Checker.Check(railway, later, plan).Violations
                .Where(fault => !fault.Message.Contains("may not skip")).ToList();
            Assert.True(faults is [], $"seed {seed}: {string.Join("; ", faults)}");

            var absence = new CrewAbsence(random.Pick(later.Crews!.Duties).Id);
            later = later with { CrewAbsences = [.. later.CrewAbsences, absence], CrewPins = [] };
            var outcome = new Rescheduler(railway).Solve(RequestFor(later, seed) with { Start = plan }, Stop);
            Assert.Empty(outcome.Rejections);
            if (outcome.Plan is not null)
            {
                Assert.True(Checker.Check(railway, later, outcome.Plan).Valid, $"seed {seed}");
                return;
            }

            // Under tight rules nobody may be able to get to a train that it is too late to cancel.
            var begun = later.Observed!.Select(seen => seen.Train)
                .Concat(later.Committed.OfType<Turn>().Select(turn => turn.To));
            Assert.Contains(Assert.Single(outcome.Failure!.Trains), begun);
            unsolved++;
        });

        Assert.InRange(unsolved, 0, Fuzzer.Times);
    }

    [Fact]
    public void A_train_that_cannot_be_cancelled_waits_for_a_driver_however_dear_that_is()
    {
        var scenario = Crewed(new CrewRules { MostOvertime = 3 * 3600 }) with
        {
            CrewAbsences = [new("diesel", ServiceTime.At(12, 30))],
            Pins = [new Pin(new Cancellation("loop1", "D", "B"), Forbidden: true)],
        };

        var plan = new Rescheduler(Plain).Solved(Plain, Ask(scenario, 10)).Plan!;

        Assert.Equal(ServiceTime.At(12, 30), plan.Trains.Single(train => train.Id == "loop1").Calls[0].Departure);
    }

    [Fact]
    public void A_long_search_keeps_a_diversion_and_the_wait_for_its_driver()
    {
        var scenario = Crewed(new CrewRules { NeedsRouteKnowledge = false }) with
        {
            Disruptions = [new Blockade("B", "C", ServiceTime.At(8, 30), ServiceTime.At(9, 20))],
            CrewAbsences = [new("spare")],
        };

        var outcome = new Rescheduler(Plain).Solved(Plain, Ask(scenario, 3000));

        Assert.Equal("back1", Assert.Single(outcome.Plan!.Diversions).Train);
        Assert.Contains(outcome.Bindings, binding => binding.Constraint == Constraint.Crew);
    }

    [Fact]
    public void A_planned_taxi_that_must_leave_later_for_a_late_person_is_a_changed_duty()
    {
        var byTaxi = Diesel with { From = "A", Start = ServiceTime.At(9, 0) };
        byTaxi = byTaxi with { Parts = [.. Parts("taxi A D 9:00 1800"), .. Diesel.Parts] };
        var scenario = Crewed(duties: byTaxi) with { CrewAbsences = [new("diesel", ServiceTime.At(9, 30))] };

        var plan = new Rescheduler(Plain).Solved(Plain, Ask(scenario, 10)).Plan!;

        Assert.Equal("diesel", Assert.Single(plan.Duties).Duty);
        Assert.Empty(plan.Trains);
    }

    private static IEnumerable<int> Seeds(int count) => Enumerable.Range(0, count * Fuzzer.Times);

    private static CaseSize SizeOf(int seed) => seed % 40 == 39 ? CaseSize.Medium : CaseSize.Small;

    // The search takes most of the time, so only some cases have one.
    private static Request RequestFor(Scenario scenario, int seed) =>
        Ask(scenario, 10) with { Method = seed % 7 == 1 ? Method.Auto : Method.Dispatcher };

    // The result is null if a pin cannot be kept, or a train can be neither crewed nor cut short.
    private static Solution? Solve(int seed)
    {
        var (railway, scenario) = RandomCrews.Case(seed, SizeOf(seed));
        var outcome = new Rescheduler(railway).Solve(RequestFor(scenario, seed), Stop);
        Assert.True(outcome.Rejections is [], $"seed {seed}: {string.Join("; ", outcome.Rejections)}");
        if (outcome.Plan is null)
        {
            Assert.Matches("though that is pinned|has no (driver|conductor) from", outcome.Failure!.Message);
            return null;
        }

        Assert.Equal(AssertValid(scenario, outcome.Plan), outcome.Verdict!.Crews);
        return new Solution(seed, scenario, outcome.Plan);
    }

    // Each of these leaves a person in the wrong place or on no real train, or makes the duty far too long.
    private static IEnumerable<DutyPart[]> Damaged(IReadOnlyList<DutyPart> sound, int place)
    {
        DutyPart[] parts = [.. sound];
        var part = parts[place];
        string end = parts[^1].To;
        yield return [.. parts, new DutyPart(DutyPartKind.Taxi, end, end) { Leaves = ServiceTime.At(200, 0) }];
        if (part.From == part.To)
            yield break;
        yield return [.. parts[..place], .. parts[(place + 1)..]];
        yield return [.. parts[..place], part, .. parts[place..]];
        yield return [.. parts[..place], part with { From = part.To, To = part.From }, .. parts[(place + 1)..]];
        if (part.Kind != DutyPartKind.Taxi)
            yield return [.. parts[..place], part with { Visit = 9 }, .. parts[(place + 1)..]];
    }

    private sealed record Solution(int Seed, Scenario Scenario, Plan Plan);
}

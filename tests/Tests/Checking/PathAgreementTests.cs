using RailOps.Rescheduling;
using RailOps.Synthetic;
using RailOps.Tests.Fuzzing;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Checking;

public class PathAgreementTests
{
    private const int StepsPerWalk = 16;

    [Fact]
    public void The_checker_agrees_with_the_referee_on_diversions_and_empty_runs()
    {
        Places.Shared("tools");
        var cases = Enumerable.Range(0, 600 * Fuzzer.Times).SelectMany(Walk).ToList();
        var verdicts = cases.ConvertAll(c => Checker.Check(c.Railway, c.Scenario, c.Plan));

        var disputes =
            from judged in Referee.Judge(cases).Index()
            let verdict = verdicts[judged.Index]
            where Summary(judged.Item) != Summary(verdict)
            select $"{cases[judged.Index].Railway.Name}: referee {Summary(judged.Item)} {judged.Item};"
                + $" checker {Summary(verdict)} "
                + string.Join("; ", verdict.Violations.Take(3).Select(violation => violation.Message));
        Assert.True(!disputes.Any(), string.Join('\n', disputes.Take(20)));
        Assert.All<Func<Plan, int>>([plan => plan.Diversions.Count, plan => plan.EmptyRuns.Count], count =>
        {
            var withPaths = verdicts.Where((_, index) => count(cases[index].Plan) > 0).ToList();
            Assert.InRange(withPaths.Count(verdict => verdict.Valid), 150, int.MaxValue);
            Assert.All(["route", "early", "dwell", "run", "headway", "stock", "turn", "platform"], rule =>
                Assert.Contains(
                    withPaths, verdict => !verdict.Valid && verdict.Violations.All(one => one.Rule == rule)));
        });
    }

    private static string Summary(Ruling one) =>
        one.Valid
            ? $"{(one.Cost, one.CancelledLegs, one.Turns, one.LongDelay, one.Standing, one.TrainsAnHourLate)}"
            : "invalid";

    private static string Summary(Verdict one) =>
        one.Valid
            ? $"{(one.Cost, one.CancelledLegs, one.Turns, one.LongDelay, one.Standing, one.TrainsAnHourLate)}"
            : "invalid";

    // The solver fits a random path in, and the walk then changes the plan and what it is judged by.
    private static IEnumerable<(Railway Railway, Scenario Scenario, Plan Plan)> Walk(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, seed % 40 == 0 ? CaseSize.Medium : CaseSize.Small);
        var random = RandomDraws.Seeded(~seed);
        var levers = new RandomLevers(random, railway, scenario);
        Decision? path = levers.Diversion();
        path ??= random.Chance(0.1) ? levers.EmptyMove() : null;
        var request = Solver.Ask(scenario, work: 3).Fixing(path is null ? [] : [path]);
        if (path is null || new Rescheduler(railway)
            .Solve(request, TestContext.Current.CancellationToken).Plan is not { } solved)
        {
            yield break;
        }

        yield return (railway, scenario, solved);
        var (withPaths, plan, _) = solved.OnPaths(railway);
        var mutator = new Mutator(withPaths, scenario, random) { Favoured = row => row.IsNewPath };
        for (int step = 0; step < StepsPerWalk; step++)
        {
            var mutated = mutator.Mutate(plan);
            yield return (railway, scenario, mutated.Stated(withPaths));
            if (Checker.Check(withPaths, scenario, mutated).Valid)
                plan = mutated;
        }

        yield return (railway, scenario with { Now = scenario.Now + random.Minutes(1, 20) }, solved);
        yield return (railway, scenario with { Policy = scenario.Policy.WithoutNewPaths() }, solved);
        yield return (railway, scenario, OnAnotherWay(solved, railway, random));
        for (int variant = 0; variant < 3; variant++)
            yield return (WithOtherClearances(railway, random), scenario, solved);
    }

    private static Railway WithOtherClearances(Railway railway, Random random) => new(
        railway.Name,
        [.. railway.Stations.Select(station => station with { CanTurn = station.CanTurn && random.Chance(0.8) })],
        [
            .. railway.Sections.Select(one =>
                one with { Stocks = random.OneOf<string[]?>(null, null, null, ["EMU"], ["", "DMU"]) }),
        ],
        railway.Trains);

    // A train that keeps to the timetable is sent along any sections at all, at about the least times.
    private static Plan OnAnotherWay(Plan plan, Railway railway, Random random)
    {
        var train = random.Pick(railway.Trains);
        int from = random.Next(train.Calls.Count - 1);
        List<PlannedCall> calls =
            [.. train.Calls.Take(from + 1).Select(call => new PlannedCall(call.Station, call.Arrival, call.Departure))];
        calls[0] = calls[0] with { Arrival = null };
        for (int legs = random.Between(1, 3); legs > 0; legs--)
        {
            var here = railway.Network.Find(calls[^1].Station, "");
            var (next, _) = random.Pick(railway.Network.Neighbours(here));
            var arrival = calls[^1].Departure + (railway.Timetable.Ways.RunningTime(here, next) ?? 600);
            var station = railway.Stations[next];
            calls.Add(
                new(station.Id, arrival, arrival + 300)
                {
                    Platform = station.Platforms is [var one, ..] ? one.Id : null,
                });
        }

        var diversion = Diversion.Along(train.Id, [.. calls.Skip(from).Select(call => call.Station)]);
        var rest = train.Calls.Skip(from + 1).SkipWhile(call => call.Station != diversion.To).ToList();
        int late = rest is [var back, ..] ? (calls[^1].Departure - back.Arrival) ?? 0 : 0;
        calls.AddRange(
            rest.Skip(1).Select(call => new PlannedCall(call.Station, call.Arrival + late, call.Departure + late)));
        calls[^1] = calls[^1] with { Departure = null };
        return plan with
        {
            Trains = [.. plan.Trains.Where(other => other.Id != train.Id), new(train.Id, calls)],
            Diversions = [.. plan.Diversions, diversion],
        };
    }
}

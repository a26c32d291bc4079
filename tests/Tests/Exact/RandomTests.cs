using RailOps.Rescheduling;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Exact.Areas;
using RailOps.Rescheduling.Problem;
using RailOps.Synthetic;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Exact;

public class RandomTests
{
    [Fact]
    public void Every_solution_is_valid_and_a_proved_optimum_is_above_the_bound_and_beaten_by_no_valid_mutation()
    {
        int proved = 0;
        int validMutations = 0;
        for (int seed = 0; seed < 24; seed++)
        {
            var day = Case.Random(seed);
            var result = day.SolveWhole(0.1, onSolution: draft => day.Accept(draft));
            Assert.InRange(day.Bound(), 0, day.Accept(result.Draft).Cost + 1e-6);
            if (result is not { Status: ExactStatus.Optimal, Proves: true })
                continue;
            proved++;
            Assert.Equal(day.Check(result.Draft!).Cost, result.Bound, 1e-6);
            foreach (var (_, verdict) in ValidMutations(day, result.Draft!, new Random(seed), 300))
            {
                validMutations++;
                Assert.True(verdict.Cost >= result.Cost
                    - 1e-6, $"seed {seed}: {verdict.Cost} beats the optimum, {result.Cost}");
            }
        }

        Assert.InRange(proved, 10, 24);
        Assert.InRange(validMutations, 100, int.MaxValue);
    }

    [Fact]
    public void The_model_admits_every_plan_that_the_checker_accepts_at_the_same_cost()
    {
        for (int seed = 100; seed < 130; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            var day = new Case(railway, new Request(scenario));
            var (draft, verdict) = ValidMutations(day, day.Diagnose().Draft!, new Random(seed), 300).Last();
            var frozen = new Case(
                railway, new Request(scenario) { Start = draft.ToPlan(day.Instance.Prepared), Touchable = [] });
            Assert.Equal(verdict.Cost, frozen.SolveWhole().Bound, 1e-6);
        }
    }

    [Fact]
    public void Pins_and_a_live_past_are_kept()
    {
        for (int seed = 200; seed < 230; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
            var earlier = new Case(railway, new Request(scenario));
            var draft = earlier.Diagnose().Draft!;
            var request = Replan(earlier, draft, new Random(seed));
            var day = new Case(railway, request);
            var result = day.SolveWhole(0.02, start: draft);
            Assert.InRange(day.Accept(result.Draft).Cost, day.Bound() - 1e-6, day.Accept(draft).Cost + 1e-6);
            var judged = Day.Of(railway, request.Scenario, result.Draft!.ToPlan(day.Instance.Prepared));
            Assert.All(request.Scenario.Pins, pin => Assert.True(judged.Keeps(pin)));
        }
    }

    [Fact]
    public void No_part_of_a_possible_case_is_found_impossible()
    {
        for (int seed = 300; seed < 330; seed++)
        {
            var day = Case.Random(seed);
            var random = new Random(seed);
            var trains = TrainIndex.Range(0, day.Instance.Prepared.Railway.Trains.Count)
                .Where(_ => random.Next(2) == 0);
            var result = ExactSolver.Decide(
                day.Instance, day.Timetable, WholeArea.Relaxed(day.Instance, trains), Case.Work(1), Case.Token);
            Assert.NotNull(result.Draft);
        }
    }

    [Fact]
    public void A_neighbourhood_gives_a_valid_plan_no_dearer_and_leaves_the_outside_alone()
    {
        int improved = 0;
        for (int seed = 400; seed < 420; seed++)
        {
            var day = Case.Random(seed);
            var random = new Random(seed);
            var draft = day.Diagnose().Draft!;
            for (int round = 0; round < 8; round++)
            {
                var area = Area.Around(day.Instance, draft, random, 15);
                var result = day.SolveAround(draft, area);
                double before = day.Check(draft).Cost;
                double after = day.Accept(result.Draft).Cost;
                Assert.InRange(
                    after, result.Bound - 1e-6, result.Status == ExactStatus.Optimal ? result.Bound + 1e-6 : before);
                Assert.InRange(after, 0, before);
                Assert.Equal(Outside(draft), Outside(result.Draft!));
                draft = result.Draft!;
                improved = improved + (after < before ? 1 : 0);

                IEnumerable<DraftCall> Outside(Draft of) =>
                    day.CallsOf(of).Where((_, row) => !area.Calls.ContainsKey(new CallIndex(row)));
            }
        }

        Assert.InRange(improved, 20, int.MaxValue);
    }

    [Fact]
    public void The_bi_level_heuristic_reports_ever_cheaper_valid_plans()
    {
        int improved = 0;
        for (int seed = 500; seed < 508; seed++)
        {
            var day = Case.Random(seed);
            var start = day.Diagnose().Draft!;
            List<double> costs = [day.Accept(start).Cost];
            var result = BiLevel.Solve(
                day.Instance, start, Case.Work(0.1), draft => costs.Add(day.Accept(draft).Cost), Case.Token);
            Assert.Equal(costs.Distinct().OrderDescending(), costs);
            Assert.Equal(costs[^1], day.Accept(result.Draft).Cost);
            improved += Math.Sign(costs.Count - 1);
        }

        Assert.InRange(improved, 4, 8);
    }

    [Fact]
    public void A_work_budget_gives_the_same_plan_every_time()
    {
        var day = Case.Random(3);
        var first = day.SolveWhole(0.1);
        var second = Case.Random(3).SolveWhole(0.1);
        Assert.Equal(ExactStatus.Feasible, first.Status);
        Assert.Equal(day.CallsOf(first.Draft), day.CallsOf(second.Draft));
    }

    [Fact]
    public void Cancelling_stops_a_search_without_a_limit_and_keeps_its_plan()
    {
        var day = Case.Random(3);
        using var stop = new CancellationTokenSource();
        var area = Area.Whole(day.Instance, null);
        var result = ExactSolver.Solve(
            day.Instance, day.Timetable, area, Level.Meso, default, _ => stop.Cancel(), stop.Token);
        Assert.Equal(ExactStatus.Feasible, result.Status);
        day.Accept(result.Draft);
    }

    /// <summary>A random walk among valid plans, starting with the given one.</summary>
    private static IEnumerable<(Draft Draft, Verdict Verdict)> ValidMutations(
        Case day, Draft draft, Random random, int tries)
    {
        yield return (draft, day.Accept(draft));
        for (int i = 0; i < tries; i++)
        {
            var mutant = draft.Copy();
            var row = new CallIndex(random.Next(day.Instance.Rows.Length));
            var call = draft[row];
            var shift = random.GetItems([-180, -60, -1, 1, 60, 400], 1)[0];
            int platforms = day.Instance.Prepared.StationOf(row).Platforms.Count;
            mutant[row] = random.Next(5) switch
            {
                0 when call.Arrives => call with { Arrival = Math.Max(0, call.Arrival + shift) },
                1 when call.Departs => call with { Departure = Math.Max(0, call.Departure + shift) },
                2 when call.Departs => call with { Track = random.Next(1, 5) },
                3 when call.Link != Link.None && platforms > 0 => call with { Platform = random.Next(platforms) },
                _ => call with { Skip = !call.Skip },
            };
            if (day.Check(mutant) is { Valid: true } verdict)
                yield return (draft = mutant, verdict);
        }
    }

    /// <summary>
    /// The request of a while later, when the draft has been followed so far and some more of it is pinned.
    /// </summary>
    private static Request Replan(Case day, Draft draft, Random random)
    {
        var railway = day.Instance.Prepared;
        var scenario = day.Instance.Request.Scenario;
        int now = scenario.Now.Seconds + random.Next(2400);
        List<Observation> observed = [];
        List<Decision> committed = [];
        List<Decision> pinned = [];
        for (var row = CallIndex.First; row < railway.Rows.Length; row++)
        {
            var call = draft[row];
            var train = railway.TrainOf(row).Id;
            var station = railway.StationOf(row).Id;
            string? platform = railway.Labels[railway.Rows[row].Station][call.Platform];
            if (call.Arrives && call.Arrival < now)
                Observe(row, EventKind.Arrival, call.Arrival, platform, null);
            if (call.Departs && call.Departure < now)
                Observe(row, EventKind.Departure, call.Departure, platform, call.Track);
            if (railway.Calls[row].Revisited && draft.Changes(railway.Rows[row].Train) && call.Link == Link.None)
                return new Request(scenario);
            if (!call.Departs && !railway.Rows[row].IsLast)
                committed.Add(new Cancellation(train, station, railway.StationOf(row.Next).Id));
            else if (call.Departs && !railway.Calls[row].Revisited && random.Next(10) == 0)
                pinned.Add(new TrackUse(train, station, call.Track));
        }

        var plan = draft.ToPlan(railway);
        committed.AddRange([.. plan.Turns, .. plan.Shunts]);
        return new Request(scenario with { Now = new ServiceTime(now), Observed = observed, Committed = committed })
            .Fixing(pinned);

        void Observe(CallIndex row, EventKind kind, int time, string? platform, int? track)
        {
            int visit = day.Instance.Prepared.Timetable.CallsOf(railway.Rows[row].Train).Count(other => other <= row
                && railway.Rows[other].Station == railway.Rows[row].Station
                && (kind == EventKind.Departure || !railway.Rows[other].IsFirst));
            var seen = new Observation(railway.TrainOf(row).Id, railway.StationOf(row).Id, kind, new ServiceTime(time));
            observed.Add(seen with { Visit = visit, Platform = platform, Track = track });
        }
    }
}

using RailOps.Displib;

namespace RailOps.Tests.Displib;

public class DispatchTests
{
    private static readonly TrainOperation Exit = new(0, null, 0, [], []);

    [Fact]
    public void Two_trains_that_face_each_other_meet_with_the_earlier_one_in_the_loop()
    {
        var solution = Solve(ProblemFile.Read(Places.InRepository("samples/displib.json")))!;

        Assert.Equal(90, solution.Objective);
        Assert.Contains(new Start(300, 0, 2), solution.Events);
    }

    [Fact]
    public void Two_trains_cannot_swap_places_even_in_no_time() =>
        Assert.Null(
            Solve(
                new(
                    [
                        [On("a", 1) with { Latest = 0 }, On("b", 2), Exit],
                        [On("b", 1) with { Latest = 0 }, On("a", 2), Exit],
                    ],
                    [])));

    [Fact]
    public void A_resource_changes_hands_at_once_with_the_events_in_order()
    {
        var solution = Solve(
            new([[On("a", 1) with { Latest = 0 }, On("b", 2), Exit], [On("b", 1) with { Latest = 0 }, Exit]], []))!;

        Assert.Equal([new(5, 1, 1), new(5, 0, 1)], solution.Events.Where(start => start.Time == 5));
    }

    [Fact]
    public void A_train_whose_exit_keeps_a_resource_goes_there_last()
    {
        TrainOperation[] stays = [On("a", 1), Exit with { Resources = [new("b", 0)] }];
        TrainOperation[] passes = [On("b", 1) with { Earliest = 50 }, Exit];

        Assert.Equal(55, Solve(new([stays, passes], [new(0, 1, 0, 0, 1)]))!.Objective);
    }

    [Fact]
    public void A_deadline_on_the_way_comes_before_any_cost()
    {
        TrainOperation[] dear = [On("a", 1), Exit];
        TrainOperation[] pressed = [On("a", 1), Exit with { Latest = 5 }];

        Assert.Equal(1000, Solve(new([dear, pressed], [new(0, 1, 0, 0, 100)]))!.Objective);
    }

    [Theory]
    [InlineData(5, 0)]
    [InlineData(null, 5)]
    public void A_slow_way_is_taken_if_the_quick_one_is_too_late_or_dearer(int? latest, int increment)
    {
        TrainOperation[] train =
            [new(0, null, 10, [], [1, 2]), new(0, latest, 1, [], [3]), new(0, null, 100, [], [3]), Exit];

        Assert.Equal(
            [0, 2, 3], Solve(new([train], [new(0, 1, 0, increment, 0)]))!.Events.Select(start => start.Operation));
    }

    [Fact]
    public void A_queue_that_lasts_far_longer_than_any_train_is_scheduled()
    {
        TrainOperation[] train =
            [.. Enumerable.Range(1, 10).Select(next => On("a", next) with { Duration = 10_000 }), Exit];

        Assert.Equal(2_000_000, Solve(new([.. Enumerable.Repeat(train, 20)], []))!.Events[^1].Time);
    }

    [Fact]
    public void A_problem_without_trains_costs_nothing() => Assert.Equal(0, Solve(new([], []))!.Objective);

    [Fact]
    public void Small_random_problems_get_the_optimum_that_trying_every_order_finds()
    {
        var costs = Enumerable
            .Range(0, 100)
            .Select(seed => RandomProblem.Of(seed, trains: 3, operations: 4))
            .Select(problem =>
                (Found: Solve(problem, work: 1)!.Objective, Least: Optimum(problem), new Dispatch(problem).LowerBound))
            .ToList();

        Assert.All(costs, cost => Assert.InRange(cost.Least, cost.LowerBound, cost.Found!.Value));
        Assert.InRange(costs.Count(cost => cost.Found == cost.Least), 98, 100);
    }

    [Fact]
    public void A_work_limit_gives_the_same_solution_every_time()
    {
        var problem = RandomProblem.Of(1, trains: 12, operations: 30);

        Assert.Equal(Solve(problem)!.Events, Solve(problem)!.Events);
    }

    [Theory]
    [InlineData("nor1_critical_0", 4133)]
    [InlineData("smi_close_5", 314)]
    [InlineData("smi_headway_4", 24797)]
    [InlineData("swi_1", 0)]
    public void Published_problems_get_their_best_known_objectives(string name, long best) =>
        Assert.Equal(
            best, Solve(ProblemFile.Read(Places.Shared($"data/displib/{name}.json.gz")), work: 300)!.Objective);

    internal static DisplibSolution? Solve(Problem problem, long work = 20) =>
        new Dispatch(problem) { WorkLimit = work }.Solve(default, default);

    private static TrainOperation On(string resource, int next) => new(0, null, 5, [new(resource, 0)], [next]);

    // Any train may take the next step, as early as the steps before it allow. No cost falls with time, so that reaches
    // the optimum.
    private static long Optimum(Problem problem)
    {
        long least = long.MaxValue;
        Go([], 0);
        return least;

        void Go(Start[] events, long cost)
        {
            var last = problem.Trains
                .Select((_, train) => events.Cast<Start?>().LastOrDefault(start => start!.Value.Train == train))
                .ToList();
            if (last.Index().All(one => one.Item?.Operation == problem.Trains[one.Index].Length - 1))
                least = Math.Min(least, cost);
            foreach (var (train, operations) in problem.Trains.Index())
            {
                foreach (int next in last[train] is { } at ? operations[at.Operation].Successors : [0])
                {
                    long time = Math.Max(
                        operations[next].Earliest,
                        last[train] is { } from ? from.Time + operations[from.Operation].Duration : 0);
                    time = events.Index().Where(one => one.Item.Train != train)
                        .SelectMany(one => problem.Trains[one.Item.Train][one.Item.Operation].Resources
                            .Where(usage => operations[next].Resources.Any(wanted => wanted.Resource == usage.Resource))
                            .Select(usage => (long)usage.Release + events.Skip(one.Index + 1)
                                .FirstOrDefault(end => end.Train == one.Item.Train, new(int.MaxValue, 0, 0)).Time))
                        .Append(time).Append(events.LastOrDefault().Time).Max();
                    long price =
                        cost
                        + problem.Objective.Where(part =>
                            (part.Train, part.Operation) == (train, next) && time >= part.Threshold)
                            .Sum(part => part.Increment + (part.Coefficient * (time - part.Threshold)));
                    if (time < int.MaxValue && price < least)
                        Go([.. events, new((int)time, train, next)], price);
                }
            }
        }
    }
}

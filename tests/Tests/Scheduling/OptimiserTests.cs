using System.Collections.Concurrent;
using RailOps.Displib;
using RailOps.Scheduling;
using RailOps.Tests.Displib;
using Job = RailOps.Scheduling.Optimiser<RailOps.Scheduling.RouteWorker, RailOps.Scheduling.ChosenWays>.Job;

namespace RailOps.Tests.Scheduling;

/// <summary>The search loop, on a random dispatching problem.</summary>
public sealed class OptimiserTests
{
    private static readonly RouteMap Map = new Adapter(RandomProblem.Of(1, trains: 12, operations: 30)).Map;

    private static readonly SearchParameters Usual = RouteWorker.Cooling(Map) with
    {
        Heat = Map.TypicalWait,
        FirstRound = 2,
        LongestRound = 8,
    };

    private static readonly Dictionary<string, SearchParameters> Invalid = new()
    {
        ["no first round"] = Usual with { FirstRound = 0 },
        ["a longest round below the first"] = Usual with { LongestRound = 1 },
        ["a negative last round"] = Usual with { LastRound = -1 },
        ["shrinking rounds"] = Usual with { RoundGrowth = 0.5 },
        ["a cooling that heats"] = Usual with { CoolingRange = 0.5 },
        ["a cooling of no length"] = Usual with { LongestCooling = 0 },
        ["a restart of no length"] = Usual with { LongestRestart = 0 },
        ["a cooling that takes no work"] = Usual with { WorkPerCooling = 0 },
        ["no stretch"] = Usual with { Stretch = 0 },
        ["a share above one"] = Usual with { RestartShare = 1.5 },
        ["a negative share"] = Usual with { GreedyShare = -0.1 },
    };

    public static TheoryData<string> Faults => [.. Invalid.Keys];

    [Fact]
    public void A_work_limit_gives_the_same_steps_on_every_run_and_another_seed_others()
    {
        var first = AcceptedCosts(seed: 3);

        Assert.True(first.Count > 3, "The search should improve on its openings several times.");
        Assert.Equal(first, AcceptedCosts(seed: 3));
        Assert.NotEqual(first, AcceptedCosts(seed: 4));

        // The openings are judged side by side, so only the set of costs is fixed.
        static List<long> AcceptedCosts(int seed)
        {
            ConcurrentBag<long> costs = [];
            Run([Open, Open], workers: 2, seed: seed, accept: (routing, _) =>
            {
                costs.Add(routing.Cost);
                return true;
            });
            return [.. costs.Order()];
        }
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(1, 2, 3)]
    [InlineData(2, 0, 2)]
    [InlineData(2, 2, 4)]
    public void Later_openings_are_tried_only_while_there_is_no_solution(int workers, int failures, int expected)
    {
        int tried = 0;

        var best = Run(Enumerable.Range(0, 8).Select(Opening), workers);

        Assert.NotNull(best);
        Assert.Equal(expected, tried);

        Job Opening(int number) => (worker, until) =>
        {
            Interlocked.Increment(ref tried);
            return number < failures ? null : Open(worker, until);
        };
    }

    [Fact]
    public void A_refused_opening_is_no_solution()
    {
        int judged = 0;

        Assert.Null(Run([Open, Open, Open], accept: (_, _) => ++judged < 0));
        Assert.Equal(3, judged);
    }

    [Fact]
    public void A_refused_improvement_is_never_returned()
    {
        List<ChosenWays> offered = [];

        var best = Run([Open], accept: (routing, _) =>
        {
            offered.Add(routing);
            return offered.Count == 1;
        });

        Assert.Contains(offered, routing => routing.Cost < offered[0].Cost);
        Assert.Same(offered[0], best);
    }

    [Theory]
    [MemberData(nameof(Faults))]
    public void Parameters_that_mean_nothing_are_refused(string fault) =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Run([], parameters: Invalid[fault]));

    private static ChosenWays? Open(RouteWorker worker, double until) => worker.Opening(default)!.Attempt(0, default);

    private static ChosenWays? Run(
        IEnumerable<Job> openings, int workers = 1, int seed = 0, Func<ChosenWays, RouteWorker, bool>? accept = null,
        SearchParameters? parameters = null)
    {
        using var budget = new Budget(default, work: 40, TestContext.Current.CancellationToken);
        var pool = new WorkerPool<RouteWorker>(
            workers, () => new RouteWorker(Map, Map.TimeCosts, new SeededRandom()), budget, seed);
        var optimiser = new Optimiser<RouteWorker, ChosenWays>(pool, parameters ?? Usual)
        {
            Openings = openings,
            Accept = accept ?? ((_, _) => true),
        };
        return optimiser.Run();
    }
}

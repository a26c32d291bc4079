using System.Diagnostics;
using static RailOps.Scheduling.Threads;

namespace RailOps.Scheduling;

/// <summary>
/// Schedules a route map. In each round every worker anneals the best schedule at a heat of its own, and the results are crossed.
/// Short rounds come first: they suit small or loosely coupled maps, and give an early answer on the others. Where coolings only
/// lead back to the best schedule, every second worker starts over instead, many times.
/// </summary>
/// <param name="work">For each worker. If given, it replaces the time limit, and every run takes the same steps.</param>
internal sealed class RouteSearch(RouteMap map, int seed, int workers, TimeSpan timeLimit, long? work = null)
{
    /// <summary>For a cooling that starts over, at the least.</summary>
    private const long WorkPerActivity = 500;

    private static readonly double[] Rounds =
    [
        .. Enumerable.Repeat(1.0 / 256, 16),
        .. Enumerable.Repeat(1.0 / 32, 6),
        1.0 / 8,
        1.0 / 8,
        0.5,
    ];

    private readonly Stopwatch _clock = new();

    /// <summary>Told of the first schedule, and of each round's that is better.</summary>
    public Action<Routing>? Improved { get; init; }

    /// <summary>The search may take this much longer while it has no schedule at all.</summary>
    public TimeSpan Overtime { get; init; }

    /// <summary>Null if none was found.</summary>
    public Routing? Run(CancellationToken stop)
    {
        _clock.Restart();
        var crew = SideBySide([.. Enumerable.Range(0, workers)], stream =>
        {
            var dice = new Dice();
            dice.Seed(seed, stream);
            return new RouteWorker(map, map.Tariffs, dice);
        });
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        EndAt(timeLimit + Overtime);
        if (crew[0].Alone(over.Token) is not { } alone || Open(crew, alone, over.Token) is not { } best)
            return null;
        EndAt(timeLimit);
        Improved?.Invoke(best);

        double began = _clock.Elapsed.TotalSeconds, span = timeLimit.TotalSeconds - began, done = 0;
        var (floor, first, converged) = (map.Floor, best, false);
        foreach (double share in Rounds)
        {
            var (start, from, until) = (best, _clock.Elapsed.TotalSeconds, began + (span * (done += share)));
            if (best.Cost <= floor || over.IsCancellationRequested || (work is null && from >= until))
                continue;
            best = SideBySide(crew, worker => converged && Array.IndexOf(crew, worker) % 2 == 1
                    ? StartOver(worker, first, start, Progress, over.Token)
                    : worker.Cool(start, Heat(worker.Dice), floor, Progress, over.Token))
                .Aggregate(best, (one, other) => RouteCrossover.Of(map, one, other));
            converged = best.Cost == start.Cost && (converged || crew[0].Cost == best.Cost);
            if (best.Cost < start.Cost)
                Improved?.Invoke(best);

            double Progress(long steps) =>
                work is null ? (_clock.Elapsed.TotalSeconds - from) / (until - from) : (steps + 1) / (share * work.Value);
        }

        return best;

        void EndAt(TimeSpan time)
        {
            if (work is null)
                over.CancelAfter(time > _clock.Elapsed ? time - _clock.Elapsed : TimeSpan.Zero);
        }
    }

    // About what a wait for one to four operations costs.
    private double Heat(Dice dice) => map.TypicalWait * Math.Pow(4, dice.NextDouble());

    // A narrow valley is lost for good once the schedule has been hot, so these coolings may start far colder.
    private Routing StartOver(RouteWorker worker, Routing first, Routing best, Func<long, double> progress, CancellationToken stop)
    {
        for (long began = worker.Graph.Work, spent; !stop.IsCancellationRequested && progress(spent = worker.Graph.Work - began) < 1;)
        {
            double length = WorkPerActivity * map.Activities * Math.Pow(16, worker.Dice.NextDouble());
            double heat = Heat(worker.Dice) / Math.Pow(64, worker.Dice.NextDouble());
            var found = worker.Cool(first, heat, floor: 0, steps => Math.Max(steps / length, progress(spent + steps) < 1 ? 0 : 1), stop);
            best = RouteCrossover.Of(map, best, found);
        }

        return best;
    }

    private Routing? Open(RouteWorker[] crew, Routing alone, CancellationToken stop)
    {
        var openings = SideBySide(crew, worker => new RouteOpening(map, worker, alone));
        do
        {
            if (SideBySide(openings, opening => opening.Attempt(stop)).OfType<Routing>().MinBy(one => one.Cost) is { } found)
                return found;
        }
        while (!stop.IsCancellationRequested && !(openings[0].Spent > work));
        return null;
    }
}

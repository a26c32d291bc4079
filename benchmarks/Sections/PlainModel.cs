using Google.OrTools.Sat;
using RailOps.Displib;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// A DISPLIB problem written straight into CP-SAT: a start and a choice for each operation, and an order for each pair
/// that shares a resource. A tick between users orders simultaneous events.
/// </summary>
internal static class PlainModel
{
    private const long Ticks = 128;

    /// <summary>
    /// The cost of the solution that it finds in the time, not counting that of building it; null for none.
    /// </summary>
    public static long? Solve(Problem problem, int seconds)
    {
        var model = new CpModel();
        var all = problem.Trains.SelectMany(train => train).ToList();
        long horizon =
            Ticks
            * (all.Count + all.Max(one => one.Earliest)
                + all.Sum(one => (long)one.Duration + one.Resources.Sum(usage => usage.Release)));
        Use[][] trains = [.. problem.Trains.Select((operations, train) => AddTrain(model, train, operations, horizon))];
        var uses = trains.SelectMany(train => train)
            .SelectMany(use => use.Operation.Resources, (use, usage) => (use, usage));
        foreach (var users in uses.GroupBy(one => one.usage.Resource, (_, users) => users.ToList()))
        {
            foreach (var (index, one) in users.Index())
            {
                foreach (var other in users.Take(index).Where(other => other.use.Train != one.use.Train))
                {
                    var first = model.NewBoolVar("");
                    Precede(model, one.use, one.usage, other.use, first);
                    Precede(model, other.use, other.usage, one.use, first.Not());
                }
            }
        }

        model.Minimize(
            LinearExpr.Sum(
                problem.Objective.Select(cost => Price(model, cost, trains[cost.Train][cost.Operation], horizon))));
        using var solver = new CpSolver
        {
            StringParameters = $"max_time_in_seconds:{seconds} num_workers:{Environment.ProcessorCount}",
        };
        if (solver.Solve(model) is not (CpSolverStatus.Optimal or CpSolverStatus.Feasible))
            return null;
        Start[] events =
        [
            .. trains.SelectMany(train => train.Index()).Where(use => solver.BooleanValue(use.Item.Taken))
                .OrderBy(use => solver.Value(use.Item.Start))
                .Select(use => new Start((int)(solver.Value(use.Item.Start) / Ticks), use.Item.Train, use.Index)),
        ];
        long price = SolutionChecker.Check(problem, new(null, events)).Cost;
        return SolutionChecker.Check(problem, new(price, events)).Violations is [var fault, ..]
            ? throw new InvalidOperationException(fault)
            : price;
    }

    private static Use[] AddTrain(CpModel model, int train, TrainOperation[] operations, long horizon)
    {
        var uses = Array.ConvertAll(operations, one => new Use(
            train,
            one,
            model.NewBoolVar(""),
            model.NewIntVar(Ticks * one.Earliest, Math.Min(horizon, (Ticks * (one.Latest + 1L)) - 1 ?? horizon), ""),
            model.NewIntVar(one.Successors is [] ? horizon + 1 : 0, horizon + 1, "")));
        List<BoolVar>[] ways = [.. operations.Select(_ => new List<BoolVar>())];
        model.Add(uses[0].Taken == 1);
        foreach (var (index, use) in uses.Index())
        {
            if (index > 0)
                model.Add(LinearExpr.Sum(ways[index]) == use.Taken);
            if (use.Operation.Successors is [])
                continue;
            var onward = Array.ConvertAll(use.Operation.Successors, _ => model.NewBoolVar(""));
            model.Add(LinearExpr.Sum(onward) == use.Taken);
            model.Add(use.End >= use.Start + (Ticks * use.Operation.Duration)).OnlyEnforceIf(use.Taken);
            foreach (var (next, way) in use.Operation.Successors.Zip(onward))
            {
                ways[next].Add(way);
                model.Add(use.End == uses[next].Start).OnlyEnforceIf(way);
            }
        }

        return uses;
    }

    private static void Precede(CpModel model, Use first, Usage usage, Use second, ILiteral chosen) =>
        model.Add(second.Start >= first.End + Math.Max(1, Ticks * usage.Release))
            .OnlyEnforceIf([chosen, first.Taken, second.Taken]);

    private static LinearExpr Price(CpModel model, DelayCost cost, Use use, long horizon)
    {
        var late = model.NewIntVar(0, horizon / Ticks, "");
        var reached = model.NewBoolVar("");
        model.Add(use.Start < Ticks * (late + cost.Threshold + 1)).OnlyEnforceIf(use.Taken);
        model.Add(use.Start < Ticks * cost.Threshold).OnlyEnforceIf([use.Taken, reached.Not()]);
        return (late * cost.Coefficient) + (reached * cost.Increment);
    }

    private sealed record Use(int Train, TrainOperation Operation, BoolVar Taken, IntVar Start, IntVar End);
}

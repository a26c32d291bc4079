namespace RailOps.Displib;

/// <param name="Cost">From the events, whatever the solution states.</param>
public sealed record Judgement(long Cost, IReadOnlyList<string> Violations)
{
    public bool Valid => Violations.Count == 0;
}

/// <summary>Judges a solution by the specification. It shares nothing with the search.</summary>
public static class SolutionChecker
{
    public static Judgement Check(Problem problem, DisplibSolution solution)
    {
        var events = solution.Events;
        string[] unknown =
        [
            .. events.Where(start =>
                start.Train >= problem.Trains.Count || start.Operation >= problem.Trains[start.Train].Length)
                .Select(start => $"{start} is not in the problem"),
        ];
        if (unknown is not [])
            return new(0, unknown);

        var stays = Stays(problem, events);
        var starts = events.ToLookup(start => (start.Train, start.Operation), start => (long)start.Time);
        long cost = problem.Objective.Sum(
            part => starts[(part.Train, part.Operation)].Take(1).Where(time => time >= part.Threshold)
                .Sum(time => part.Increment + (part.Coefficient * (time - part.Threshold))));
        return new(
            cost,
            [
                .. events
                    .Zip(events.Skip(1))
                    .Where(pair => pair.Second.Time < pair.First.Time)
                    .Select(pair => $"{pair.Second} is listed after {pair.First}"),
                .. Ends(problem, events),
                .. stays.SelectMany(Own),
                .. Shared(stays),
                .. solution.Objective == cost
                    ? []
                    : (string[])
                        [
                            $"the events cost {cost}, but objective_value is"
                                + $" {solution.Objective?.ToString(null as IFormatProvider) ?? "missing"}",
                        ],
            ]);
    }

    private static Stay[] Stays(Problem problem, IReadOnlyList<Start> events)
    {
        var stays = new Stay[events.Count];
        var next = new Stay?[problem.Trains.Count];
        for (int place = events.Count - 1; place >= 0; place--)
        {
            var start = events[place];
            next[start.Train] = stays[place] =
                new Stay(place, start, problem.Trains[start.Train][start.Operation], next[start.Train]);
        }

        return stays;
    }

    private static IEnumerable<string> Ends(Problem problem, IReadOnlyList<Start> events)
    {
        var byTrain = events.ToLookup(start => start.Train, start => start.Operation);
        return Enumerable.Range(0, problem.Trains.Count)
            .Where(train =>
                byTrain[train].FirstOrDefault(-1) != 0 || byTrain[train].Last() != problem.Trains[train].Length - 1)
            .Select(train => $"train {train} does not run from its entry to its exit");
    }

    private static IEnumerable<string> Own(Stay stay)
    {
        var start = stay.Start;
        var operation = stay.Operation;
        if (start.Time < operation.Earliest)
            yield return $"{start} may not start before {operation.Earliest}";
        if (start.Time > operation.Latest)
            yield return $"{start} may not start after {operation.Latest}";
        if (stay.Next?.Start is not { } next)
            yield break;
        if (!operation.Successors.Contains(next.Operation))
            yield return $"{next} cannot follow operation {start.Operation}";
        if (next.Time - start.Time < operation.Duration)
            yield return $"{start} lasts {next.Time - start.Time}, and needs {operation.Duration}";
    }

    private static IEnumerable<string> Shared(Stay[] stays)
    {
        foreach (
            var uses in stays.SelectMany(stay => stay.Operation.Resources.Select(usage => (stay, usage)))
                .GroupBy(use => use.usage.Resource)
        )
        {
            List<(Stay Stay, int Release)> holding = [];
            foreach (var (stay, usage) in uses)
            {
                holding.RemoveAll(earlier => earlier.Stay.Next is { } end && end.Place <= stay.Place
                    && (long)end.Start.Time + earlier.Release <= stay.Start.Time);
                if (holding.Find(earlier => earlier.Stay.Start.Train != stay.Start.Train).Stay is { } holder)
                    yield return $"{stay.Start} takes {usage.Resource}, which {holder.Start} has not released";
                holding.Add((stay, usage.Release));
            }
        }
    }

    /// <param name="place">In the list of events.</param>
    /// <param name="next">The same train's, which ends it.</param>
    private sealed class Stay(int place, Start start, TrainOperation operation, Stay? next)
    {
        public int Place => place;

        public Start Start => start;

        public TrainOperation Operation => operation;

        public Stay? Next => next;
    }
}

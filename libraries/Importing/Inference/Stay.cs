namespace RailOps.Importing.Inference;

/// <summary>A unit at a station: one call, or the two of a turnaround.</summary>
/// <param name="Side">
/// The neighbour that it comes from or, if it starts here, minus one minus the one that it leaves for.
/// </param>
internal sealed record Stay(Halt First, Halt Last, int Start, int End, int Side, bool RunsThrough)
{
    /// <summary>Its calls, with those of the units that are coupled to it here.</summary>
    public Halt[] Halts { get; init; } = First == Last ? [First] : [First, Last];

    /// <summary>The length of its longest portion in metres, or 0 if none is known.</summary>
    public int Length { get; init; }

    /// <summary>Makes one stay of those whose units are coupled when they come or when they leave.</summary>
    public static IEnumerable<Stay> Merged(IEnumerable<Stay> stays)
    {
        List<Stay> coupled = [];
        foreach (var stay in stays)
        {
            if (Array.TrueForAll(stay.Halts, halt => halt.Formation is null))
            {
                yield return stay;
                continue;
            }

            var partners = stay.Halts.SelectMany(halt => halt.Formation ?? []).ToHashSet();
            var others = coupled.FindAll(other => partners.Overlaps(other.Halts));
            coupled.RemoveAll(others.Contains);
            coupled.Add(others.Aggregate(stay, (one, other) => other with
            {
                Halts = [.. other.Halts, .. one.Halts],
                Start = Math.Min(one.Start, other.Start),
                End = Math.Max(one.End, other.End),
                Length = Math.Max(one.Length, other.Length),
                RunsThrough = one.RunsThrough && other.RunsThrough,
            }));
        }

        foreach (var stay in coupled)
            yield return stay;
    }

    public static IEnumerable<Stay> Of(Run run) =>
        run.Length is { } length ? Along(run).Select(stay => stay with { Length = length }) : Along(run);

    /// <summary>
    /// Sorts the neighbours into the two ends of a station, so that trains run through from one end to the other.
    /// </summary>
    public static Dictionary<int, bool> Ends(List<Stay> stays)
    {
        List<(int, int)> moves = [];
        foreach (var stay in stays)
        {
            var move = Lines.Pair(stay.First.CameFrom, stay.First.GoesTo);
            if (stay.RunsThrough && !moves.Contains(move))
                moves.Add(move);
        }

        moves.Sort();
        Dictionary<int, bool> ends = [];
        while (moves.Count > 0)
        {
            int next =
                Math.Max(0, moves.FindIndex(move => ends.ContainsKey(move.Item1) || ends.ContainsKey(move.Item2)));
            var (one, other) = moves[next];
            moves.RemoveAt(next);
            ends.TryAdd(one, !ends.GetValueOrDefault(other, true));
            ends.TryAdd(other, !ends[one]);
        }

        return ends;
    }

    /// <summary>The arrival and the departure of a turnaround that takes two platforms, each for an instant.</summary>
    public Stay[] Parted() =>
    [
        this with { Last = First, Halts = [First], End = Start },
        this with { First = Last, Halts = [Last], Start = End, Side = ~Side },
    ];

    private static IEnumerable<Stay> Along(Run run)
    {
        var halts = run.Halts;
        if (run.Previous is null)
            yield return new(halts[0], halts[0], run.Leaves, run.Leaves, ~halts[1].Station, false);
        for (int call = 1; call < halts.Count - 1; call++)
        {
            var from = halts[call - 1].Station;
            var here = halts[call];
            yield return new(
                here, here, here.Arrival, here.Departure, from, RunsThrough: from != halts[call + 1].Station);
        }

        yield return new(halts[^1], run.Next?.Halts[0] ?? halts[^1], run.Ends, run.Next?.Leaves
            ?? run.Ends, halts[^2].Station, false);
    }
}

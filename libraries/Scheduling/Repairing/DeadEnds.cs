namespace RailOps.Scheduling;

/// <summary>
/// Settles a conflict that has no remedy left, by lifting the earlier decisions that stand in the way of one.
/// </summary>
internal sealed class DeadEnds(EventGraph graph, Remedies remedies, SeededRandom random)
{
    private const int MostLifted = 50;

    private readonly ReusableList<Arc> _path = new();

    /// <param name="other">-1 if <paramref name="one"/> is closed rather than in conflict.</param>
    public bool Escape(int one, int other)
    {
        if (other < 0)
            return Force(-1, one);
        if (random.Next(2) != 0)
            (one, other) = (other, one);
        return Force(one, other) || Force(other, one);
    }

    private bool Force(int first, int second)
    {
        int start = graph.Mark();
        for (int lifted = 0; lifted < MostLifted; lifted++)
        {
            if (first >= 0)
                graph.Unorder(second, first);
            int mark = graph.Mark();
            if (first < 0 ? remedies.AwaitOpening(second) : remedies.Impose(first, second, firm: true))
                return true;
            if (graph.Trail.Length == mark)
                break;
            graph.TraceFailure(_path);
            graph.Undo(mark);
            if (!LiftOne(first, second))
                break;
        }

        graph.Undo(start);
        return false;
    }

    // Decisions forced at earlier dead ends go last, or two dead ends would undo each other in turn.
    private bool LiftOne(int first, int second)
    {
        int chosen = -1;
        double highest = double.MinValue;
        for (int index = 0; index < _path.Count; index++)
        {
            ref var arc = ref _path[index];
            double score = random.NextDouble() - (arc.FirmIn == remedies.Round ? 0.8 : 0);
            if (arc.Kind == ArcKind.Order && (arc.First, arc.Second) != (first, second) && score > highest)
            {
                chosen = index;
                highest = score;
            }
        }

        return chosen >= 0 && graph.Unorder(_path[chosen].First, _path[chosen].Second);
    }
}

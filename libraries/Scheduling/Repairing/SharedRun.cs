namespace RailOps.Scheduling;

/// <summary>
/// Steps from two activities on one resource to the next pair of their chains that share one too. It goes back or
/// forward along the second's chain, and along the first's whichever way keeps with it.
/// </summary>
internal struct SharedRun(EventGraph graph, int first, int second, bool back)
{
    private int _cameFrom = -1;

    public int First { get; private set; } = first;

    public int Second { get; private set; } = second;

    /// <summary>Whether the two chains run against each other here.</summary>
    public bool Opposed { get; private set; }

    public bool MoveNext()
    {
        Second = back ? graph.Preceding(Second) : graph.Following(Second);
        if (Second < 0 || graph.ActivityAt(Second).Mode.Resource < 0)
            return false;
        if (graph.Occupancy.MostClaims > 1 && graph.Occupancy.MakesClaims(graph.ActivityAt(Second).Mode.Resource))
            return MoveAmongClaims();
        int alongside = back ? graph.Preceding(First) : graph.Following(First);
        int against = back ? graph.Following(First) : graph.Preceding(First);
        Opposed = !Meets(alongside);
        if (Opposed && !Meets(against))
            return false;
        _cameFrom = First;
        First = Opposed ? against : alongside;
        return true;
    }

    // Several of the first's activities in a row may claim what the second needs. The last of them is the one to wait
    // for.
    private bool MoveAmongClaims()
    {
        int reach = graph.Occupancy.MostClaims + 1;
        int ahead = 0;
        int activity = First;
        for (; ahead < reach && graph.Following(activity) is >= 0 and int next; ahead++)
            activity = next;
        for (; ahead >= -reach && activity >= 0; ahead--, activity = graph.Preceding(activity))
        {
            if (!Meets(activity))
                continue;
            First = activity;
            Opposed = back ? ahead > 0 : ahead < 0;
            return true;
        }

        return false;
    }

    private readonly bool Meets(int activity) => activity >= 0 && activity != _cameFrom && activity != Second
        && graph.Occupancy.Share(graph.ActivityAt(activity).Mode.Resource, graph.ActivityAt(Second).Mode.Resource);
}

namespace RailOps.Scheduling;

/// <summary>
/// Finds new ways for a few chains that hold each other up, around the place where they do. Each is planned through
/// those that come after it, so the order in which they are taken is a new order of priority.
/// </summary>
internal sealed class Reroute(Routes routes, Pathfinder pathfinder, int mostChains) : IMove
{
    private readonly List<(int Chain, int From, int To)> _stretches = [];

    public bool Apply(Search search)
    {
        var random = search.Random;
        _stretches.Clear();
        int reach = 2 << random.Next(6);
        int wanted = random.Next(mostChains) + 1;
        if (search.PickActivity() is >= 0 and int seed)
            Include(seed, reach, random);
        for (int draw = 0; _stretches.Count > 0 && _stretches.Count < wanted && draw < 2 * wanted; draw++)
        {
            if (Neighbour(_stretches[random.Next(_stretches.Count)], random) is >= 0 and int other)
                Include(other, reach, random);
        }

        bool possible = _stretches.Count > 0;
        bool repairLast = _stretches.Count > 1 && random.Next(4) == 0;
        while (_stretches.Count > 0)
        {
            int index = random.Next(_stretches.Count);
            var (chain, from, to) = _stretches[index];
            _stretches.RemoveAt(index);
            pathfinder.Ignored[chain] = false;
            if (possible && !(repairLast && _stretches.Count == 0))
                possible = pathfinder.Route(routes.NodeOf(from), routes.NodeOf(to));
        }

        return possible;
    }

    private void Include(int activity, int reach, SeededRandom random)
    {
        var graph = routes.Graph;
        int chain = graph.ActivityAt(activity).Owner;
        int from = activity;
        int to = activity;
        for (int steps = random.Next(reach / 2, reach) + 1;
            steps > 0 && graph.Preceding(from) is >= 0 and int before; steps--)
        {
            from = before;
        }

        for (int steps = random.Next(reach / 2, 2 * reach) + 1;
            steps > 0 && graph.Following(to) is >= 0 and int after; steps--)
        {
            to = after;
        }

        if (from == to || pathfinder.Ignored[chain])
            return;
        pathfinder.Ignored[chain] = true;
        _stretches.Add((chain, from, to));
    }

    // A neighbour is an activity of another chain that this stretch waits for or holds up. The result is -1 if there is
    // none.
    private int Neighbour((int Chain, int From, int To) stretch, SeededRandom random)
    {
        var graph = routes.Graph;
        int found = -1;
        int seen = 0;
        for (int id = stretch.From; id >= 0 && id <= stretch.To; id = graph.Following(id))
        {
            for (int arc = graph.EventAt(id).FirstIn; arc >= 0; arc = graph.ArcAt(arc).NextIn)
                Consider(graph.ArcAt(arc).First);
            for (int arc = graph.EventAt(id).FirstOut; arc >= 0; arc = graph.ArcAt(arc).NextOut)
                Consider(graph.ArcAt(arc).Second);
        }

        return found;

        void Consider(int other)
        {
            if (!pathfinder.Ignored[graph.ActivityAt(other).Owner] && random.Next(++seen) == 0)
                found = other;
        }
    }
}

namespace RailOps.Scheduling;

/// <summary>
/// Lets an activity that waits for another go first instead. Half the time the two chains' later decisions are made
/// afresh, since they were made for the old times.
/// </summary>
public sealed class ReverseOrder : IMove
{
    private const int Reach = 40;

    public bool Apply(Search search)
    {
        var graph = search.Graph;
        if (search.PickDecision() is not (>= 0 and int arc) || graph.ArcAt(arc).Kind != ArcKind.Order)
            return false;
        int loser = graph.ArcAt(arc).First;
        int winner = graph.ArcAt(arc).Second;
        if (graph.ActivityAt(loser).Begun)
            return false;

        graph.Unorder(loser, winner);
        search.Repair.Remedies.Unorder(loser, winner);
        if (search.Random.Next(2) == 0)
        {
            for (int id = loser, step = 0; id >= 0 && step < Reach; id = graph.Following(id), step++)
                graph.ReleaseFollowers(id);
            for (int id = winner, step = 0; id >= 0 && step < Reach; id = graph.Following(id), step++)
                graph.ReleaseWaits(id);
        }

        return search.Repair.Remedies.Order(winner, loser, aside: search.Random.Next(4) > 0, firm: true);
    }
}

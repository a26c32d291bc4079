namespace RailOps.Scheduling;

/// <summary>Lifts every decision along a stretch of one chain of activities, for the repair to make again.</summary>
public sealed class FreeChain : IMove
{
    public bool Apply(Search search)
    {
        int id = search.PickActivity();
        if (id < 0)
            return false;
        int reach = 2 << search.Random.Next(5);
        int length = search.Random.Next(1, reach + 1);
        for (int back = search.Random.Next(reach); back > 0 && search.Graph.Preceding(id) is >= 0 and int before;
            back--, length++)
        {
            id = before;
        }

        bool resetModes = search.Random.Next(3) > 0;
        for (; id >= 0 && length > 0; id = search.Graph.Following(id), length--)
        {
            if (!search.Free(id, resetModes))
                return false;
        }

        return true;
    }
}

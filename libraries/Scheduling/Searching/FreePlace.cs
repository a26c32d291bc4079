namespace RailOps.Scheduling;

/// <summary>
/// Lifts the decisions on all the resources that one activity could use, around its time, and those on the way in and
/// out.
/// </summary>
/// <param name="mostReach">How far either side of its start.</param>
internal sealed class FreePlace(int mostReach) : IMove
{
    private readonly ReusableList<int> _nearby = new();

    public bool Apply(Search search)
    {
        var graph = search.Graph;
        int centre = search.PickActivity();
        if (centre < 0)
            return false;
        int time = graph.StartOf(graph.ActivityAt(centre));
        int reach = search.Random.Next(mostReach);
        _nearby.Count = 0;
        search.Choices.ListModes(centre, search.Modes);
        foreach (var mode in search.Modes.Items)
        {
            foreach (int id in mode.Resource < 0 ? [] : graph.Occupancy.Near(mode.Resource, time - reach, time + reach))
                _nearby.Add(id);
        }

        _nearby.Items.Sort();
        bool resetModes = search.Random.Next(2) == 0;
        bool wide = search.Random.Next(2) == 0;
        foreach (int id in _nearby.Items)
        {
            if (wide && graph.Preceding(id) is >= 0 and int before)
                graph.Release(before);
            if (wide && graph.Following(id) is >= 0 and int after)
                graph.Release(after);
            if (!search.Free(id, resetModes))
                return false;
        }

        return true;
    }
}

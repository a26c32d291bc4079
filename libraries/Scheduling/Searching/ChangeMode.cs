namespace RailOps.Scheduling;

/// <summary>
/// Gives an activity another mode, whoever is in the way there. Sometimes the next activities of its chain follow suit.
/// </summary>
public sealed class ChangeMode : IMove
{
    public bool Apply(Search search)
    {
        var graph = search.Graph;
        int id = search.PickActivity();
        if (id >= 0 && (!graph.ActivityAt(id).Flexible || search.Random.Next(4) == 0))
            id = search.Random.Next(2) == 0 ? graph.Preceding(id) : graph.Following(id);
        if (id < 0 || !Change(search, id))
            return false;

        bool forward = search.Random.Next(2) == 0;
        while (search.Random.Next(4) == 0 && (id = forward ? graph.Following(id) : graph.Preceding(id)) >= 0)
        {
            if (graph.ActivityAt(id).Flexible && !Change(search, id))
                return false;
        }

        return true;
    }

    private static bool Change(Search search, int id)
    {
        ref readonly var activity = ref search.Graph.ActivityAt(id);
        if (!activity.Flexible)
            return false;
        search.Choices.ListModes(id, search.Modes);
        if (search.Modes.Count < 2)
            return false;

        // Two modes are drawn and the cheaper is taken, so that the way back to the planned mode is tried most.
        // Otherwise the same resource is used in another way.
        Mode one = Draw(search, activity.Mode);
        Mode other = Draw(search, activity.Mode);
        Mode mode = other.Price < one.Price ? other : one;
        foreach (var alike in search.Modes.Items)
        {
            mode = alike.Resource == activity.Mode.Resource && alike != activity.Mode && search.Random.Next(2) == 0
                ? alike
                : mode;
        }

        search.Repair.Remedies.Lock(id);
        return search.Choices.Take(id, mode);
    }

    private static Mode Draw(Search search, in Mode current)
    {
        var mode = search.Modes[search.Random.Next(search.Modes.Count - 1)];
        return mode == current ? search.Modes[search.Modes.Count - 1] : mode;
    }
}

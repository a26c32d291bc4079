namespace RailOps.Scheduling;

/// <summary>
/// Makes an activity that overruns wait before it starts instead. <see cref="Overruns"/> does that wherever nobody is
/// in the way. This does it where others must then wait in their turn, so that a queue stands where standing is free.
/// </summary>
public sealed class StartLater : IMove
{
    private const int LongestQueue = 12;
    private const int MostQueues = 30;

    private readonly HashSet<int> _tried = [];
    private int _activity;

    /// <summary>Moves each queue back for which that pays. Start from a commit.</summary>
    public void MoveQueuesBack(Search search)
    {
        _tried.Clear();
        for (int queue = 0; queue < MostQueues && PickEarliest(search); queue++)
        {
            var start = search.Mark();
            int length = 0;
            while (search.Try(this, start.Cost + search.Overruns.Price(), Rule.FollowGuide)
                && search.Cost >= start.Cost)
            {
                if (++length == LongestQueue || !PickEarliest(search))
                    break;
            }

            if (search.Cost < start.Cost)
                search.Commit();
            else
                search.Undo(start);
        }
    }

    public bool Apply(Search search)
    {
        var graph = search.Graph;
        ref readonly var activity = ref graph.ActivityAt(_activity);
        return graph.Wait(_activity, graph.EndOf(activity) - activity.Mode.Allowance);
    }

    private bool PickEarliest(Search search)
    {
        var graph = search.Graph;
        search.Overruns.Price();
        _activity = -1;
        foreach (int id in search.Overruns.Left)
        {
            if (_tried.Contains(id) || graph.ActivityAt(id).Begun)
                continue;
            var end = (graph.EndOf(graph.ActivityAt(id)), id);
            if (_activity < 0 || end.CompareTo((graph.EndOf(graph.ActivityAt(_activity)), _activity)) < 0)
                _activity = id;
        }

        return _activity >= 0 && _tried.Add(_activity);
    }
}

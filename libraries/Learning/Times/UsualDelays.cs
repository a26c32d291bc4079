using RailOps.Model;

namespace RailOps.Learning;

/// <summary>How late each train of a day usually is at each of its events. One thread uses it at a time.</summary>
internal sealed class UsualDelays(Railway railway, LearnedTimes learned)
{
    private readonly int[] _delays = new int[2 * railway.Timetable.Rows.Length];
    private readonly bool[] _isUsuallySeen = new bool[2 * railway.Timetable.Rows.Length];
    private readonly bool[] _isLaidOut = new bool[railway.Trains.Count];

    public int this[int id] => _delays[LaidOut(id)];

    /// <summary>
    /// The train's next event of which a report can be expected. Nobody reports it at a station that only the import
    /// has it pass.
    /// </summary>
    public int NextReportAfter(int id)
    {
        var rows = railway.Timetable.Rows;
        int last = Events.Arrival(railway.Timetable.LastRow(rows[Events.RowOf(LaidOut(id))].Train));
        var later = Enumerable.Range(id + 1, last - id);
        return later.Where(next => _isUsuallySeen[next])
            .Concat(later.Where(next => rows[Events.RowOf(next)].Call is not { Passes: true, Sequence: null }))
            .FirstOrDefault(last);
    }

    private int LaidOut(int id)
    {
        var train = railway.Timetable.Rows[Events.RowOf(id)].Train;
        if (!_isLaidOut[train] && learned.Legs.Count > 0)
            LayOut(train);
        return id;
    }

    // Where the train itself has never been seen, it does as the others do.
    private void LayOut(TrainIndex train)
    {
        _isLaidOut[train] = true;
        int delay = 0;
        foreach (int id in railway.Timetable.EventsOf(train))
        {
            var key = EventKey.Of(railway, id);
            int? own = learned.DelayAt(key);
            delay = own ?? (delay + learned.LossBefore(key));
            _isUsuallySeen[id] = own is not null;
            _delays[id] = delay;
        }
    }
}

using RailOps.Model;

namespace RailOps.Learning;

/// <summary>How late each train of a day usually is at each of its events. One thread uses it at a time.</summary>
internal sealed class UsualDelays(Railway railway, LearnedTimes learned)
{
    private readonly int[] _delays = new int[2 * railway.Timetable.Rows.Length];
    private readonly bool[] _isLaidOut = new bool[railway.Trains.Count];

    public int this[int id]
    {
        get
        {
            var train = railway.Timetable.Rows[Events.RowOf(id)].Train;
            if (!_isLaidOut[train] && learned.Legs.Count > 0)
                LayOut(train);
            return _delays[id];
        }
    }

    // Where the train itself has never been seen, it does as the others do.
    private void LayOut(TrainIndex train)
    {
        _isLaidOut[train] = true;
        int delay = 0;
        foreach (int id in railway.Timetable.EventsOf(train))
        {
            var key = EventKey.Of(railway, id);
            delay = learned.DelayAt(key) ?? (delay + learned.LossBefore(key));
            _delays[id] = delay;
        }
    }
}

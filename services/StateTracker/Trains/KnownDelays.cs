using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>The delays that have been reported, each with the journal entry that brought it.</summary>
internal sealed class KnownDelays(OperatingDay day)
{
    private readonly OrderedDictionary<(int Event, DelayKind Kind), (Delay Delay, long Entry)> _known = [];

    public IEnumerable<(Delay Delay, long Entry)> All => _known.Values;

    /// <summary>The first event that the delay makes late.</summary>
    public int EventOf(Delay delay) =>
        Events.Departure(day.Railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure))
            + (delay.Kind == DelayKind.LongerRun ? 1 : 0);

    public bool Shortens(Delay delay) =>
        _known.TryGetValue((EventOf(delay), delay.Kind), out var known) && delay.Seconds < known.Delay.Seconds;

    /// <summary>Enters a delay. Returns false if that changes nothing.</summary>
    public bool Enter(Delay delay, long entry)
    {
        var key = (EventOf(delay), delay.Kind);
        if (delay.Seconds == 0)
            return _known.Remove(key);
        if (_known.TryGetValue(key, out var known) && known.Delay == delay)
            return false;
        _known[key] = (delay, entry);
        return true;
    }

    /// <summary>The events that are late for a reason that a plan made at that entry did not know.</summary>
    public HashSet<int> EventsAfter(long entry) =>
        [.. _known.Where(known => known.Value.Entry > entry).Select(known => known.Key.Event)];
}

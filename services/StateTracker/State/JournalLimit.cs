namespace RailOps.StateTracker;

/// <summary>
/// Says how much of the journal to keep from before the latest snapshot. No start needs it; it is there to be looked
/// into.
/// </summary>
internal sealed class JournalLimit(TrackerSettings settings)
{
    private readonly Queue<(long Number, int Bytes)> _written = [];
    private long _bytes;
    private long _dropped;

    public void Count(long number, int bytes)
    {
        _written.Enqueue((number, bytes));
        _bytes += bytes;
        while (_written.Count > settings.JournalEntries || _bytes > (long)settings.JournalMegabytes << 20)
        {
            (_dropped, int size) = _written.Dequeue();
            _bytes -= size;
        }
    }

    /// <summary>
    /// The sizes of the entries from before this process are not known, so they go with the first that it drops.
    /// </summary>
    public long FirstKept(long last) => Math.Min(last, Math.Max(_dropped, last - settings.JournalEntries)) + 1;
}

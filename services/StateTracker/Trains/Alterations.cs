using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <param name="Legs">The legs that do not run.</param>
/// <param name="Skipped">The rows of the stops that are run through.</param>
/// <param name="Shortcuts">
/// Where a train leaves out a dead end: the row at which it arrives, and that from which it goes on.
/// </param>
internal sealed record OperatorCuts(
    HashSet<CallIndex> Legs, List<CallIndex> Skipped, List<(CallIndex From, CallIndex To)> Shortcuts);

/// <summary>
/// What the operator has decided, as feeds tell it: arrivals and departures that are cancelled, platforms and
/// diversions.
/// </summary>
internal sealed class Alterations(OperatingDay day, TrainRecords progress)
{
    private readonly SortedSet<int> _cancelled = [];
    private readonly Timetable _timetable = day.Railway.Timetable;

    /// <summary>The announced platforms, by row.</summary>
    public Dictionary<CallIndex, string> Platforms { get; } = [];

    /// <summary>The paths of the announced diversions, by train.</summary>
    public SortedDictionary<TrainIndex, TrainIndex> Diversions { get; } = [];

    public IEnumerable<TrainIndex> Trains =>
        _cancelled.Select(Events.RowOf).Concat(Platforms.Keys).Select(row => day.Rows[row].Train)
            .Concat(Diversions.Keys);

    public bool IsCancelled(int id) => _cancelled.Contains(id);

    /// <summary>Enters what a feed says is cancelled. Returns false if that changes nothing.</summary>
    public bool Enter(TrainIndex train, IEnumerable<(int Id, bool Cancelled)> given, bool whole)
    {
        var own = _cancelled.GetViewBetween(
            Events.Arrival(_timetable.FirstRow(train)), Events.Departure(_timetable.LastRow(train)));
        int[] before = [.. own];
        if (whole)
            own.Clear();
        foreach (var (id, cancelled) in given)
            _ = cancelled ? own.Add(id) : own.Remove(id);
        return !own.SequenceEqual(before);
    }

    /// <summary>
    /// Enters the way by which a feed diverts a train, if any. Returns false if that changes nothing.
    /// </summary>
    public bool Divert(TrainIndex train, Train? way, bool whole)
    {
        if (way is null || !_timetable.TryFind(way.Id, out TrainIndex path))
            return whole && Diversions.Remove(train);
        bool changed = Diversions.GetValueOrDefault(train, TrainIndex.None) != path;
        Diversions[train] = path;
        return changed;
    }

    /// <summary>The stations of the train's announced diversion, if it has one.</summary>
    public IEnumerable<string> WayOf(TrainIndex train) => Diversions.TryGetValue(train, out TrainIndex path)
        ? _timetable.Trains[path].Calls.Select(call => call.Station)
        : [];

    /// <summary>
    /// Stops that are not served are skipped if the train runs on both sides of them, and otherwise it is cut.
    /// </summary>
    public OperatorCuts Cuts()
    {
        var cuts = new OperatorCuts([], [], []);
        var rows = day.Rows;
        foreach (var train in _cancelled.Select(id => rows[Events.RowOf(id)].Train).Distinct())
        {
            for (CallIndex from = _timetable.FirstRow(train), to; !rows[from].IsLast; from = to)
            {
                for (to = from.Next; !rows[to].IsLast && (IsUnserved(to) || IsMerelyPassed(to));)
                    to++;
                if (IsCancelled(Events.Departure(from)) || IsCancelled(Events.Arrival(to)))
                    cuts.Legs.UnionWith(CallIndex.Range(from, to - from).Reverse().TakeWhile(leg => !WasSeenOn(leg)));
                else
                    Skip(from, to, cuts);
            }
        }

        foreach (var (from, to) in Diversions.Values.Select(_timetable.ReplacedBy))
            cuts.Skipped.RemoveAll(row => row > from && row < to);
        return cuts;
    }

    // A train that serves no stop on a dead end does not run into it.
    private void Skip(CallIndex from, CallIndex to, OperatorCuts cuts)
    {
        var rows = day.Rows;
        var unserved = CallIndex.Range(from.Next, to - from - 1).Where(row => !rows[row].Call.Passes).ToList();
        foreach (var end in unserved)
        {
            int depth = 0;
            while (end - depth > from && end + depth < to
                && rows[end - depth - 1].Station == rows[end + depth + 1].Station)
            {
                depth++;
            }

            var legs = CallIndex.Range(end - depth, 2 * depth).ToList();
            if (depth == 0 || legs.Exists(leg => WasSeenOn(leg) || cuts.Legs.Contains(leg)))
                continue;
            cuts.Legs.UnionWith(legs);
            cuts.Shortcuts.Add((end - depth, end + depth));
        }

        // A train that is in the dead end already has to stop there all the same.
        var runThrough = unserved.Where(row => rows[row.Previous].Station != rows[row.Next].Station);
        cuts.Skipped.AddRange(runThrough.Where(row => !cuts.Legs.Contains(row) && !cuts.Legs.Contains(row.Previous)));
    }

    private bool IsUnserved(CallIndex row) => IsCancelled(Events.Arrival(row)) && IsCancelled(Events.Departure(row));

    private bool IsMerelyPassed(CallIndex row) =>
        day.Rows[row].Call.Passes && !IsCancelled(Events.Arrival(row)) && !IsCancelled(Events.Departure(row));

    private bool WasSeenOn(CallIndex leg) =>
        progress.IsReported(Events.Departure(leg)) || progress.IsReported(Events.Arrival(leg.Next));
}

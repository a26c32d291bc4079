using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <param name="Legs">The legs that do not run.</param>
/// <param name="Skipped">The rows of the stops that are run through.</param>
/// <param name="Shortcuts">
/// Where a train leaves out a dead end: the row at which it arrives, and that from which it goes on.
/// </param>
internal sealed record OperatorCuts(HashSet<int> Legs, List<int> Skipped, List<(int From, int To)> Shortcuts);

/// <summary>
/// What the operator has decided, as feeds tell it: arrivals and departures that are cancelled, and platforms.
/// </summary>
internal sealed class Alterations(OperatingDay day, TrainRecords progress)
{
    private readonly SortedSet<int> _cancelled = [];
    private readonly Timetable _timetable = day.Railway.Timetable;

    /// <summary>The announced platforms, by row.</summary>
    public Dictionary<int, string> Platforms { get; } = [];

    public IEnumerable<int> Trains =>
        _cancelled.Select(Events.RowOf).Concat(Platforms.Keys).Select(row => day.Rows[row].Train);

    public bool IsCancelled(int id) => _cancelled.Contains(id);

    /// <summary>Enters what a feed says is cancelled. Returns false if that changes nothing.</summary>
    public bool Enter(int train, IEnumerable<(int Id, bool Cancelled)> given, bool whole)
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
    /// Stops that are not served are skipped if the train runs on both sides of them, and otherwise it is cut.
    /// </summary>
    public OperatorCuts Cuts()
    {
        var cuts = new OperatorCuts([], [], []);
        var rows = day.Rows;
        foreach (int train in _cancelled.Select(id => rows[Events.RowOf(id)].Train).Distinct())
        {
            for (int from = _timetable.FirstRow(train), to; !rows[from].IsLast; from = to)
            {
                for (to = from + 1; !rows[to].IsLast && (IsUnserved(to) || IsMerelyPassed(to));)
                    to++;
                if (IsCancelled(Events.Departure(from)) || IsCancelled(Events.Arrival(to)))
                    cuts.Legs.UnionWith(Enumerable.Range(from, to - from).Reverse().TakeWhile(leg => !WasSeenOn(leg)));
                else
                    Skip(from, to, cuts);
            }
        }

        return cuts;
    }

    // A train that serves no stop on a dead end does not run into it.
    private void Skip(int from, int to, OperatorCuts cuts)
    {
        var rows = day.Rows;
        var unserved = Enumerable.Range(from + 1, to - from - 1).Where(row => !rows[row].Call.Passes).ToList();
        foreach (int end in unserved)
        {
            int depth = 0;
            while (end - depth > from && end + depth < to
                && rows[end - depth - 1].Station == rows[end + depth + 1].Station)
            {
                depth++;
            }

            var legs = Enumerable.Range(end - depth, 2 * depth).ToList();
            if (depth == 0 || legs.Exists(leg => WasSeenOn(leg) || cuts.Legs.Contains(leg)))
                continue;
            cuts.Legs.UnionWith(legs);
            cuts.Shortcuts.Add((end - depth, end + depth));
        }

        // A train that is in the dead end already has to stop there all the same.
        var runThrough = unserved.Where(row => rows[row - 1].Station != rows[row + 1].Station);
        cuts.Skipped.AddRange(runThrough.Where(row => !cuts.Legs.Contains(row) && !cuts.Legs.Contains(row - 1)));
    }

    private bool IsUnserved(int row) => IsCancelled(Events.Arrival(row)) && IsCancelled(Events.Departure(row));

    private bool IsMerelyPassed(int row) =>
        day.Rows[row].Call.Passes && !IsCancelled(Events.Arrival(row)) && !IsCancelled(Events.Departure(row));

    private bool WasSeenOn(int leg) =>
        progress.IsReported(Events.Departure(leg)) || progress.IsReported(Events.Arrival(leg + 1));
}

using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Areas;

/// <summary>An area as it grows train by train, with the trains that could join it next.</summary>
internal sealed class Selection(Instance instance, Draft draft)
{
    /// <summary>
    /// A train is freed this many calls before it matters, so that it can wait or turn short of the trouble.
    /// </summary>
    private const int Approach = 2;

    private const double SecondsPerLoad = 1200;

    private readonly Contacts _contacts = new(instance, draft);
    private readonly HashSet<CallIndex> _rows = [];
    private readonly HashSet<TrainIndex> _trains = [];
    private readonly Dictionary<TrainIndex, Contact> _candidates = [];

    public int Size => _rows.Count;

    /// <summary>The size with late calls counted for more, since their wide windows meet more trains.</summary>
    public double Load { get; private set; }

    /// <summary>
    /// One for each train that a chosen one has to do with: its first such call, and the weight of them all.
    /// </summary>
    public IReadOnlyCollection<Contact> Candidates => _candidates.Values;

    /// <summary>Frees a train to its end, from shortly before this call or its first change.</summary>
    public void Add(CallIndex row)
    {
        var train = instance.Rows[row].Train;
        var last = instance.Prepared.Timetable.LastRow(train);
        if (!_trains.Add(train))
            return;
        _candidates.Remove(train);
        var first = instance.Prepared.Timetable.CallsOf(train)
            .First(call => call == row || draft[call] != instance.Prepared.Timetabled[call]);
        for (var call = CallIndex.Max(instance.Prepared.Timetable.FirstRow(train), first - Approach);
            call <= last; call++)
        {
            if (instance.Facts[call].DeparturePast)
                continue;
            _rows.Add(call);
            Load += 1 + (Math.Max(0, draft[call].Departure - instance.Rows[call].Departure) / SecondsPerLoad);
            foreach (var contact in _contacts.Of(call))
                Consider(contact);
        }
    }

    public void AddCalls(IEnumerable<CallIndex> rows) => _rows.UnionWith(rows);

    /// <summary>Frees all of a train, its past included.</summary>
    public void AddWhole(TrainIndex train)
    {
        Add(instance.Prepared.Timetable.FirstRow(train));
        AddCalls(instance.Prepared.Timetable.CallsOf(train));
    }

    /// <param name="cutAnywhere">Otherwise trains may be cut only near the stations where the draft cuts them.</param>
    public Area ToArea(int slack, int longestTurn, bool cutAnywhere)
    {
        var cutStations = _rows.Where(IsNearCut).Select(row => instance.Rows[row].Station).ToHashSet();
        var chosen = _rows.ToDictionary(row => row, row => MayRelink(row) ? Freedom.Relink : Freedom.Retime);
        return new Area(Windows.Of(instance, draft, chosen, slack)) { LongestTurn = longestTurn };

        bool MayRelink(CallIndex row) =>
            cutAnywhere || cutStations.Contains(instance.Rows[row].Station) || draft[row].Link != Link.Through;
    }

    private bool IsNearCut(CallIndex row) => CallIndex.Range(row - Approach - 1, (2 * Approach) + 2)
        .Any(leg => _rows.Contains(leg) && instance.Rows[leg].Train == instance.Rows[row].Train && IsCancelled(leg));

    private bool IsCancelled(CallIndex leg) => !instance.Rows[leg].IsLast && !draft[leg].Departs;

    private void Consider(Contact contact)
    {
        var train = instance.Rows[contact.Row].Train;
        if (_trains.Contains(train))
            return;
        _candidates[train] = _candidates.TryGetValue(train, out var known)
            ? new(CallIndex.Min(known.Row, contact.Row), known.Weight + contact.Weight)
            : contact;
    }
}

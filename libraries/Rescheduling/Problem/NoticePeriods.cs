using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>A call's stay at its platform, or the leg that leaves it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Use(CallIndex Row, bool IsLeg);

/// <summary>
/// How soon a decision that differs from the announced plan may take effect. A train can always be held until then,
/// so notice costs time but hardly ever a plan.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NoticePeriods
{
    private const int LongestQueue = 3600;

    private readonly Instance _instance;
    private readonly Dictionary<Use, Use[]> _ahead = [];

    // These are the rows, in order, that have yet to depart and are planned soon enough for notice to concern them.
    private readonly List<CallIndex> _soon = [];

    private readonly HashSet<CallIndex> _kept = [];

    public NoticePeriods(Instance instance)
    {
        _instance = instance;
        if (instance.Request.Stability is not { } asked)
            return;
        TurnFrom = From(asked.TurnNotice);
        PlatformFrom = From(asked.PlatformNotice);
        OrderFrom = From(asked.OrderNotice);
        StartsFrom = Math.Max(TurnFrom, From(asked.ApprovalNotice));
        ListRowsThatAreSoon();
        KeepImminentLegs();
        ListQueues();

        int From(int notice) => notice > 0 ? instance.Now + notice : 0;
    }

    public bool IsAsked => TurnFrom > 0 || PlatformFrom > 0 || OrderFrom > 0;

    public int TurnFrom { get; }

    /// <summary>When a train may leave with another unit than was announced.</summary>
    public int StartsFrom { get; }

    public int PlatformFrom { get; }

    public int OrderFrom { get; }

    /// <summary>Whether a leg must run only because it is too close to cancel. Want of a crew overrules that.</summary>
    internal bool Keeps(CallIndex leg) => _kept.Contains(leg);

    /// <summary>
    /// For each use that could begin before <see cref="OrderFrom"/>, those announced before it that have yet to begin.
    /// </summary>
    public IReadOnlyDictionary<Use, Use[]> Ahead => _ahead;

    /// <summary>Whether the call leaves with another unit than was announced, or was not to leave at all.</summary>
    public bool IsNewStart(CallIndex row, in DraftCall call) =>
        StartsFrom > 0 && call.Departs && _instance.Facts[row] is { DeparturePast: false, Committed: false }
        && _instance.StartingPlan[row] is var announced && (!announced.Departs || call.Link.Stated != announced.Link);

    /// <summary>
    /// Whether a stay that begins at the row could do so before a new platform or order takes effect.
    /// </summary>
    public bool BindsStay(CallIndex row, bool arrives)
    {
        ref readonly var facts = ref _instance.Facts[row];
        int soonest = arrives ? facts.EarliestArrival : facts.EarliestDeparture - _instance.Policy.ShuntTime;
        return soonest < Math.Max(PlatformFrom, OrderFrom) && !(arrives ? facts.ArrivalPast : facts.DeparturePast);
    }

    /// <summary>Whether notice can bind the row at all.</summary>
    public bool IsNear(CallIndex row) => _instance.Facts[row] is { DeparturePast: false } facts
        && (facts.EarliestDeparture < TurnFrom || BindsLeg(row) || BindsStay(row, arrives: true)
            || BindsStay(row, arrives: false));

    public bool BindsLeg(CallIndex row) =>
        _instance.Facts[row].EarliestDeparture < OrderFrom && !_instance.Facts[row].DeparturePast;

    private void ListRowsThatAreSoon()
    {
        var railway = _instance.Prepared;
        int noticeEnds = Math.Max(TurnFrom, Math.Max(PlatformFrom, OrderFrom));
        int farAhead = Math.Max(_instance.Now + LongestQueue, noticeEnds) + _instance.Policy.ShuntTime;
        for (var train = TrainIndex.First; train < _instance.IsOver.Length; train++)
        {
            if (_instance.IsOver[train])
                continue;
            var last = railway.Timetable.LastRow(train);
            for (var row = railway.Timetable.FirstRow(train);
                row <= last && railway.PlannedTime(row) <= farAhead; row++)
            {
                if (!_instance.Facts[row].DeparturePast)
                    _soon.Add(row);
            }
        }
    }

    // A leg is too close to cancel if it was announced to leave soon, and nothing that its train has met since keeps it
    // from that.
    private void KeepImminentLegs()
    {
        var facts = _instance.Facts;
        foreach (var row in _soon)
        {
            if (facts[row] is { DeparturePast: false, MustCancel: false } call && call.EarliestDeparture < TurnFrom
                && _instance.StartingPlan[row] is { Departs: true } announced && announced.Departure < TurnFrom)
            {
                bool open = !IsClosed(row, Math.Max(call.EarliestDeparture, announced.Departure))
                    && !LeadsIntoTrap(row);
                if (call.MustRun || !IsReady(row, announced) || !open)
                    continue;
                facts.Edit(row).MustRun = true;
                _kept.Add(row);
            }
        }
    }

    private bool IsReady(CallIndex row, DraftCall announced)
    {
        var arrival = announced.Arrives ? row
            : announced.Link.Kind == LinkKind.Turn ? announced.Link.Row : CallIndex.None;
        if (arrival.IsNone)
            return announced.Link.Kind != LinkKind.None;
        ref readonly var bringing = ref _instance.Facts[arrival.Previous];
        return bringing.MustRun && bringing.EarliestDeparture + bringing.MinRun
            + _instance.Facts[row].MinDwell < TurnFrom;
    }

    // A train at its last chance to turn before a closure is held there, however soon it was to leave.
    private bool LeadsIntoTrap(CallIndex row)
    {
        var railway = _instance.Prepared;
        if (!railway.StationOf(row).CanTurn)
            return false;
        for (var next = row.Next; _instance.StartingPlan[next].Departs && !railway.StationOf(next).CanTurn; next++)
        {
            if (IsClosed(next, _instance.StartingPlan[next].Departure))
                return true;
        }

        return false;
    }

    private bool IsClosed(CallIndex row, int departure) => _instance.RestrictionsOn(row).Any(restriction =>
        restriction is { Kind: not RestrictionKind.Speed, OpenTracks: 0 } && restriction.Covers(departure)
            && restriction.End >= TurnFrom);

    private void ListQueues()
    {
        var railway = _instance.Prepared;
        var announced = _instance.StartingPlan;
        List<(int Resource, int Start, Use Use)> uses = [];
        HashSet<int> contested = [];
        foreach (var row in OrderFrom > 0 ? _soon : [])
        {
            var call = announced[row];
            if (call.Departs)
            {
                Add(railway.TrackResource(railway.Rows[row].Section, call.Track), call.Departure, new Use(
                    row, true), BindsLeg(row));
            }

            bool begins = call.Arrives
                ? !_instance.Facts[row].ArrivalPast
                : call.Departs && call.Link.Kind != LinkKind.Turn;
            if (begins && railway.PlatformResource(railway.Rows[row].Station, call.Platform) is >= 0 and int platform)
            {
                Add(platform, call.Arrives
                    ? call.Arrival
                    : call.Departure, new Use(row, false), BindsStay(row, call.Arrives));
            }
        }

        foreach (var queue in uses.Where(use => contested.Contains(use.Resource)).GroupBy(use => use.Resource))
        {
            var inOrder = queue.OrderBy(use => use.Start).ToArray();
            foreach (var (place, (_, start, use)) in inOrder.Index())
            {
                bool binds = use.IsLeg ? BindsLeg(use.Row) : BindsStay(use.Row, announced[use.Row].Arrives);
                if (binds && place > 0 && inOrder[0].Start < start)
                    _ahead[use] = [.. inOrder.TakeWhile(other => other.Start < start).Select(other => other.Use)];
            }
        }

        void Add(int resource, int start, Use use, bool binds)
        {
            // What is announced for hours from now is ahead of nothing that could be about to begin.
            if (binds || start < _instance.Now + LongestQueue)
                uses.Add((resource, start, use));
            if (binds)
                contested.Add(resource);
        }
    }
}

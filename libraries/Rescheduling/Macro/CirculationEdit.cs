using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Macro;

/// <summary>When a unit or a train that is left over is shunted, rather than joined to another duty.</summary>
internal enum Shunting
{
    Never,
    Last,
    First,
}

/// <summary>
/// Changes to cancellations and links, gathered on top of a plan without touching it. Cancelling or restoring legs
/// leaves calls without a unit or a use for one; <see cref="Rematch"/> joins those up again.
/// </summary>
/// <param name="current">The plan underneath.</param>
internal sealed class CirculationEdit(Instance instance, Func<CallIndex, DraftCall> current)
{
    // Another duty's end or start is worth taking over if it lies within this many planned seconds of a loose call.
    private const int Reach = 3600;

    private readonly ReusableList<RowChange> _changes = new();
    private readonly Dictionary<CallIndex, int> _placeOf = [];
    private readonly ReusableList<(int Time, CallIndex Row)> _loose = new();

    public ReadOnlySpan<RowChange> Changes => _changes.Items;

    public DraftCall this[CallIndex row] =>
        _placeOf.TryGetValue(row, out int place) ? _changes[place].Call : current(row);

    /// <summary>Makes the changes in the draft, and returns it.</summary>
    public Draft ApplyTo(Draft draft)
    {
        foreach (var (row, call) in Changes)
            draft[row] = call;
        return draft;
    }

    public void Clear()
    {
        _changes.Count = 0;
        _placeOf.Clear();
    }

    /// <summary>Runs or cancels the legs from one row to another. False if a pin or the past forbids it.</summary>
    public bool SetRunning(CallIndex from, CallIndex to, bool runs)
    {
        for (var row = from; row < to; row++)
        {
            if (runs ? instance.Facts[row].MustCancel : instance.Facts[row].MustRun)
                return false;
            if (this[row].Departs == runs)
                continue;
            Unlink(row);
            Unlink(row.Next);
            var here = this[row];
            var there = this[row.Next];
            Put(row, Relinked(
                here with { Departure = runs ? instance.Facts[row].EarliestDeparture : TimetableRow.NoTime }, row));
            Put(row.Next, Relinked(
                there with { Arrival = runs ? instance.Facts[row.Next].EarliestArrival : TimetableRow.NoTime },
                row.Next));
        }

        return true;
    }

    public void Unlink(CallIndex row)
    {
        var call = this[row];
        if (call.Link.Kind is LinkKind.None or LinkKind.Through)
            return;
        Put(row, call with { Link = Link.None });
        if (call.Link.Row.Exists)
            Put(call.Link.Row, this[call.Link.Row] with { Link = Link.None });
    }

    /// <summary>
    /// Hands the unit that ends at one row to the train that starts at another, directly or through the yard.
    /// </summary>
    public void Join(CallIndex from, CallIndex to, LinkKind kind = LinkKind.Turn)
    {
        Unlink(from);
        Unlink(to);
        Put(from, this[from] with { Link = new Link(kind, to), Platform = instance.Prepared.Calls[from].Platform });
        Put(to, this[to] with { Link = new Link(kind, from), Platform = instance.Prepared.Calls[to].Platform });
    }

    public void SetPlatform(CallIndex row, int platform) => Put(row, this[row] with { Platform = platform });

    /// <summary>Has a leg run apart from the other portions of its train, or with them.</summary>
    public void SetAlone(CallIndex leg, bool alone)
    {
        Put(leg, this[leg] with { RunsAlone = alone });

        // The stays at both ends are laid out again too, since they may no longer share their platforms.
        foreach (var row in (ReadOnlySpan<CallIndex>)[leg.Next, this[leg].Link.Row, this[leg.Next].Link.Row])
        {
            if (row.Exists)
                Put(row, this[row]);
        }
    }

    public void SetLink(CallIndex row, Link link)
    {
        Unlink(row);
        Put(row, this[row] with { Link = link });
    }

    /// <summary>
    /// Gives each loose start the unit that has waited longest, then finds the rest somewhere to go. False if it
    /// cannot.
    /// </summary>
    public bool Rematch(Shunting shunting)
    {
        _loose.Count = 0;
        foreach (var (row, call) in _changes.Items)
        {
            if (IsLoose(call))
                _loose.Add((call.Arrives ? call.Arrival : instance.Facts[row].EarliestDeparture, row));
        }

        _loose.Items.Sort();
        foreach (var (_, to) in _loose.Items)
        {
            foreach (var (_, from) in _loose.Items)
            {
                if (CanJoin(from, to) && IsLoose(this[from]) && IsLoose(this[to]) && !NeedNoTurn(from, to)
                    && !LeadsTo(to, from))
                {
                    Join(from, to);
                }
            }
        }

        foreach (var (_, row) in _loose.Items)
        {
            if (IsLoose(this[row]) && !LinkLooseEnd(row, shunting))
                return false;
        }

        return true;
    }

    public bool CanJoin(CallIndex from, CallIndex to) => instance.Rows[from].Station == instance.Rows[to].Station
        && this[from] is { Arrives: true, Departs: false } && this[to] is { Arrives: false, Departs: true }
        && instance.MayTurn(from, to);

    private static bool IsLoose(in DraftCall call) => call.Link.Kind == LinkKind.None && call.Arrives != call.Departs;

    // Two trains that have their own ends back are not to gain a turn that the timetable does without.
    private bool NeedNoTurn(CallIndex end, CallIndex start) =>
        instance.MayEnd(end, Link.Terminus) && instance.MayStart(start, Link.Terminus);

    // A train cannot be given the unit that it would itself bring to that end.
    private bool LeadsTo(CallIndex start, CallIndex end)
    {
        if (this[end].Arrival < instance.Facts[start].EarliestDeparture)
            return false;
        var row = start;
        for (int steps = 0; row.Exists && row != end && steps < instance.Rows.Length; steps++)
        {
            row = this[row].Departs ? row.Next
                : this[row].Link.Kind == LinkKind.Turn ? this[row].Link.Row : CallIndex.None;
        }

        return row == end;
    }

    private bool LinkLooseEnd(CallIndex row, Shunting shunting)
    {
        bool arrives = this[row].Arrives;
        var link = May(Link.Terminus) ? Link.Terminus
            : shunting == Shunting.Never ? Link.None
            : May(Link.Yard) && (arrives || instance.Prepared.SparesFor(row) > 0) ? Link.Yard
            : May(Link.Stable) ? Link.Stable
            : Link.None;
        bool settled = link == Link.Terminus || (link != Link.None && shunting == Shunting.First);
        if (!settled && NearestUnpaired(row, arrives) is { Exists: true } other)
        {
            Join(arrives ? row : other, arrives ? other : row);
            return true;
        }

        SetLink(row, link);
        return link != Link.None;

        bool May(Link link) => arrives ? instance.MayEnd(row, link) : instance.MayStart(row, link);
    }

    // A train that needs no unit can still take one, and a unit that is done for the day can still work.
    private CallIndex NearestUnpaired(CallIndex row, bool arrives)
    {
        var railway = instance.Prepared;
        var station = instance.Rows[row].Station;
        int time = arrives ? this[row].Arrival : instance.Facts[row].EarliestDeparture;
        var best = CallIndex.None;
        int least = int.MaxValue;
        foreach (var other in railway.RowsNear(station, time, Reach))
        {
            if (railway.TrainOf(other).Stock != railway.TrainOf(row).Stock
                || this[other].Link is not
                {
                    Kind: LinkKind.Terminus or LinkKind.Yard or LinkKind.Stable,
                    Row: { Exists: false },
                }
                || !(arrives ? CanJoin(row, other) : CanJoin(other, row)))
            {
                continue;
            }

            int idle = (arrives ? instance.Facts[other].EarliestDeparture - time : time - this[other].Arrival)
                - instance.TurnTimeAt(row);
            int misfit = idle < 0 ? -4 * idle : idle;
            if (misfit < least && !(arrives ? LeadsTo(other, row) : LeadsTo(row, other)))
            {
                best = other;
                least = misfit;
            }
        }

        return best;
    }

    private DraftCall Relinked(DraftCall call, CallIndex row) => call with
    {
        Link = call.Arrives && call.Departs ? Link.Through : Link.None,
        Platform = instance.Prepared.Calls[row].Platform,
        Track = call.Departs ? call.Track : instance.Rows[row].Track,
        Skip = false,
        AddsStop = false,
        RunsAlone = call.RunsAlone && call.Departs,
    };

    private void Put(CallIndex row, in DraftCall call)
    {
        if (_placeOf.TryAdd(row, _changes.Count))
            _changes.Add(default);
        _changes[_placeOf[row]] = new RowChange(row, call);
    }
}

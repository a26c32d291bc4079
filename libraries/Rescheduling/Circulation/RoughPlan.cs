using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// One step of a change to a <see cref="RoughPlan"/>: a leg that is cancelled or restored, a new link, or both.
/// </summary>
/// <param name="Leg">The row whose leg changes, or -1.</param>
/// <param name="From">The row that arrives in the new link, or -1.</param>
/// <param name="To">The row that departs in the new link, or -1.</param>
internal readonly record struct Edit(int Leg, int From, int To, LinkKind Kind)
{
    /// <summary>The platform for the unit in the new link. Null means the planned one.</summary>
    public short? Platform { get; init; }

    public static Edit Nothing => new(-1, -1, -1, LinkKind.None);
}

/// <summary>
/// Cancellations and links, with each unit timed as if it had the railway to itself. Trains do not wait for each other.
/// Instead they pay wherever more of them want a station or a track than it can take. A change is therefore cheap to
/// price however bad the plan is, where the event graph would have to shift a whole queue. A call may be left without a
/// unit, at a price that outweighs all else.
/// </summary>
internal sealed partial class RoughPlan
{
    private const int NoTime = TimetableRow.NoTime;

    /// <summary>The work of adding one call to the counts, or of taking it away.</summary>
    private const int StepsPerCount = 3;

    private readonly Instance _instance;
    private readonly ReusableList<(int Row, DraftCall Call)> _journal = new();
    private readonly IndexSet _edited;
    private readonly HashSet<int> _trapped;
    private Draft _loaded;
    private double _plainCost, _delayCost, _overload;

    /// <summary>Starts as the timetable, whatever the scenario says.</summary>
    public RoughPlan(Instance instance)
    {
        _instance = instance;
        _loaded = new Draft(instance.Prepared);
        Calls = [.. instance.Prepared.Timetabled];
        Timing = new FreeTiming(instance, Calls);
        _trapped = TrappedTrains.Queue(instance, Timing);
        Prices = new RoughPrices(instance);
        var minutes = new Minutes(instance);
        Platforms = new PlatformCapacity(instance, minutes);
        Tracks = new TrackCapacity(instance, minutes);
        Yards = new YardLevels(instance, minutes.Count);
        Changed = new IndexSet(Calls.Length);
        _edited = new IndexSet(Calls.Length);
    }

    public DraftCall[] Calls { get; }

    public FreeTiming Timing { get; }

    public RoughPrices Prices { get; }

    public PlatformCapacity Platforms { get; }

    public TrackCapacity Tracks { get; }

    public YardLevels Yards { get; }

    /// <summary>
    /// The rows that differ from the timetable or once did, and those that found something in their way when it was
    /// loaded.
    /// </summary>
    public IndexSet Changed { get; }

    public CutAssumptions Assumptions
    {
        get;
        set
        {
            field = value;
            double second = Problem.Prices.OfSecond(_instance) / Problem.Prices.Scale;
            PriceOfOverload = 60 * value.Crowding * second;
            Prices.OfShortTurn = value.ShortTurn * second;
        }
    }

    /// <summary>The price of a weighted minute of overload.</summary>
    public double PriceOfOverload { get; private set; }

    /// <summary>The row at which the steps of the last change did not fit together, or -1.</summary>
    public int Misfit { get; private set; }

    /// <summary>The rows of the last change.</summary>
    public ReadOnlySpan<int> Edited => _edited.Members;

    /// <summary>
    /// Takes over the cancellations and links that an event graph has come to have otherwise. False if there are none.
    /// </summary>
    public bool Follow(ICuts cuts)
    {
        Begin();
        foreach (int row in cuts.RelinkedRows)
            Follow(cuts, row);
        foreach (int row in Changed.Members)
            Follow(cuts, row);
        Timing.Steps += (cuts.RelinkedRows.Length + Changed.Members.Length) / 16;
        foreach (int edited in _edited.Members.ToArray())
        {
            for (int row = Calls[edited].Departs ? edited : -1; row >= 0 && TimeLeg(row);)
                row = Onward(row + 1);
        }

        Reprice();
        return !Edited.IsEmpty;
    }

    /// <summary>
    /// Makes a change, and gives what it adds to the cost. It is infinite, and nothing changes, if the steps do not
    /// fit.
    /// </summary>
    public double Try(ReadOnlySpan<Edit> edits)
    {
        Begin();
        Misfit = -1;
        if (!Rewire(edits) || !Retime(edits))
        {
            SwapJournal();
            _journal.Count = 0;
            return double.PositiveInfinity;
        }

        Reprice();
        return _plainCost + (Assumptions.KnockOn * _delayCost) + (PriceOfOverload * _overload);
    }

    /// <summary>
    /// The rows that are due at a station while the unit of one stands there, or within so many seconds of that.
    /// </summary>
    public ReadOnlySpan<int> RowsDuringStay(int row, int reach)
    {
        var railway = _instance.Prepared;
        var call = Calls[row];
        int start = call.Arrives ? call.Arrival : call.Departs ? call.Departure : railway.PlannedTime(row);
        int end = call switch
        {
            { Link.Kind: LinkKind.Stable } => ServiceTime.MaxValue.Seconds,
            { Arrives: true, Link.Kind: LinkKind.Turn } => Calls[call.Link.Row].Departure,
            _ => Math.Max(start, call.Departure),
        };
        int station = _instance.Rows[row].Station;
        int first = railway.FirstAtOrAfter(station, start - reach);
        return railway.RowsAt[station].AsSpan(first..Math.Max(first, railway.FirstAtOrAfter(station, end + reach)));
    }

    /// <summary>
    /// Whether a train that runs through the row has yet to stand there for much longer than planned.
    /// </summary>
    public bool IsHeld(int row) =>
        Calls[row] is { Arrives: true, Departs: true } call && !_instance.Facts[row].DeparturePast
            && call.Departure - call.Arrival > _instance.Rows[row].Departure - _instance.Rows[row].Arrival
                + _instance.Policy.HoldAllowance;

    /// <summary>Whether a train ends at the row with no use for its unit, or starts there without one.</summary>
    public bool IsLoose(int row) => Calls[row] is { Link.Kind: LinkKind.None } call && call.Arrives != call.Departs;

    /// <summary>Takes the last change back.</summary>
    public void Undo()
    {
        Count(adds: false);
        SwapJournal();
        Count(adds: true);
        _journal.Count = 0;
    }

    private void Follow(ICuts cuts, int row)
    {
        var link = cuts.LinkOf(row).Stated;
        bool departs = cuts.Runs(row);
        int platform = Platforms.IsRigid(row) ? cuts.CallAt(row).Platform : Calls[row].Platform;
        if (link == Calls[row].Link && departs == Calls[row].Departs && platform == Calls[row].Platform)
            return;
        bool arrives = !_instance.Rows[row].IsFirst && cuts.Runs(row - 1);
        if (arrives)
            Edit(row - 1);
        Edit(row) = Calls[row] with
        {
            Arrival = arrives ? Math.Max(0, Calls[row].Arrival) : NoTime,
            Departure = departs ? 0 : NoTime,
            Platform = platform,
            Link = link,
        };
    }

    private void Begin()
    {
        _journal.Count = 0;
        _edited.Clear();
        _plainCost = 0;
        _delayCost = 0;
        _overload = 0;
    }

    private ref DraftCall Edit(int row)
    {
        if (!_edited.Contains(row))
            _journal.Add((row, Calls[row]));
        _edited.Add(row);
        return ref Calls[row];
    }

    private void SwapJournal()
    {
        foreach (ref var entry in _journal.Items)
            (entry.Call, Calls[entry.Row]) = (Calls[entry.Row], entry.Call);
    }

    private void Reprice()
    {
        SwapJournal();
        Count(adds: false);
        SwapJournal();
        Count(adds: true);
        foreach (int row in _edited.Members)
            Changed.Add(row);
    }

    private void Count(bool adds)
    {
        int sign = adds ? 1 : -1;
        foreach (var (row, _) in _journal.Items)
        {
            ref readonly var call = ref Calls[row];
            _plainCost += (sign * PlainCostOf(row)) + (RoughPrices.Impossible * Yards.Change(row, call, adds));
            _overload += Platforms.Change(Platforms.NeedOf(Calls, row), adds);
            if (!call.Departs)
                continue;
            ref readonly var next = ref Calls[row + 1];
            _delayCost += sign * Timing.CostOfLeg(row, call.Departure, next.Arrival, ends: !next.Departs);
            _overload += Tracks.Change(row, call.Departure, next.Arrival, adds);
        }

        Timing.Steps += StepsPerCount * _journal.Count;
    }

    private double PlainCostOf(int row)
    {
        ref readonly var call = ref Calls[row];
        double cost = _instance.Rows[row].IsLast ? 0 : Prices.OfLeg(row, call.Departs);
        if (!call.Arrives && !call.Departs)
            return cost + Prices.OfUnused(row);
        cost += Prices.OfLink(row, call.Link, call.Arrives);
        int departure = call.Link.Kind == LinkKind.Turn ? Calls[call.Link.Row].Departure : 0;
        return call.Arrives ? cost + Prices.OfStanding(row, call.Link, call.Arrival, departure) : cost;
    }

    private void Loosen(int row)
    {
        if (Calls[row].Link.Row is >= 0 and int partner)
            Edit(partner) = Calls[partner] with { Link = Link.None };
        Edit(row) = Calls[row] with { Link = Link.None };
    }

    private void SetRunning(int leg, bool runs)
    {
        Loosen(leg);
        Loosen(leg + 1);
        Edit(leg) = Calls[leg] with
        {
            Departure = runs ? 0 : NoTime,
            Track = _instance.Rows[leg].Track,
            Skip = false,
            RouteOut = 0,
        };
        Edit(leg + 1) = Calls[leg + 1] with { Arrival = runs ? 0 : NoTime, Skip = false, RouteIn = 0 };

        // The leg before pays for ending here.
        if (Calls[leg].Arrives)
            Edit(leg - 1);
    }

    private bool Rewire(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
        {
            if (edit.Leg >= 0)
                SetRunning(edit.Leg, !Calls[edit.Leg].Departs);
            foreach (int row in (ReadOnlySpan<int>)[edit.From, edit.To])
            {
                if (row >= 0)
                    Loosen(row);
            }
        }

        foreach (int row in _edited.Members)
        {
            if (Calls[row].Link.Kind == LinkKind.None)
            {
                Calls[row] = Calls[row] with
                {
                    Platform = _instance.Prepared.Calls[row].Platform,
                    RouteIn = 0,
                    RouteOut = 0,
                };
            }
        }

        foreach (var edit in edits)
        {
            var (_, from, to, kind) = edit;
            bool turns = kind == LinkKind.Turn;
            if (from >= 0)
            {
                Calls[from] = Calls[from] with
                {
                    Link = new Link(kind, turns ? to : -1),
                    Platform = edit.Platform ?? Calls[from].Platform,
                };
            }

            if (to < 0)
                continue;
            int platform = turns && _instance.IsSplit(from, to)
                ? Calls[to].Platform
                : edit.Platform ?? Calls[to].Platform;
            Calls[to] = Calls[to] with { Link = new Link(kind, turns ? from : -1), Platform = platform };
        }

        foreach (var (row, before) in _journal.Items)
        {
            if (IsSound(row, before))
                continue;
            Misfit = row;
            return false;
        }

        return true;
    }

    // A call with both its times runs through, so one train cannot hand its unit over and go on with another.
    private bool IsSound(int row, in DraftCall before)
    {
        ref readonly var call = ref Calls[row];
        if (call.Arrives == call.Departs)
            return call.Link.Kind == (call.Arrives ? LinkKind.Through : LinkKind.None);
        return call.Link.Kind switch
        {
            LinkKind.Through => false,
            LinkKind.None =>
                before.Link.Kind == LinkKind.None && before.Arrives == call.Arrives && before.Departs == call.Departs,
            LinkKind.Turn =>
                Calls[call.Link.Row].Link == Link.Turn(row) && Calls[call.Link.Row].Arrives != call.Arrives,
            _ => true,
        };
    }

    // The result is false if a unit comes round to a train that it has already worked.
    private bool Retime(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
        {
            for (int row = edit.To; row >= 0 && TimeLeg(row);)
            {
                row = Onward(row + 1);
                if (row == edit.To || (row >= 0 && Calls[row].Departure > ServiceTime.MaxValue.Seconds))
                    return false;
            }
        }

        return true;
    }

    private int ReadyAt(int row)
    {
        var link = Calls[row].Link;
        return Timing.Ready(row, link, Calls[link.Kind == LinkKind.Turn ? link.Row : row].Arrival);
    }

    // The result is false if the leg's times stay as they were.
    private bool TimeLeg(int row)
    {
        int departure = Timing.Departure(row, ReadyAt(row), starts: !Calls[row].Arrives);
        int arrival = Timing.Arrival(row, departure);
        if (departure == Calls[row].Departure && arrival == Calls[row + 1].Arrival)
            return false;
        if (Calls[row].Link.Kind == LinkKind.Turn)
            Edit(Calls[row].Link.Row);
        Edit(row) = Calls[row] with { Departure = departure };
        Edit(row + 1) = Calls[row + 1] with { Arrival = arrival };
        return true;
    }

    // This is the row from which the unit that arrives at the given row leaves next, or -1.
    private int Onward(int row) =>
        Calls[row].Departs ? row : Calls[row].Link.Kind == LinkKind.Turn ? Calls[row].Link.Row : -1;
}

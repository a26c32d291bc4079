using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>
/// Chooses cancellations and links by improving a <see cref="RoughPlan"/> along cycles of its
/// <see cref="UnitNetwork"/>. The costs of arcs are not quite independent of each other, so the plan prices each cycle
/// itself before it is kept.
/// </summary>
internal sealed class CutPlanner
{
    /// <summary>One step of the cut planner takes about as long as this many steps of an event graph.</summary>
    public const int WorkPerStep = 2;

    /// <summary>A gain must be more than rounding.</summary>
    private const double LeastGain = 1;

    /// <summary>The nodes that a search may settle, for each second of delay that it might gain.</summary>
    private const double NodesPerSecond = 0.3;

    private const int FewestNodes = 300;

    /// <summary>How many cycles through one arc are tried, and how many if a train lacks a unit.</summary>
    private const int Attempts = 4, UrgentAttempts = 30;

    /// <summary>A changed stay may open chances for the calls so many seconds around it.</summary>
    private const int Surroundings = 1200, Near = 600;

    /// <summary>A train that is so late may be worth handing to another unit.</summary>
    private const int WorthRelieving = 600;

    private readonly Instance _instance;
    private readonly SeededRandom _random;
    private readonly Region _region;
    private readonly UnitNetwork _network;
    private readonly CycleFinder _finder;
    private readonly Queue<int> _pending = new();
    private readonly bool[] _isPending;
    private readonly double _second;

    public CutPlanner(Instance instance, SeededRandom random)
    {
        _instance = instance;
        _random = random;
        _region = new Region(instance);
        Plan = new RoughPlan(instance);
        _network = new UnitNetwork(instance, Plan, _region, random);
        _finder = new CycleFinder(_network);
        _isPending = new bool[_network.Nodes];
        _second = Problem.Prices.OfSecond(instance) / Problem.Prices.Scale;
    }

    public RoughPlan Plan { get; }

    public long Steps => Plan.Timing.Steps + _finder.Steps;

    /// <summary>The steps of the change that was proposed last.</summary>
    public ReadOnlySpan<Edit> Edits => _finder.Edits;

    /// <param name="cutsObstructed">See <see cref="RoughPlan.Load"/>.</param>
    public void Load(Draft draft, CutAssumptions assumptions, bool cutsObstructed)
    {
        Plan.Assumptions = assumptions;
        Plan.Platforms.MakeAllFlexible();
        Plan.Load(draft, cutsObstructed);
        _finder.Clear();
        _pending.Clear();
        Array.Clear(_isPending);
        _region.Surround(Plan);
        foreach (var start in _instance.Prepared.NewPaths.Select(_instance.Prepared.Timetable.FirstRow))
        {
            if (_instance.Rows[start].IsDiversion && !_instance.Facts[start].MustCancel)
                Note(Events.Departure(start));
        }

        NoteAround(Plan.Changed.Members);
    }

    /// <summary>Looks at everything again with more caution, after its choice has jammed.</summary>
    /// <param name="crowded">
    /// The stations at which queues began. Each unit is given a platform of its own there.
    /// </param>
    public void GrowWary(IEnumerable<StationIndex> crowded)
    {
        Plan.Assumptions = Plan.Assumptions.Warier();
        foreach (var station in crowded)
            Plan.Platforms.MakeRigid(station);
        _finder.ForgetArcs();
        NoteAround(Plan.Changed.Members);
    }

    /// <summary>Gives every train a unit, and then goes on until no cycle gains or the work is done.</summary>
    public void Improve(long work, CancellationToken stop)
    {
        var loose = Plan.Changed.Members.ToArray().Where(Plan.IsLoose);
        foreach (var row in loose.OrderBy(row => (Plan.Calls[row].Departs, _instance.Prepared.PlannedTime(row), row)))
            Place(row);
        if (work > 0)
            PutOverloadsFirst();
        long until = Steps + work;
        while (Steps < until && !stop.IsCancellationRequested && _pending.Count > 0)
        {
            if (ProposeGain())
                Keep();
        }
    }

    /// <summary>Keeps to the cancellations and links of an event graph.</summary>
    public void Follow(ICuts cuts)
    {
        if (Plan.Follow(cuts))
            Keep();
    }

    public bool HasPending => _pending.Count > 0;

    /// <summary>
    /// Looks at the next place that has changed. If it finds a gain, that is made, and must be kept or rejected.
    /// </summary>
    public bool ProposeGain()
    {
        int node = _pending.Dequeue();
        _isPending[node] = false;
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            var (arc, gain) = _finder.BestArc(node);
            if (gain < LeastGain)
                return false;
            bool found = _finder.Find(node, arc, gain, WidthFor(gain));
            if (found && TryCycle(-LeastGain))
            {
                if (_network.IsOutside(node))
                    Note(node);
                return true;
            }

            if (!found && -_finder.ReducedCost(node, arc) >= LeastGain)
                return false;
        }

        return false;
    }

    /// <summary>
    /// Makes the cheapest change that uses the unit of a call in some other way, if that costs less than a tolerance.
    /// </summary>
    public bool ProposeOther(CallIndex row, double tolerance)
    {
        int node = _random.Next(2) == 0 ? Events.Arrival(row) : Events.Departure(row);
        int arc = _finder.AnyArc(node, tolerance, _random);
        return arc >= 0 && _finder.Find(node, arc, tolerance - _finder.ReducedCost(node, arc), FewestNodes)
            && TryCycle(tolerance);
    }

    /// <summary>
    /// Makes the cheapest change in which the leg from a row does not run, if that costs less than a tolerance.
    /// </summary>
    public bool ProposeCancelling(CallIndex leg, double tolerance)
    {
        if (_instance.Rows[leg].IsLast || !Plan.Calls[leg].Departs)
            return false;
        if (!_region.Contains(leg))
        {
            _region.Include(_instance.Rows[leg].Train);
            _finder.ForgetArcs();
        }

        int node = Events.Arrival(leg.Next);
        int arc = _finder.ArcBetween(node, Events.Departure(leg));
        return arc >= 0 && _finder.Find(node, arc, tolerance - _finder.ReducedCost(node, arc), WidthFor(tolerance))
            && TryCycle(tolerance);
    }

    public void Keep()
    {
        _finder.PlanChanged();
        NoteAround(Plan.Edited);
    }

    /// <summary>Takes a proposed change back, and makes it look dearer by so much.</summary>
    public void Reject(double surcharge)
    {
        Plan.Undo();
        _finder.Correct(Math.Max(0, -_finder.Cost) + surcharge, _ => true, _random);
    }

    // In a large incident the work may end before every place has had its turn, and overloaded places are the ones that
    // would start a jam.
    private void PutOverloadsFirst()
    {
        int[] nodes = [.. _pending.OrderByDescending(OverloadAt)];
        _pending.Clear();
        Array.ForEach(nodes, _pending.Enqueue);
    }

    private double OverloadAt(int node)
    {
        if (node >= 2 * _instance.Rows.Length)
            return 0;
        var row = Events.RowOf(node);
        var call = Plan.Calls[row];
        var stay = Plan.Platforms.NeedOf(
            Plan.Calls, call is { Arrives: false, Link.Kind: LinkKind.Turn } ? call.Link.Row : row);
        return stay.Period.Stands ? Plan.Platforms.Extra(stay, stay, default) : 0;
    }

    private int WidthFor(double gain) => (int)Math.Min(int.MaxValue, FewestNodes + (NodesPerSecond * gain / _second));

    private void Place(CallIndex row)
    {
        int outside = _network.OutsideOf(row);
        var (tail, head) = Plan.Calls[row].Arrives ? (outside, Events.Arrival(row)) : (Events.Departure(row), outside);
        for (int attempt = 0; attempt < UrgentAttempts && Plan.IsLoose(row); attempt++)
        {
            int arc = _finder.ArcBetween(tail, head);
            if (arc < 0 || !_finder.Find(tail, arc, RoughPrices.Impossible / 4, int.MaxValue))
                return;
            if (TryCycle(-RoughPrices.Impossible / 8))
                Keep();
        }
    }

    private bool TryCycle(double limit)
    {
        double change = Plan.Try(_finder.Edits);
        if (change < limit && change - _finder.Cost < RoughPrices.Impossible / 8)
            return true;

        Plan.Undo();
        double error = change - _finder.Cost;
        if (!_finder.Refresh())
            _finder.Correct(Math.Clamp(error, 0, RoughPrices.Impossible / 4) + LeastGain, IsSuspect, _random);
        return false;

        // If the steps fit together and the plan is impossible all the same, a yard has been overfilled or overdrawn.
        bool IsSuspect(Edit edit) => Plan.Misfit.Exists
            ? edit.From == Plan.Misfit || edit.To == Plan.Misfit
            : error < RoughPrices.Impossible / 8 || edit.Kind == LinkKind.Yard;
    }

    private void NoteAround(ReadOnlySpan<CallIndex> rows)
    {
        var railway = _instance.Prepared;
        foreach (var row in rows)
        {
            ref readonly var call = ref Plan.Calls[row];
            if (_instance.Facts[row].DeparturePast)
                continue;
            NoteRow(row);
            _finder.Forget(_network.OutsideOf(row));

            // What a stabled unit costs is on the arc that frees it, which leaves from outside.
            if (call.Link.Kind == LinkKind.Stable)
                Note(_network.OutsideOf(row));
            bool stands = call.Arrives != call.Departs || Plan.IsHeld(row);
            if (!stands && !railway.StationOf(row).CanTurn)
                continue;
            foreach (var other in Plan.RowsDuringStay(row, stands ? Surroundings : Near))
                NoteRow(other);
            bool late = call.Departure - _instance.Rows[row].Departure > WorthRelieving;
            foreach (var other in late
                ? railway.RowsNear(_instance.Rows[row].Station, railway.PlannedTime(row), Surroundings)
                : [])
            {
                NoteRow(other);
            }

            if (Plan.Yards.PoolOf(row) is not { } pool)
                continue;
            for (int slot = 0; slot < Plan.Yards.Slots; slot++)
                _finder.Forget(_network.NodeOf(pool, slot));
            if (call.Departs)
                Note(_network.NodeOf(pool, Plan.Yards.SlotOut(railway.PlannedTime(row))));
        }
    }

    private void NoteRow(CallIndex row)
    {
        Note(Events.Arrival(row));
        Note(Events.Departure(row));
    }

    private void Note(int node)
    {
        _finder.Forget(node);
        if (_isPending[node])
            return;
        _isPending[node] = true;
        _pending.Enqueue(node);
    }
}

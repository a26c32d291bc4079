using Google.OrTools.Sat;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Macro;

/// <summary>What the cut model assumes of the conflicts that it cannot see.</summary>
/// <param name="Congestion">The cost of a train's waiting, as a multiple of its own delays.</param>
/// <param name="Crowding">The seconds of delay caused by each second that a unit stands where no platform is to spare.</param>
/// <param name="Depth">How many turning stations are offered on each side.</param>
internal readonly record struct Outlook(double Congestion, double Crowding, int Depth)
{
    public static Outlook Usual => new(Congestion: 1.2, Crowding: 4, Depth: 3);

    /// <summary>Cancels only what a pin demands.</summary>
    public static Outlook Patient => new(Congestion: 0.001, Crowding: 0, Depth: 3);

    /// <summary>Turns trains early rather than let a station fill up.</summary>
    public static Outlook Wary(Dice dice, int depth) => new(Congestion: 2 + (4 * dice.NextDouble()), Crowding: 40, depth);

    public static Outlook Any(Dice dice) => new(0.7 + (1.3 * dice.NextDouble()), 8 * dice.NextDouble(), dice.Next(2, 5));
}

/// <summary>
/// The first level: which legs are cancelled and which unit turns into which train, as a matching for CP-SAT. It has no times.
/// Each choice is priced by the delay that it would pass on along an empty railway, and by the platforms that it fills.
/// </summary>
internal sealed class CutModel
{
    private const int LongestIdle = 5400;
    private const int MostLateness = 3600;
    private const int TurnsPerArrival = 6;

    private readonly Instance _instance;
    private readonly Draft _plan;
    private readonly FreeRun _freeRun;
    private readonly Outlook _outlook;
    private readonly CpModel _model = new();
    private readonly LinearExprBuilder _cost = LinearExpr.NewBuilder();
    private readonly Crowding _crowding;
    private readonly List<(int From, int To, BoolVar Runs)> _parts = [];
    private readonly Dictionary<int, BoolVar> _waitedBefore = [];
    private readonly List<(int Row, bool Arrives, Link Link, BoolVar Chosen)> _links = [];

    private CutModel(Instance instance, Draft plan, Outlook outlook)
    {
        (_instance, _plan, _outlook) = (instance, plan, outlook);
        _freeRun = new FreeRun(instance, plan);
        _crowding = new Crowding(instance);
    }

    /// <summary>
    /// The plan with other cancellations and links, and times that mean nothing. Null if there is nothing to choose or no way.
    /// </summary>
    /// <param name="within">If given, only the obstructions that begin at these rows are looked at.</param>
    public static Draft? Solve(
        Instance instance, Draft plan, Outlook outlook, ExactBudget budget, CancellationToken stop, Predicate<int>? within = null)
    {
        var model = new CutModel(instance, plan, outlook);
        model._freeRun.Obstructions.RemoveAll(cut => within?.Invoke(cut.From) == false);
        return model.Solve(budget, stop);
    }

    private Draft? Solve(ExactBudget budget, CancellationToken stop)
    {
        int[] points = [.. CutPoints.Of(_instance, _plan, _freeRun, _outlook.Depth)];
        if (points.Length == 0)
            return null;
        var obstructions = _freeRun.Obstructions.ToLookup(cut => _instance.Rows[cut.From].Train);
        foreach (var (from, to) in points.Zip(points.Skip(1)).Where(pair => !_instance.Rows[pair.First].IsLast))
            AddPart(from, to, obstructions[_instance.Rows[from].Train]);

        // The trains that the plan links these to join in at that one call.
        int[] calls = [.. points.Union(points.Select(row => _plan[row].Link.Row).Where(row => row >= 0))];
        foreach (var station in calls.GroupBy(row => _instance.Rows[row].Station))
            AddLinks([.. station]);
        BalanceUnits(calls);
        _crowding.Price(_model, _cost, _outlook.Crowding);
        _model.Minimize(_cost);

        var response = CpSat.Solve(_model.Model, CpSat.Brisk + " linearization_level:2", budget, null, stop);
        return response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? Read(response) : null;
    }

    private void AddPart(int from, int to, IEnumerable<Obstruction> obstructions)
    {
        var runs = _model.NewBoolVar("");
        _parts.Add((from, to, runs));
        long change = Prices.OfChange(_instance), cost = 0;
        for (int leg = from; leg < to; leg++)
        {
            if (_instance.Facts[leg].MustRun || (leg > from && _instance.Facts[leg].MustUse))
                _model.Add(runs == 1);
            if (_instance.Facts[leg].MustCancel)
                _model.Add(runs == 0);
            cost -= Prices.Of(_instance.CostsOf(leg).CancelledLeg) + (_instance.Reference[leg].Departs ? change : -change);
        }

        if (_waitedBefore.TryGetValue(from, out var earlier))
            _waitedBefore[to] = earlier;
        foreach (var cut in obstructions.Where(cut => cut.From >= from && cut.From < to))
        {
            cost += (long)(_outlook.Congestion * _freeRun.CostOfLeaving(cut.From, cut.Reopens));
            _crowding.Add(cut.From, _instance.Facts[cut.From].DeparturePlatforms, _freeRun.Departure[cut.From], cut.Reopens, runs);
            _waitedBefore[to] = runs;
        }

        _cost.AddTerm(runs, cost);
    }

    private void AddLinks(int[] rows)
    {
        foreach (int row in rows)
        {
            foreach (var link in (Link[])[Link.Terminus, Link.Yard, Link.Stable])
            {
                long cost = Prices.Of(_instance.CostOfLink(row, link, arrives: true));
                if (_instance.MayEnd(row, link) && AddLink(row, arrives: true, link, cost) is var stays && link == Link.Stable)
                    _crowding.Add(row, _instance.Facts[row].ArrivalPlatforms, _freeRun.Arrival[row], int.MaxValue, stays);
                if (_instance.MayStart(row, link))
                    AddLink(row, arrives: false, link, cost);
            }

            int ready = _freeRun.Arrival[row] + _instance.Policy.TurnTime;
            var departures = rows.Where(to => _instance.MayTurn(row, to)).OrderBy(to => Math.Abs(_freeRun.Departure[to] - ready));
            foreach (int to in departures.Where((to, rank) => rank < TurnsPerArrival || IsKept(row, to)))
                AddTurn(row, to);
        }

        LimitYard(rows);
    }

    // Without times, a yard takes in no more than its free room and gives out only its spares.
    private void LimitYard(int[] rows)
    {
        var shunts = _links.Where(link => link.Link == Link.Yard && rows.Contains(link.Row));
        foreach (var stock in shunts.GroupBy(link => (link.Arrives, link.Arrives ? "" : _instance.Prepared.TrainOf(link.Row).Stock)))
        {
            int row = stock.First().Row;
            int room = _instance.Prepared.StationOf(row).Yard!.Capacity - _instance.Prepared.SparesAt(_instance.Rows[row].Station);
            var free = stock.Where(link => _instance.Facts[link.Row].Required != Link.Yard).Select(link => link.Chosen);
            _model.Add(LinearExpr.Sum(free) <= (stock.Key.Arrives ? room : Yards.SparesFor(_instance, row)));
        }
    }

    private bool IsKept(int from, int to) =>
        _instance.IsPlannedTurn(from, to) || _plan[from].Link.Row == to || _instance.Facts[from].Required.Row == to;

    private void AddTurn(int from, int to)
    {
        bool planned = _instance.IsPlannedTurn(from, to), kept = IsKept(from, to);
        int ready = _freeRun.Arrival[from] + (_instance.TurnTime(from, to) ?? 0), due = _freeRun.Departure[to];
        if (!kept && (ready > due + MostLateness || ready < due - LongestIdle))
            return;

        var costs = _instance.CostsOf(from);
        var platforms = _instance.Facts[from].ArrivalPlatforms & _instance.Facts[to].DeparturePlatforms;
        bool samePlatform = _instance.Prepared.Calls[from].Platform == _instance.Prepared.Calls[to].Platform;
        long cost = (long)(_outlook.Congestion * _freeRun.CostOfLeaving(to, ready))
            + (planned ? 0 : Prices.Of(costs.Turn + (samePlatform ? 0 : costs.PlatformChange)));
        var chosen = AddLink(from, arrives: true, Link.Turn(to), cost);
        _links.Add((to, false, Link.Turn(from), chosen));
        if (planned)
            return;
        _crowding.Add(from, platforms, _freeRun.Arrival[from], Math.Max(ready, due), chosen);

        // The arrival is timed as if the train had not waited for the line.
        if (!kept && _waitedBefore.TryGetValue(from, out var waited))
            _model.AddImplication(chosen, waited.Not());
    }

    private BoolVar AddLink(int row, bool arrives, Link link, long cost)
    {
        var chosen = _model.NewBoolVar("");
        _links.Add((row, arrives, link, chosen));
        _cost.AddTerm(chosen, cost + (link == _instance.Reference[row].Link ? 0 : Prices.OfChange(_instance)));
        return chosen;
    }

    private void BalanceUnits(int[] calls)
    {
        var links = _links.ToLookup(link => (link.Row, link.Arrives), link => link.Chosen);
        var into = _parts.ToDictionary(part => part.To, part => part.Runs);
        var outOf = _parts.ToDictionary(part => part.From, part => part.Runs);
        foreach (int row in calls)
        {
            var arrives = into.GetValueOrDefault(row) ?? LinearExpr.Constant(_plan[row].Arrives ? 1 : 0);
            var departs = outOf.GetValueOrDefault(row) ?? LinearExpr.Constant(_plan[row].Departs ? 1 : 0);
            LinearExpr ends = LinearExpr.Sum(links[(row, true)]), starts = LinearExpr.Sum(links[(row, false)]);
            _model.Add(arrives - ends == departs - starts);
            _model.Add(ends <= arrives);
            _model.Add(ends + departs <= 1);
            if (_instance.Facts[row].MustUse)
                _model.Add(arrives + departs >= 1);
            if (!_instance.MayGoThrough(row))
                _model.Add(ends == arrives);
        }
    }

    private Draft Read(CpSolverResponse response)
    {
        var solution = response.Solution;
        var recast = new Recast(_instance, row => _plan[row]);
        foreach (var (from, to, runs) in _parts)
            recast.SetRunning(from, to, solution[runs.Index] == 1);
        var changed = _links.Where(link => solution[link.Chosen.Index] == 1 && recast[link.Row].Link != link.Link);
        foreach (var (row, arrives, link, _) in changed)
        {
            if (link.Kind == LinkKind.Turn)
                recast.Join(arrives ? row : link.Row, arrives ? link.Row : row);
            else
                recast.SetLink(row, link);
        }

        return recast.ApplyTo(_plan.Copy());
    }
}

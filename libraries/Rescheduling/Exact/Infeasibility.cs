using RailOps.Model;
using RailOps.Rescheduling.Exact.Areas;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact;

/// <summary>A valid plan, or the trains that are proved to admit none, or neither.</summary>
/// <param name="Trains">No plan exists even with all other trains off the railway. Empty unless that is proved.</param>
internal sealed record Diagnosis(Draft? Draft, IReadOnlyList<TrainIndex> Trains)
{
    public ExactStatus Status =>
        Draft is not null ? ExactStatus.Feasible : Trains.Count > 0 ? ExactStatus.Infeasible : ExactStatus.Unknown;
}

/// <summary>Settles whether a request has any plan, when the search has found none.</summary>
internal sealed class Infeasibility
{
    /// <summary>The share of what is left that one attempt at a proof may take.</summary>
    private const double AttemptShare = 0.25;

    /// <summary>
    /// Trains that are due at a station within this many seconds of each other count as meeting there.
    /// </summary>
    private const int Meeting = 900;

    private readonly Instance _instance;
    private readonly Allowance _allowance;
    private readonly CancellationToken _token;

    private Infeasibility(Instance instance, ExactBudget budget, CancellationToken token)
    {
        _instance = instance;
        _allowance = new Allowance(budget);
        _token = token;
    }

    private bool MustStop => _allowance.Left.IsSpent || _token.IsCancellationRequested;

    // The model runs no new path, so it would blame a train merely for having to take one.
    private bool CanProve => !_instance.Prepared.NewPaths
        .Any(path => _instance.Facts[_instance.Prepared.Timetable.FirstRow(path)].MustRun);

    /// <param name="suspects">
    /// The trains to look around first. Without any, those that the scenario or a pin disturbs.
    /// </param>
    public static Diagnosis Diagnose(
        Instance instance, IEnumerable<TrainIndex> suspects, ExactBudget budget, CancellationToken token) =>
            instance.Pins.Contradicted.Count > 0
                ? new(null, [.. instance.Pins.Contradicted])
                : new Infeasibility(instance, budget, token).Diagnose([.. suspects]);

    private Diagnosis Diagnose(SortedSet<TrainIndex> trains)
    {
        if (trains.Count == 0)
            trains.UnionWith(_instance.DisturbedTrains());

        if (WholeArea.Fits(_instance))
        {
            TrainIndex[] all = [.. TrainIndex.Range(0, _instance.Prepared.Railway.Trains.Count)];
            if (AreAtFault(trains))
                return Blame([.. trains]);
            var whole = Decide(Area.Whole(_instance, null), 1);
            return whole.Status == ExactStatus.Infeasible && CanProve && (whole.Proves || AreAtFault(all))
                ? Blame([.. all])
                : new(whole.Draft, []);
        }

        for (int tried = 0; trains.Count > tried && !MustStop
            && WholeArea.Fits(_instance, trains.SelectMany(_instance.Prepared.Timetable.CallsOf));)
        {
            if (AreAtFault(trains))
                return Blame([.. trains]);
            tried = trains.Count;
            trains.UnionWith([.. TrainsMeeting(trains).Take(tried + 1)]);
        }

        return new(Decide(Area.Whole(_instance, null), 1).Draft, []);
    }

    /// <summary>
    /// Drops trains, many at a time and then one by one, for as long as the rest still admit no plan.
    /// </summary>
    private Diagnosis Blame(List<TrainIndex> trains)
    {
        for (int chunk = trains.Count / 2; chunk > 0; chunk /= 2)
        {
            for (int first = 0; first < trains.Count && !MustStop;)
            {
                List<TrainIndex> rest = [.. trains.Take(first), .. trains.Skip(first + chunk)];
                if (rest.Count > 0 && AreAtFault(rest))
                    trains = rest;
                else
                    first += chunk;
            }
        }

        return new(null, trains);
    }

    private bool AreAtFault(IEnumerable<TrainIndex> trains) =>
        CanProve && Decide(WholeArea.Relaxed(_instance, trains), AttemptShare).Status == ExactStatus.Infeasible;

    private ExactResult Decide(Area area, double share)
    {
        var result = ExactSolver.Decide(
            _instance, new Draft(_instance.Prepared), area, _allowance.Left.Share(share), _token);
        _allowance.Work += result.Work;
        return result;
    }

    /// <summary>
    /// The trains that a pin ties to these, then those that meet them, soonest first: they have fewest ways out.
    /// </summary>
    private IEnumerable<TrainIndex> TrainsMeeting(SortedSet<TrainIndex> trains)
    {
        var railway = _instance.Prepared;
        HashSet<CallIndex> rows = [.. trains.SelectMany(_instance.Prepared.Timetable.CallsOf).Where(IsOpen)];
        var ordered = _instance.Pins.Orders.Where(order => rows.Contains(order.First) || rows.Contains(order.Second));
        var met = rows.SelectMany(RowsMeeting).Concat(Partners(row => railway.Timetabled[row].Link)).Where(IsOpen);
        return ordered.SelectMany(order => new[] { order.First, order.Second })
            .Concat(Partners(row => _instance.Facts[row].Required))
            .Concat(met.OrderBy(railway.PlannedTime))
            .Select(row => railway.Rows[row].Train).Distinct().Where(train => !trains.Contains(train));

        bool IsOpen(CallIndex row) => !_instance.Facts[row].DeparturePast;
        IEnumerable<CallIndex> Partners(Func<CallIndex, Link> linkOf) =>
            rows.Select(linkOf).Where(link => link.Kind == LinkKind.Turn).Select(link => link.Row);
        CallIndex[] RowsMeeting(CallIndex row)
        {
            var station = railway.Rows[row].Station;
            int time = railway.PlannedTime(row);
            return railway.RowsNear(station, time, Meeting).ToArray();
        }
    }
}

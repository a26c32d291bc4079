using Google.OrTools.LinearSolver;
using RailOps.Scheduling;
using static RailOps.Ras.Rows;

namespace RailOps.Ras;

/// <summary>
/// The third stage: exact times for the orders as they stand. Only a gap in the frequency can make a later time
/// cheaper, so a linear programme decides how long to hold each measured arrival. Then all else runs as near to its
/// timetable as that allows.
/// </summary>
internal sealed class Repairing
{
    private const int LongestHold = 900;

    /// <summary>The price of a second early or late. It is too little to outweigh anything that costs.</summary>
    private const double Unpunctual = 0.01;

    private readonly Incident _incident;
    private readonly Timeline _timeline;
    private readonly SlackFinder _leeway;
    private readonly int[] _latest, _measured, _late;

    public Repairing(Incident incident, Timeline timeline)
    {
        var rows = timeline.Rows;
        var graph = timeline.Graph;
        _incident = incident;
        _timeline = timeline;
        _leeway = new(graph, id =>
            id == Stay(Of(id)) && (rows.IsFirst(Of(id)) || rows.IsLast(Of(id)) || !timeline.Stops(Of(id))));
        _measured =
        [
            .. Enumerable.Range(0, rows.Count).Where(row => rows.IsMeasured(row) && timeline.Stops(row))
                .Select(Arrival),
        ];
        _late = [.. Enumerable.Range(0, rows.Count).Select(Arrival).Where(graph.IsCharged)];
        _latest = [.. Enumerable.Range(0, graph.EventCount).Select(Limit)];
        _leeway.PullBack(_latest);
    }

    public WorkingDay Run()
    {
        int[] times = [.. _leeway.Times];
        foreach (var (id, seconds) in Holds())
            times[id] += seconds;
        _leeway.PushOn(times);

        int[] limits = [.. times.Select((time, id) => Math.Max(time, Math.Min(_latest[id], Planned(id))))];
        Array.ForEach(_measured, id => limits[id] = times[id]);
        _leeway.PullBack(limits);
        return _timeline.Snapshot(limits);
    }

    private int Planned(int id) =>
        id == Arrival(Of(id)) ? _timeline.Rows.CallAt(Of(id)).Arrival : _timeline.Rows.CallAt(Of(id)).Departure;

    // A punctual trip stays so, and nothing slips into the time of an incident. An activity has the number of the event
    // that starts it.
    private int Limit(int id)
    {
        var point = _timeline.Graph.EventAt(id);
        var activity = _timeline.Graph.ActivityAt(id);
        int limit = point.Fixed ? point.Time : point.Time + LongestHold;
        if (point.TimeCost != 0 && !_timeline.Graph.IsCharged(id))
            limit = Math.Min(limit, Planned(id) + Terms.Late - 1);
        return activity.Restricted && !_timeline.IsSlow(id)
            ? _timeline.WindowsOf(id).Where(window => window.From > point.Time).Select(window => window.From - 1)
                .Append(limit).Min()
            : limit;
    }

    private List<(int Event, int Seconds)> Holds()
    {
        int[] times = _leeway.Times;
        using var model = Solver.CreateSolver("GLOP");
        var holds = _measured.Union(_late)
            .ToDictionary(id => id, id => model.MakeNumVar(0, _latest[id] - times[id], ""));
        bool[] marked = new bool[times.Length];
        foreach (var (id, hold) in holds)
        {
            marked[id] = true;
            model.Objective().SetCoefficient(hold, _timeline.Graph.IsCharged(id) ? Terms.SecondLate : Unpunctual);
            Pay(2 * Unpunctual, Planned(id) - times[id], hold, null);
        }

        foreach (var (id, hold) in holds)
        {
            foreach (var (other, slack) in _leeway.Reach(id, _latest[id] - times[id], marked))
                model.Add(holds[other] - hold >= -slack);
        }

        List<(int First, int Second, Constraint Excess)> gaps = [];
        foreach (var arrivals in _measured.OrderBy(id => times[id]).GroupBy(id => _timeline.Rows.CallAt(Of(id)).Node))
        {
            foreach (var (first, second) in arrivals.Zip(arrivals.Skip(1)))
            {
                model.Add(holds[second] - holds[first] >= times[first] - times[second]);
                gaps.Add((first, second, Pay(Terms.SecondOfGap, 0, holds[first], holds[second])));
            }
        }

        // The gap that is allowed depends on the time of day, so the second solution goes by the times of the first.
        var held = holds.ToDictionary(
            hold => hold.Key, hold => Math.Clamp(Planned(hold.Key), times[hold.Key], _latest[hold.Key]));
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (var (first, second, excess) in gaps)
                excess.SetLb(times[second] - times[first] - Terms.Gap(_incident.Frequency, held[first], held[second]));
            if (model.Solve() != Solver.ResultStatus.OPTIMAL)
                return [];
            held = holds.ToDictionary(
                hold => hold.Key, hold => times[hold.Key] + (int)Math.Round(hold.Value.SolutionValue()));
        }

        return [.. _measured.Select(id => (id, held[id] - times[id]))];

        // The price is paid for each second by which one hold, less the other, falls short of what is wanted.
        Constraint Pay(double price, int wanted, Variable hold, Variable? other)
        {
            var shortfall = model.MakeNumVar(0, double.PositiveInfinity, "");
            model.Objective().SetCoefficient(shortfall, price);
            return model.Add((other is null ? shortfall + hold : shortfall + hold - other) >= wanted);
        }
    }
}

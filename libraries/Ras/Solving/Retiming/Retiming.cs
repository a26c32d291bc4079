using RailOps.Scheduling;
using static RailOps.Ras.Rows;

namespace RailOps.Ras;

/// <summary>The second stage: settles the conflicts of a draft, and anneals its orders, tracks, stops and swaps.</summary>
internal sealed class Retiming
{
    private const long MostWorkToSettle = 200_000_000;

    /// <summary>For each square second of a wait.</summary>
    private const double Caution = 0.02;

    private readonly Timeline _timeline;
    private readonly RunExpress _express;
    private readonly List<(int Event, long Cost)> _grievances = [];

    public Retiming(Incident incident, Timeline timeline, Dice dice)
    {
        (_timeline, _express) = (timeline, new(timeline));
        var measured = Enumerable
            .Range(0, timeline.Rows.Count)
            .Where(timeline.Rows.IsMeasured)
            .GroupBy(row => timeline.Rows.CallAt(row).Node);
        Search = new(timeline.Graph, timeline, dice)
        {
            Caution = Caution,
            Cadences = [.. measured.Select(rows => CadenceOf(incident, [.. rows]))],
            Grievance = Grievance,
        };
        IMove reverse = new ReverseOrder(), swap = new SwapSets(timeline);
        Moves = new([reverse, reverse, reverse, new FreeChain(), new ChangeMode(), swap, swap, _express, _express, _express], [])
        {
            OnKept = Refer,
        };
    }

    public Search Search { get; }

    public MoveSet Moves { get; }

    /// <summary>False if it found no schedule without conflicts.</summary>
    /// <param name="expresses">The share of the trains that are to pass where an incident would keep them.</param>
    public bool Settle(Rule rule, double expresses, CancellationToken stop)
    {
        if (!_timeline.Load())
            return false;
        double owed = 0;
        foreach (int row in _express.Exposed.Where(row => _timeline.Stops(row) && _timeline.IsSlow(Stay(row))).ToList())
        {
            if ((owed += expresses) >= 1 && owed-- > 0 && !_express.Toggle(row, Search.Dice))
                return false;
        }

        if (!Search.Build(rule, 0, MostWorkToSettle, stop))
            return false;
        for (int id = 0; id < _timeline.Graph.EventCount; id++)
            _timeline.Graph.SetReference(id, _timeline.TimeOf(id));
        ListGrievances();
        return true;
    }

    // Some moves are repaired in the order that the schedule had before them.
    private void Refer()
    {
        var graph = _timeline.Graph;
        foreach (var step in graph.Trail)
        {
            if (step.Kind == StepKind.Time)
                graph.SetReference(step.Id, _timeline.TimeOf(step.Id));
        }

        ListGrievances();
    }

    // The third stage will hold a train to close a gap, for as long as it can still be punctual.
    private Cadence CadenceOf(Incident incident, int[] measured)
    {
        var rows = _timeline.Rows;
        int past = measured.Max(rows.Arrived) ?? 0;
        measured = Array.FindAll(measured, row => !(rows.Arrived(row) < past));
        return new(
            Array.ConvertAll(measured, Arrival),
            id => _timeline.Stops(Of(id)),
            (from, until) => Terms.Gap(incident.Frequency, from, until),
            Terms.SecondOfGap)
        {
            HeldUntil = Array.ConvertAll(measured, row => rows.Arrived(row) ?? LatestPunctual(row)),
        };

        int LatestPunctual(int row)
        {
            var trip = rows.Trips[rows.TripOf(row)];
            int rest = Terms.LeastTime(trip.Course, trip.Last - (rows.Last(rows.TripOf(row)) - row), trip.Last);
            return trip.Course.Calls[trip.Last].Arrival + Terms.Late - 1 - rest - (rows.IsLast(row) ? 0 : Terms.Dwell);
        }
    }

    private void ListGrievances()
    {
        _grievances.Clear();
        for (int trip = 0; trip < _timeline.Rows.Trips.Length; trip++)
        {
            int end = Arrival(_timeline.Rows.Last(trip));
            if (_timeline.Graph.IsCharged(end))
                _grievances.Add((end, _timeline.Graph.Tariffs[trip + 1].At(_timeline.TimeOf(end))));
        }

        foreach (var cadence in Search.Cadences)
        {
            foreach (var gap in cadence.Gaps)
                _grievances.Add((gap.Second, (long)Terms.SecondOfGap * gap.Excess));
        }
    }

    // Of two draws the dearer.
    private int Grievance()
    {
        if (_grievances is [])
            return -1;
        var (one, other) = (_grievances[Search.Dice.Next(_grievances.Count)], _grievances[Search.Dice.Next(_grievances.Count)]);
        return one.Cost > other.Cost ? one.Event : other.Event;
    }
}

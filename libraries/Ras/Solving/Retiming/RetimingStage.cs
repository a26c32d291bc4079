using RailOps.Scheduling;
using static RailOps.Ras.Rows;

namespace RailOps.Ras;

/// <summary>
/// The second stage: settles the conflicts of a draft, and anneals its orders, tracks, stops and swaps.
/// </summary>
internal sealed class RetimingStage
{
    private const long MostWorkToSettle = 200_000_000;

    /// <summary>The price of each square second of a wait.</summary>
    private const double Caution = 0.02;

    private readonly Timeline _timeline;
    private readonly RunExpress _express;
    private readonly List<(int Event, long Cost)> _costlyEvents = [];

    public RetimingStage(Incident incident, Timeline timeline, SeededRandom random)
    {
        _timeline = timeline;
        _express = new(timeline);
        var measured = Enumerable
            .Range(0, timeline.Rows.Count)
            .Where(timeline.Rows.IsMeasured)
            .GroupBy(row => timeline.Rows.CallAt(row).Node);
        Search = new(timeline.Graph, timeline, random)
        {
            Caution = Caution,
            GapPenalties = [.. measured.Select(rows => GapPenaltyOf(incident, [.. rows]))],
            PickCostlyEvent = PickCostlyEvent,
        };
        IMove reverse = new ReverseOrder();
        IMove swap = new SwapSets(timeline);
        Moves = new(
            [reverse, reverse, reverse, new FreeChain(), new ChangeMode(), swap, swap, _express, _express, _express],
            [])
        {
            OnKept = GuideBy,
        };
    }

    public Search Search { get; }

    public MoveSet Moves { get; }

    /// <summary>Resolves the conflicts. Returns false if it found no schedule without them.</summary>
    /// <param name="expresses">The share of the trains that are to pass where an incident would keep them.</param>
    public bool ResolveConflicts(Rule rule, double expresses, CancellationToken stop)
    {
        if (!_timeline.Load())
            return false;
        double owed = 0;
        foreach (int row in _express.Exposed.Where(row => _timeline.Stops(row) && _timeline.IsSlow(Stay(row))).ToList())
        {
            if ((owed += expresses) >= 1 && owed-- > 0 && !_express.Toggle(row, Search.Random))
                return false;
        }

        if (!Search.Build(rule, 0, MostWorkToSettle, stop))
            return false;
        for (int id = 0; id < _timeline.Graph.EventCount; id++)
            _timeline.Graph.SetGuideTime(id, _timeline.TimeOf(id));
        ListCostlyEvents();
        return true;
    }

    // Some moves are repaired in the order that the schedule had before them.
    private void GuideBy()
    {
        var graph = _timeline.Graph;
        foreach (var step in graph.Trail)
        {
            if (step.Kind == TrailEntryKind.Time)
                graph.SetGuideTime(step.Id, _timeline.TimeOf(step.Id));
        }

        ListCostlyEvents();
    }

    // The third stage will hold a train to close a gap, for as long as it can still be punctual.
    private MaxGapPenalty GapPenaltyOf(Incident incident, int[] measured)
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

    private void ListCostlyEvents()
    {
        _costlyEvents.Clear();
        for (int trip = 0; trip < _timeline.Rows.Trips.Length; trip++)
        {
            int end = Arrival(_timeline.Rows.Last(trip));
            if (_timeline.Graph.IsCharged(end))
                _costlyEvents.Add((end, _timeline.Graph.TimeCosts[trip + 1].At(_timeline.TimeOf(end))));
        }

        foreach (var penalty in Search.GapPenalties)
        {
            foreach (var gap in penalty.Gaps)
                _costlyEvents.Add((gap.Second, (long)Terms.SecondOfGap * gap.Excess));
        }
    }

    // Two events are drawn, and the dearer is taken.
    private int PickCostlyEvent()
    {
        if (_costlyEvents is [])
            return -1;
        var one = _costlyEvents[Search.Random.Next(_costlyEvents.Count)];
        var other = _costlyEvents[Search.Random.Next(_costlyEvents.Count)];
        return one.Cost > other.Cost ? one.Event : other.Event;
    }
}

using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>The price of stations that go without trains, and the move that has a passing train call at one.</summary>
internal sealed class UnservedStations(Instance instance, EventGraph graph, Layout layout) : IMove
{
    private readonly List<(StationIndex Station, int From, int Until)> _periods = [];
    private readonly SortedDictionary<StationIndex, List<int>> _lostStops = [];

    public long Price()
    {
        ListPeriods();
        return Prices.Of(
            instance.Policy.UnservedMinute * _periods.Sum(period => (long)period.Until - period.From) / 60);
    }

    /// <summary>
    /// Adds a stop in some period without trains, or takes one back at some station that has lost any.
    /// </summary>
    public bool Apply(Search search)
    {
        ListPeriods();
        if (_lostStops.Count == 0)
            return false;
        var random = search.Random;
        bool adds = _periods.Count > 0 && random.Next(4) > 0;
        var (station, from, until) = adds
            ? _periods[random.Next(_periods.Count)]
            : (_lostStops.Keys.ElementAt(random.Next(_lostStops.Count)), 0, int.MaxValue);
        var rows = Array.FindAll(instance.Prepared.RowsAt[station], row => MayChange(row)
            && Stays.AddsStop(graph.ActivityAt(Ids.Stay(row)).Mode) != adds && TimeOf(row) >= from
            && TimeOf(row) < until);
        if (rows.Length == 0)
            return false;
        var chosen = rows[random.Next(rows.Length)];
        return layout.Take(Ids.Stay(chosen), layout.Stays.WithStopToggled(chosen));
    }

    private bool MayChange(CallIndex row) => layout.Stays.LinkOf(row) == Link.Through
        && instance.Facts[row] is { MayAddStop: true, MustAddStop: false, ArrivalFixed: false }
        && TimeOf(row) >= instance.Notice.PlatformFrom;

    private int TimeOf(CallIndex row) => graph.EventAt(Events.Arrival(row)) is { Before: >= 0 } arrival
        ? arrival.Time
        : graph.EventAt(Events.Departure(row)).Time;

    private void ListPeriods()
    {
        _periods.Clear();
        _lostStops.Clear();
        foreach (var row in layout.Unusual.Members)
        {
            if (instance.Rows[row] is not { IsOptional: false, Call.Passes: false } || IsUsed(row) || HasStandIn(row))
                continue;
            _lostStops.TryAdd(instance.Rows[row].Station, []);
            _lostStops[instance.Rows[row].Station].Add(instance.Prepared.PlannedTime(row));
        }

        foreach (var (station, lost) in _lostStops)
        {
            var rows = instance.Prepared.RowsAt[station];
            List<int> made = [.. rows.Where(Serves).Select(TimeOf).Order()];
            graph.Work += rows.Length;
            int until = int.MinValue;
            foreach (int due in lost.Order().Where(due => due > until))
            {
                until = made.FirstOrDefault(time => time >= due, instance.ClosingTime(rows[0]));
                if (until - due >= UnservedPeriod.Shortest)
                    _periods.Add((station, due, until));
            }
        }
    }

    private bool IsUsed(CallIndex row) => layout.Stays.LinkOf(row).Kind != LinkKind.None;

    private bool HasStandIn(CallIndex row)
    {
        var timetable = instance.Prepared.Timetable;
        return timetable.DiversionsOf(instance.Rows[row].Train).SelectMany(timetable.CallsOf)
            .Any(end => timetable.Original(end) == row && IsUsed(end));
    }

    private bool Serves(CallIndex row)
    {
        var mode = graph.ActivityAt(Ids.Stay(row)).Mode;
        return IsUsed(row) && !instance.Rows[row].IsNewCall && !Stays.Skips(mode)
            && (!instance.Rows[row].Call.Passes || Stays.AddsStop(mode));
    }
}

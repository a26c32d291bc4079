using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reviewing.Past;

/// <summary>A train at the event of the period at which it was latest.</summary>
public sealed record LateTrain(TrainIndex Train, int Event, int Seconds);

/// <summary>How punctual the trains were in a period.</summary>
public sealed class Punctuality
{
    /// <summary>A train is late from so many seconds on.</summary>
    public const int Late = 300;

    private readonly SeenDay _day;

    public Punctuality(SeenDay day, TimeWindow period)
    {
        _day = day;
        var timetable = day.Railway.Timetable;
        var inPeriod = day.Trains.SelectMany(day.EventsOf).Where(id => period.Overlaps(day.TimeOf(id), day.TimeOf(id)))
            .ToLookup(id => day.Rows[Events.RowOf(id)].Train);
        TrainsSeen = inPeriod.Count;
        Unseen =
        [
            .. from train in day.Trains
               let start = day.Rows[timetable.FirstRow(train)].Departure
               where day.EventsOf(train).Count == 0 && !timetable.Trains[train].IsOptional
                   && period.Overlaps(start, day.Rows[timetable.LastRow(train)].Arrival)
               orderby start
               select train,
        ];
        Arrivals = [.. inPeriod.SelectMany(events => events).Where(day.IsArrivalAtStop)];
        LateTrains =
        [
            .. from events in inPeriod
               let worst = events.MaxBy(day.DelayOf)
               where day.DelayOf(worst) >= Late
               orderby day.DelayOf(worst) descending
               select new LateTrain(events.Key, worst, day.DelayOf(worst)),
        ];
    }

    public int TrainsSeen { get; }

    /// <summary>The trains that were to run in the period, and were not seen all day.</summary>
    public IReadOnlyList<TrainIndex> Unseen { get; }

    /// <summary>The seen arrivals at stops.</summary>
    public IReadOnlyList<int> Arrivals { get; }

    /// <summary>The share of those that were not late, or null if there were none.</summary>
    public double? OnTime => Arrivals.Count == 0 ? null : Arrivals.Average(id => _day.DelayOf(id) < Late ? 1.0 : 0);

    /// <summary>The latest first.</summary>
    public IReadOnlyList<LateTrain> LateTrains { get; }

    /// <summary>The seconds by which each train that was still to be seen was late at a moment.</summary>
    public IEnumerable<int> DelaysAt(int time) =>
        from train in _day.Trains
        let events = _day.EventsOf(train)
        where events.Count > 0 && _day.TimeOf(events[^1]) > time
        let next = events.First(id => _day.TimeOf(id) > time)
        let last = events.LastOrDefault(id => id < next, -1)
        select Math.Max(last < 0 ? 0 : _day.DelayOf(last), time - _day.Rows.Planned(next));
}

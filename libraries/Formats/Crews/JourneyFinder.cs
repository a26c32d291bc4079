using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Finds the train and the calls that a row of a duty means, by its stations and its times.</summary>
internal sealed class JourneyFinder(Railway railway)
{
    private const int Day = 24 * 3600;

    // A row tells when the person works, which may begin before the train is there and end after it has gone.
    private const int MostOutside = 20 * 60, MostInside = 5 * 60;

    private readonly TimetableRow[] _rows = railway.Timetable.Rows;

    /// <summary>Of the times that a clock shows as this one, the one that is nearest to the other.</summary>
    public static int Near(int time, int other) => time + (Day * (int)Math.Round((other - time) / (double)Day));

    /// <summary>
    /// An end such as 2:00 after a start at 22:00 is on the next day. One that would be over 16 hours on is a slip, and
    /// stays before its start.
    /// </summary>
    public static int EndAfter(int start, int end) =>
        end < start && start < Day && end + Day - start <= 16 * 3600 ? end + Day : end;

    /// <param name="trains">The ids of the trains that the row's text may name. There is at least one.</param>
    /// <param name="row">Without a station it starts or ends where the train does.</param>
    /// <exception cref="ModelException">None of the trains fits, or several do. It has no place.</exception>
    public DutyRow Fit(DutyRow row, IReadOnlyList<string> trains)
    {
        var journeys = trains.SelectMany(train => JourneysOf(train, row)).ToList();
        if (journeys is [])
            throw new ModelException("", WhyNone(trains[0], row));

        var ranked = journeys.OrderBy(Distance).ToList();
        var fitting = ranked.FindAll(journey => IsInTime(journey, row));
        if (fitting is not [var best, ..])
            throw new ModelException("", $"its times do not fit the timetable, in which {Describe(ranked[0])}");
        if (fitting.Find(other => Distance(other) == Distance(best) && !IsOneTrain(best, other)) is { } rival)
        {
            throw new ModelException(
                "", $"give the train's id or the times, as {Describe(best)}, and {Describe(rival)}");
        }

        // Where a train is a bus for a part of its trip, the row is far longer than the journey.
        return row with
        {
            Journey = best,
            From = _rows[best.First].Call.Station,
            To = _rows[best.Last].Call.Station,
            Start = Math.Min(Near(row.Start ?? best.Leaves, best.Leaves), best.Leaves),
            End = Math.Max(Near(row.End ?? best.Arrives, best.Arrives), best.Arrives),
        };

        // A day may have two trains at the same time on the clock, and then the one that is written so is meant.
        (int OnClock, int AsWritten) Distance(TrainJourney journey) => (
            OnClock(row.Start, journey.Leaves) + OnClock(row.End, journey.Arrives),
            Math.Abs(journey.Leaves - row.Start ?? 0) + Math.Abs(journey.Arrives - row.End ?? 0));

        static int OnClock(int? written, int timetabled) =>
            Math.Abs(Near(written ?? timetabled, timetabled) - timetabled);
    }

    // Without a time of arrival, a journey ends when the train first comes to its last station.
    private IEnumerable<TrainJourney> JourneysOf(string train, DutyRow row)
    {
        var calls = railway.Timetable.CallsOf(railway.Timetable.Find(train, "")).ToList();
        return
            from first in calls.SkipLast(1)
            where row.From is null ? _rows[first].IsFirst : _rows[first].Call.Station == row.From
            let ends = calls.Where(last =>
                last > first && (row.To is null ? _rows[last].IsLast : _rows[last].Call.Station == row.To))
            from last in row.End is null ? ends.Take(1) : ends
            select new TrainJourney(first, last, _rows[first].Departure, _rows[last].Arrival);
    }

    private bool IsInTime(TrainJourney journey, DutyRow row)
    {
        int comes = _rows[journey.First].IsFirst ? journey.Leaves : _rows[journey.First].Arrival;
        int goesOn = _rows[journey.Last].IsLast ? journey.Arrives : _rows[journey.Last].Departure;
        int start = Near(row.Start ?? journey.Leaves, journey.Leaves);
        int end = Near(row.End ?? journey.Arrives, journey.Arrives);
        return (row.From is null || start >= comes - MostOutside) && start <= journey.Leaves + MostInside
            && (row.To is null || end <= goesOn + MostOutside) && end >= journey.Arrives - MostInside;
    }

    private bool IsOneTrain(TrainJourney one, TrainJourney other) => one == other
        || (railway.Timetable.Formations.AreCoupled(one.First, other.First)
            && railway.Timetable.Formations.AreCoupled(one.Last.Previous, other.Last.Previous));

    private string Describe(TrainJourney journey) =>
        $"train {railway.NameOfTrain(_rows[journey.First].Train)} leaves {StationAt(journey.First)}"
            + $" at {new ServiceTime(journey.Leaves)} and comes to {StationAt(journey.Last)}"
            + $" at {new ServiceTime(journey.Arrives)}";

    private string StationAt(CallIndex call) => railway.Stations[_rows[call].Station].Name;

    private string WhyNone(string train, DutyRow row)
    {
        var calls = railway.FindTrain(train)!.Calls;
        string first = railway.NameOf(calls[0].Station);
        string last = railway.NameOf(calls[^1].Station);
        return $"train {railway.NameOfTrain(train)} does not run from {railway.NameOf(row.From ?? calls[0].Station)}"
            + $" to {railway.NameOf(row.To ?? calls[^1].Station)}; it runs from {first} to {last}";
    }
}

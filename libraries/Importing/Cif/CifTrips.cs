using RailOps.Formats;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Cif;

/// <summary>
/// Makes the trips of a service day. CIF ends a portion where it joins its train and starts one where it divides, but a
/// railway follows each unit all the way. So a portion gets the calls that it makes as a part of the other train.
/// </summary>
internal sealed class CifTrips(CifReader file, CifNetwork network, TimeZoneInfo zone, Warnings warnings)
{
    private readonly HashSet<Association> _unfit = [];

    /// <summary>A schedule by itself, at the times that the file gives it.</summary>
    public Trip Alone(Schedule schedule) => TripOf(schedule, schedule.Uid, TimesOf(schedule, shift: 0));

    public TimetableDay On(DateOnly date)
    {
        var workings = new Workings(file, date, Warn);
        var groups = workings.Dated(date).Concat(workings.Dated(date.AddDays(1))).Select(working => working.Group);
        OrderedDictionary<Working, Trip> trips = [];
        HashSet<string> ids = [];
        foreach (var group in groups.Distinct().Where(group => ServiceDayOf(group) == date))
        {
            var calls = new GroupCalls(group.ToDictionary(
                working => working, working => TimesOf(working.Schedule, Shift(working, date))));
            foreach (var working in group)
            {
                // Tomorrow's run of a schedule can belong to today, beside today's own.
                string uid = working.Schedule.Uid;
                string id = ids.Add(uid) ? uid : $"{uid}_{working.Date:yyyyMMdd}";
                trips[working] = TripOf(working.Schedule, id, calls.Whole(working));
            }

            group.ForEach(working => trips[working].Couplings.AddRange(calls.Couplings(working, trips)));
        }

        var offTheRails = file.Schedules.InForce(date).Where(schedule =>
            schedule.Category == Schedule.OffTheRails && schedule.Validity.Planning != Planning.Cancellation);
        return new TimetableDay(date, [.. trips.Values])
        {
            Links = [.. workings.NextWorkings.SelectMany(pair => Links(pair.From, pair.To, trips))],
            OtherTrips = [.. offTheRails.Select(schedule => schedule.Uid)],
        };
    }

    private static Trip TripOf(Schedule schedule, string id, IEnumerable<StopTime> times)
    {
        var ends = ((Location[])[schedule.Points[0].Location, schedule.Points[^1].Location])
            .Select(end => end.Crs == "" ? end.Tiploc : end.Crs).Order(StringComparer.Ordinal);
        string line = $"{schedule.Operator} {string.Join('-', ends)}".Trim();
        string mode = schedule.Category == Schedule.Metro ? Schedule.Metro : Schedule.Passenger;
        var trip = new Trip(id, new Route(line, line, schedule.Operator, mode), "", schedule.Headcode, "", null)
        {
            Stock = schedule.Stock == "" ? null : schedule.Stock,
            Category = schedule.Category,
        };
        trip.Times.AddRange(times.Select((time, index) => time with { Sequence = index + 1 }));
        return trip;
    }

    // All the units that arrive as one train leave as the next, each as one of its portions if it has enough of them.
    private static IEnumerable<TripLink> Links(Working from, Working to, OrderedDictionary<Working, Trip> trips)
    {
        if (from.Joins is not null || to.DividesFrom is not null || !trips.ContainsKey(from) || !trips.ContainsKey(to))
            return [];
        var arriving = WithPortions(from, portion => portion.Joins).ToList();
        var leaving = WithPortions(to, portion => portion.DividesFrom).ToList();
        return Enumerable.Range(0, Math.Max(arriving.Count, leaving.Count)).Select(unit => new TripLink(
            trips[arriving.ElementAtOrDefault(unit) ?? from], trips[leaving.ElementAtOrDefault(unit) ?? to],
            CanBeFollowed: true));
    }

    private static IEnumerable<Working> WithPortions(Working train, Func<Working, Meeting?> meeting) =>
        train.Group.Where(portion => meeting(portion)?.Main == train)
            .SelectMany(portion => WithPortions(portion, meeting)).Prepend(train);

    private void Warn(Association association)
    {
        if (_unfit.Add(association))
        {
            warnings.Add(
                file.Name, association.Line, "an association is left out, as its trains do not meet as it says",
                $"{association.Main} with {association.Other}");
        }
    }

    private DateTimeOffset InstantOf(DateTime clock) => zone.WhenShowing(clock, near: DateTimeOffset.MinValue);

    // Trains that are coupled anywhere must be planned together, so all belong to the day on which the first starts.
    // When the clocks go back, a service day begins at one in the morning.
    private DateOnly ServiceDayOf(List<Working> group)
    {
        var first = group.MinBy(working => working.Leaves)!;
        var begun = zone.DateAt(InstantOf(first.Leaves));
        return begun < first.Date ? begun : first.Date;
    }

    // A train that is out when the clocks change keeps its running times, so only the start of its group is converted.
    private int Shift(Working working, DateOnly serviceDay)
    {
        var start = working.Group.Min(member => member.Leaves);
        return (int)(InstantOf(start) - zone.StartOf(serviceDay) + (working.WallClock(0) - start)).TotalSeconds;
    }

    private List<StopTime> TimesOf(Schedule schedule, int shift)
    {
        bool hasPassengers = schedule.Category is Schedule.Passenger or Schedule.Metro;
        return [.. schedule.Points.Select(TimeOf)];

        StopTime TimeOf(TimingPoint point, int index)
        {
            bool isEnd = index == 0 || index == schedule.Points.Length - 1;
            bool stops = isEnd || (hasPassengers && point.Passage.IsPublic);
            var stop = network.StopOf(point.Location);
            return new(stop, 0, point.Arrival + shift, point.Departure + shift, !stops, schedule.Line)
            {
                Track = point.Passage.Platform,
            };
        }
    }
}

using RailOps.Formats;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Gtfs;

/// <summary>
/// Reads the trips that the filter lets through. One whose stop times make no sense is left out, with a warning.
/// </summary>
public sealed class Trips
{
    private const int MostStopTimes = 20_000_000, ShortestHeadway = 30, Day = 24 * 3600;

    private readonly Dictionary<string, Trip> _chosen = [];
    private readonly HashSet<string> _others = [];
    private readonly HashSet<string> _ofOtherModes = [];
    private readonly Warnings _warnings, _notUsed;

    public Trips(
        GtfsFiles files, GtfsRoutes routes, ServiceCalendar calendar, Stops stops, Warnings warnings, Warnings notUsed)
    {
        _warnings = warnings;
        _notUsed = notUsed;
        ReadTrips(files, routes, calendar);
        string file = ReadStopTimes(files, stops);
        ReadFrequencies(files);
        List<Trip> trains = [.. _chosen.Values.Where(trip => routes.TakesBuses || KeepRailPart(trip, file))];
        var calledAt = trains.SelectMany(trip => trip.Times).Select(time => time.Stop).Distinct().ToList();
        calledAt.ForEach(stop => stop.IsUsed = true);
        stops.Group(calledAt, withIdle: routes.Others.Count == 0);
        All = trains.FindAll(trip => Straighten(trip, file));
    }

    public List<Trip> All { get; }

    /// <summary>
    /// The ids of the trips on chosen routes that are left out for a mode of their own, which is mostly that of a bus.
    /// </summary>
    public IReadOnlyCollection<string> OfOtherModes => _ofOtherModes;

    /// <summary>Whether the feed has this trip, and the filter does not let it through.</summary>
    public bool IsLeftOut(string id) => _others.Contains(id);

    private void ReadTrips(GtfsFiles files, GtfsRoutes routes, ServiceCalendar calendar)
    {
        using var table = files.Require("trips", "trip_id", "route_id", "service_id");
        var id = table.Column("trip_id");
        var routeId = table.Column("route_id");
        var service = table.Column("service_id");
        var name = table.Column("trip_short_name");
        var block = table.Column("block_id");
        var direction = table.Column("direction_id");
        var shape = table.Column("shape_id");
        var headsign = table.Column("trip_headsign");
        var tripType = table.Column("trip_route_type");
        var routeType = table.Column("route_type");
        while (table.Next())
        {
            if (_chosen.ContainsKey(table[id]) || _others.Contains(table[id]))
            {
                _warnings.Add(table, "a trip_id is repeated, and its first row stands", table[id]);
            }
            else if (routes.Find(table[routeId], OwnType()) is { } route)
            {
                _chosen.Add(
                    table.Text(id),
                    new Trip(table[id], route, table.Text(service), table[name], table[block], Direction())
                    {
                        Shape = table.AsWritten(shape),
                    });
                if (!calendar.Services.Contains(table[service]))
                    _warnings.Add(table, "a trip never runs, as no calendar has its service_id", table[id]);
            }
            else
            {
                _others.Add(table[id]);
                if (routes.Chosen.ContainsKey(table[routeId]))
                    _ofOtherModes.Add(table[id]);
                else if (!routes.Others.ContainsKey(table[routeId]))
                    _warnings.Add(table, "a trip is left out, as routes.txt lacks its route", table[id]);
            }
        }

        // Neither column of types is part of GTFS.
        int? OwnType()
        {
            if ((table.WholeNumber(tripType) ?? table.WholeNumber(routeType)) is { } given)
                return given;
            bool isOnRails = routes.Chosen.GetValueOrDefault(table[routeId]) is { IsBus: false };
            bool isCalledBus = BusMarks.IsInCode(table[name]) || BusMarks.IsInText(table.AsWritten(headsign));
            return isOnRails && isCalledBus ? BusMarks.RouteType : null;
        }

        int? Direction()
        {
            if (table[direction] == "")
                return null;
            if (Table.NumberIn(table[direction]) is (0 or 1) and var number)
                return (int)number;
            _notUsed.Add(table, "a direction_id that is neither 0 nor 1", table[direction]);
            return null;
        }
    }

    private string ReadStopTimes(GtfsFiles files, Stops stops)
    {
        using var table =
            files.Require("stop_times", "trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time");
        var row = new StopTimeRow(table);
        for (int kept = 0; table.Next();)
        {
            if (!_chosen.TryGetValue(row.Trip, out var trip))
            {
                if (_others.Add(row.Trip))
                    _warnings.Add(table, "stop times are left out, as trips.txt lacks their trip", row.Trip);
                else if (_ofOtherModes.Contains(row.Trip))
                    stops.Find(row.Stop)?.IsUsedByOthers = true;
            }
            else if (row.IsOnDemand)
            {
                _warnings.Add(table, "a stop time is left out, as it is of service on demand", trip.Id);
            }
            else if (stops.Find(row.Stop) is { CanBeServed: true } stop)
            {
                if (++kept > MostStopTimes)
                    throw table.Error($"over {MostStopTimes:#,0} stop times are of the chosen routes");
                trip.Times.Add(row.At(stop));
                if (row.HasUnknownBoarding)
                {
                    _notUsed.Add(
                        table, "a pickup_type or drop_off_type that GTFS does not define; the train is taken to stop");
                }
            }
            else
            {
                string cause = stops.Find(row.Stop) is null
                    ? "stops.txt lacks one of its stops"
                    : "it calls at an entrance or a node";
                _warnings.Add(table, $"a trip is left out, as {cause}", $"{trip.Id} at {row.Stop}");
                _chosen.Remove(trip.Id);
                _others.Add(trip.Id);
            }
        }

        return table.Name;
    }

    // A trip that is a bus for some of its calls keeps its longest unbroken run of the others. The result is false if
    // that run is no journey.
    private bool KeepRailPart(Trip trip, string file)
    {
        if (!trip.Times.Exists(time => time.IsByBus))
            return true;
        List<List<StopTime>> parts = [[]];
        foreach (var time in trip.Times.OrderBy(time => time.Sequence))
        {
            time.Stop.IsUsedByOthers = true;
            if (time.IsByBus)
                parts.Add([]);
            else
                parts[^1].Add(time);
        }

        var longest = parts.MaxBy(part => part.Count)!;
        if (longest.Count < 2)
        {
            _ofOtherModes.Add(trip.Id);
            return false;
        }

        _warnings.Add(
            file, longest[0].Line, "a trip is partly by bus, and only its longest part by rail is kept", trip.Id);
        trip.Times.Clear();
        trip.Times.AddRange(longest);
        return true;
    }

    private void ReadFrequencies(GtfsFiles files)
    {
        using var table = files.Open("frequencies", "trip_id", "start_time", "end_time", "headway_secs");
        while (table?.Next() == true)
        {
            string id = table[table.Column("trip_id")];
            var from = Time("start_time");
            var until = Time("end_time");
            var seconds = table.WholeNumber(table.Column("headway_secs"));
            if (!_chosen.TryGetValue(id, out var trip))
            {
                if (_others.Add(id))
                    _warnings.Add(table, "a frequency is left out, as trips.txt lacks its trip", id);
            }
            else if (seconds >= ShortestHeadway || from == until)
            {
                // A period without length is how some feeds write a single run.
                until = until < from ? until + Day : Math.Max(until, from + 1);
                if (trip.Frequencies.Exists(other => other.From < until && from < other.Until))
                    _warnings.Add(table, "a trip's periods overlap, and it runs at the times of each", id);
                if (table.WholeNumber(table.Column("exact_times")) != 1)
                {
                    _notUsed.Add(
                        table, "a frequency without exact times, whose runs are planned as if they had them", id);
                }

                trip.Frequencies.Add((from, until, Math.Max(1, seconds ?? 0)));
            }
            else
            {
                _warnings.Add(table, $"a trip is left out, as its headway_secs is under {ShortestHeadway} seconds", id);
                _chosen.Remove(id);
                _others.Add(id);
            }
        }

        int Time(string name) =>
            table.Column(name) is var column && table.Time(column) is >= 0 and int time
                ? time
                : throw table.Expected(column, "a time");
    }

    private static StopTime Joined(StopTime first, StopTime second)
    {
        var timed = first.Arrival == StopTime.NoTime
            ? second
            : first with { Departure = Math.Max(first.Departure, second.Departure) };
        return timed with { Passes = first.Passes && second.Passes };
    }

    // This puts the stop times in order, joins those at one station, and carries a clock that starts again at midnight
    // past 24:00.
    private bool Straighten(Trip trip, string file)
    {
        var given = trip.Times.OrderBy(time => time.Sequence).ToList();
        int latest = 0;
        int days = 0;
        trip.Times.Clear();
        foreach (var (index, read) in given.Index())
        {
            if (index > 0 && read.Sequence == given[index - 1].Sequence)
                return LeaveOut(read.Line, "it repeats a stop_sequence");
            int arrival = Forward(index == 0 ? read.Departure : read.Arrival);
            int departure = Forward(index == given.Count - 1 ? read.Arrival : read.Departure);
            if (arrival == int.MinValue || departure == int.MinValue)
                return LeaveOut(read.Line, "its times run backwards");
            var time = read with { Arrival = arrival, Departure = departure };
            if (trip.Times is [.., var last] && last.Stop.Station == time.Stop.Station)
                trip.Times[^1] = Joined(last, time);
            else
                trip.Times.Add(time);
        }

        if (trip.Times is not [{ Departure: not StopTime.NoTime }, .., { Arrival: not StopTime.NoTime }])
        {
            return LeaveOut(
                given.FirstOrDefault().Line,
                trip.Times.Count < 2 ? "it has fewer than two stations" : "its first or last time is blank");
        }

        if (latest > Limits.Duration * 10)
            return LeaveOut(given[^1].Line, "it ends weeks after its service day");
        if (days > 0)
        {
            _warnings.Add(
                file, given[0].Line, "a trip's clock starts again at midnight, and is read as going on past 24:00",
                trip.Id);
        }

        return true;

        int Forward(int time)
        {
            if (time == StopTime.NoTime)
                return time;
            days += latest - (time + (days * Day)) > Day * 3 / 4 ? 1 : 0;

            // A zero that stands for a blank looks like midnight, until the time after it is most of a day later.
            int moved = time + (days * Day);
            return moved >= latest && (days == 0 || moved - latest < Day / 2) ? latest = moved : int.MinValue;
        }

        bool LeaveOut(int line, string cause)
        {
            _warnings.Add(file, line, $"a trip is left out, as {cause}", trip.Id);
            return false;
        }
    }
}

using RailOps.Model;
using RailOps.Passengers;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>The stations that a plan leaves without trains, and the buses that this calls for.</summary>
public sealed class LostService
{
    private readonly Day _day;

    private LostService(Day day, int since, IReadOnlyList<BusRoute>? buses)
    {
        _day = day;
        Stations =
        [
            .. UnservedPeriod.AllOf(day).Where(period => period.Until > since)
                .OrderByDescending(period => period.Seconds),
        ];
        Buses = [.. (buses ?? Passengers.Buses.CalledFor(day)).Where(route => route.Until > since)];
    }

    /// <summary>The longest first. A station may be there more than once.</summary>
    public IReadOnlyList<UnservedPeriod> Stations { get; }

    /// <summary>The first to start first.</summary>
    public IReadOnlyList<BusRoute> Buses { get; }

    /// <param name="buses">The plan's buses, if they have been given the seats for a known demand.</param>
    public static LostService OfWholeDay(Day day, IReadOnlyList<BusRoute>? buses = null) =>
        new(day, int.MinValue, buses);

    /// <summary>Finds only what is going on or still to come.</summary>
    public static LostService FromNow(Day day, IReadOnlyList<BusRoute>? buses = null) =>
        new(day, day.Conditions.Now, buses);

    /// <summary>Such as "every 15 min", or "2 together every 5 min".</summary>
    public static string FrequencyOf(BusRoute route) =>
        $"{(route.PerDeparture > 1 ? $"{Number(route.PerDeparture)} together " : "")}every {Duration(route.Headway)}";

    /// <summary>Such as "Birch has no train from 08:04 to 09:34 (90 min), and loses 6 stops".</summary>
    public string Describe(UnservedPeriod period) =>
        $"{NameOf(period.Station)} has no train from {_day.Clock.Minute(period.From)}"
            + $" to {_day.Clock.Minute(period.Until)} ({Duration(period.Seconds)}),"
            + $" and loses {Count(period.LostStops.Count, "stop")}";

    /// <summary>
    /// Such as "Ash – Cedar, calling at Birch: every 15 min from 08:30 to 09:30, 40 min a trip, 6 buses".
    /// </summary>
    public string Describe(BusRoute route)
    {
        string calls = route.Stops.Count > 2 ? $", calling at {CallsOf(route)}" : "";
        string load = route.PeakLoad is { } peak ? $", for up to {Count(peak, "passenger")} an hour each way" : "";
        return $"{EndsOf(route)}{calls}: {FrequencyOf(route)} from {_day.Clock.Minute(route.From)} to"
            + $" {_day.Clock.Minute(route.Until)}, {Duration(route.Trip)} a trip, {Number(route.Vehicles)} buses{load}";
    }

    public string EndsOf(BusRoute route) => $"{NameOf(route.Stops[0])} – {NameOf(route.Stops[^1])}";

    /// <summary>The names of the stops between its ends.</summary>
    public string CallsOf(BusRoute route) => List([.. route.Stops.Skip(1).SkipLast(1).Select(NameOf)]);

    private string NameOf(StationIndex station) => _day.Railway.Stations[station].Name;
}

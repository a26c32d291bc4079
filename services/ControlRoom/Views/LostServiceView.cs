using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <param name="From">When it loses its first stop.</param>
/// <param name="Until">When a train next stops there.</param>
internal sealed record UnservedView(
    string Station, DateTimeOffset From, DateTimeOffset Until, int LostStops, string Text);

/// <param name="Stops">From one end to the other. The buses run both ways.</param>
/// <param name="HeadwaySeconds">From one bus to the next in the same direction.</param>
/// <param name="Vehicles">How many buses it takes.</param>
/// <param name="PerDeparture">How many of them leave together.</param>
/// <param name="PeakLoad">The most passengers an hour in one direction. It is null without a table of demand.</param>
internal sealed record BusView(
    string[] Stops, DateTimeOffset From, DateTimeOffset Until, int HeadwaySeconds, int TripSeconds, int Vehicles,
    int PerDeparture, int? PeakLoad, string Text);

/// <summary>The stations that are without trains or are still to be, and the buses that this calls for.</summary>
/// <param name="Stations">The longest first.</param>
internal sealed record LostServiceView(UnservedView[] Stations, BusView[] Buses)
{
    public static LostServiceView Of(Scene scene)
    {
        var lost = LostService.FromNow(scene.Day, scene.Buses);
        var ids = scene.Railway.Stations;
        var stations = lost.Stations.Select(period => new UnservedView(
            ids[period.Station].Id, scene.At(period.From), scene.At(period.Until), period.LostStops.Count,
            lost.Describe(period)));
        var buses = lost.Buses.Select(route => new BusView(
            [.. route.Stops.Select(stop => ids[stop].Id)], scene.At(route.From), scene.At(route.Until), route.Headway,
            route.Trip, route.Vehicles, route.PerDeparture, route.PeakLoad, lost.Describe(route)));
        return new([.. stations], [.. buses]);
    }
}

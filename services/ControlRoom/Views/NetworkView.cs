using RailOps.Charts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting.Figures;
using RailOps.Rescheduling.Zones;

namespace RailOps.ControlRoom.Views;

/// <param name="X">To the east, and <paramref name="Y"/> to the south, in one unit.</param>
/// <param name="Calls">In a day.</param>
/// <param name="Detailed">It has blocking times to show.</param>
internal sealed record StationPoint(
    string Id, string Name, string Area, double X, double Y, int Calls, string[] Platforms, bool Detailed);

/// <param name="From">A place in the list of stations, as is <paramref name="To"/>.</param>
internal sealed record SectionLine(int From, int To, int Tracks);

/// <param name="Id">Changes with the timetable.</param>
internal sealed record NetworkView(
    string Id, string Name, string TimeZone, StationPoint[] Stations, SectionLine[] Sections)
{
    public static NetworkView Of(LoadedTimetable timetable, int zones)
    {
        var railway = timetable.Railway;
        var network = timetable.Railway.Network;
        SectionLine[] sections =
            [
                .. railway.Sections.Select(one =>
                    new SectionLine(network.Find(one.From, ""), network.Find(one.To, ""), one.Tracks)),
            ];
        var points = MapLayout.Of(
            [.. railway.Stations.Select(station => new MapStation(station.Name, station.Latitude, station.Longitude))],
            [.. sections.Select(section => new MapLink(section.From, section.To))]);
        int[] calls = new int[railway.Stations.Count];
        foreach (var row in railway.Timetable.Rows)
            calls[row.Station] += row.Call.Passes ? 0 : 1;
        string[] areas = AreasOf(railway, calls, zones);
        var stations = railway.Stations.Select((station, s) => new StationPoint(
            station.Id, station.Name, areas[s], points[s].X, points[s].Y, calls[s],
            [.. station.Platforms.Select(platform => platform.Id)],
            BlockingFigures.Covers(railway, new StationIndex(s))));
        string zone = TimeZoneInfo.TryConvertWindowsIdToIanaId(timetable.Zone.Id, out string? iana)
            ? iana
            : timetable.Zone.Id;
        return new(timetable.Id, railway.Name, zone, [.. stations], sections);
    }

    // A railway that names no areas is split as for an undisturbed day, and each part is called after its busiest
    // station.
    private static string[] AreasOf(Railway railway, int[] calls, int zones)
    {
        if (railway.Stations.Any(station => station.Area is not null))
            return [.. railway.Stations.Select(station => station.Area ?? "Other stations")];
        int[] zoneOf = Zoning.Split(railway, [], zones);
        var busiest =
            StationIndex.Range(0, calls.Length).GroupBy(s => zoneOf[s])
                .ToDictionary(zone => zone.Key, zone => zone.MaxBy(s => calls[s]));
        return Array.ConvertAll(zoneOf, zone => $"Around {railway.Stations[busiest[zone]].Name}");
    }
}

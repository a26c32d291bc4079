using RailOps.Charts;
using RailOps.Model;

namespace RailOps.Reporting.Figures;

/// <summary>Puts the disruptions, and what the plan does about them, on the network.</summary>
internal static class MapFigure
{
    public static NetworkMap Of(Briefing briefing)
    {
        var day = briefing.Day;
        var network = briefing.Railway.Network;
        MapStation[] stations =
            [.. network.Stations.Select(station => new MapStation(station.Name, station.Latitude, station.Longitude))];
        MapLink[] links =
            [
                .. network.Sections.Select(section =>
                    new MapLink(network.Find(section.From, "from"), network.Find(section.To, "to"))),
            ];
        foreach (var row in day.ListedRows())
        {
            ref var station = ref stations[day.Rows[row].Station];
            if (day.ArrivalDelay(row) > 0)
                station = station with { Delay = station.Delay + day.ArrivalDelay(row) };
            if (day.AddedStops.Contains(row))
                station = station with { AddedStops = station.AddedStops + 1 };
            if (day.IsCancelled(row))
                Worsen(ref links[day.Rows[row].Section], LinkState.Thinned);
            if (day.Leaves(row))
                Count(ref links[day.Rows[row].Section], day, row);
        }

        foreach (var period in briefing.LostService.Stations)
        {
            ref var station = ref stations[period.Station];
            station = station with { Unserved = station.Unserved + period.Seconds };
        }

        foreach (var s in day.UnplannedTurns().Select(link => day.Rows[link.ArrivalRow].Station))
            stations[s] = stations[s] with { Turns = stations[s].Turns + 1 };
        foreach (var place in briefing.Places)
        {
            if (place.IsStation)
            {
                stations[place.Stations[0]] =
                    stations[place.Stations[0]] with { Closed = place.Closed || stations[place.Stations[0]].Closed };
                continue;
            }

            foreach (var section in place.Sections)
                Worsen(ref links[section], place.Closed ? LinkState.Closed : LinkState.Restricted);
        }

        return new($"Map of {day.Railway.Name}", stations, links);
    }

    private static void Count(ref MapLink link, Day day, CallIndex leg)
    {
        if (day.Rows[leg].IsDiversion)
            link = link with { Diverted = link.Diverted + 1 };
        else if (day.Rows[leg].IsEmptyRun)
            link = link with { EmptyRuns = link.EmptyRuns + 1 };
        else if (day.CoupledTo(leg).Any())
            link = link with { Coupled = link.Coupled + 1 };
    }

    private static void Worsen(ref MapLink link, LinkState state)
    {
        if (state > link.State)
            link = link with { State = state };
    }
}

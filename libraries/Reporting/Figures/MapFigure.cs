using RailOps.Charts;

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
            if (day.IsCancelled(row))
                Worsen(ref links[day.Rows[row].Section], LinkState.Thinned);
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

    private static void Worsen(ref MapLink link, LinkState state)
    {
        if (state > link.State)
            link = link with { State = state };
    }
}

using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

internal enum WayKind
{
    Diversion,
    EmptyRun,
}

/// <summary>A way that is in no timetable, with the trains that are on it or are still to take it.</summary>
internal sealed record WayView(WayKind Kind, string Text, string[] Stations, string[] Trains)
{
    /// <summary>Trains that go the same way in either direction share an entry.</summary>
    public static WayView[] AllOf(Day day)
    {
        var timetable = day.Railway.Timetable;
        var ways = from path in day.PathsInUse
                   where !day.Conditions.HasArrived(timetable.LastRow(path))
                   orderby day.Departure[timetable.FirstRow(path)]
                   select Of(day, path);
        return
        [
            .. ways.GroupBy(
                way => (way.Kind, Stations: string.Join('\n', way.Stations.Order(StringComparer.Ordinal))),
                (_, alike) => alike.First() with { Trains = [.. alike.SelectMany(way => way.Trains)] }),
        ];
    }

    public static WayView Of(Day day, TrainIndex path)
    {
        var railway = day.Railway;
        string[] stations = [.. railway.Trains[path].Calls.Select(call => call.Station)];
        bool isEmpty = railway.Trains[path].IsEmptyRun;
        string text = $"{(isEmpty ? "Empty run" : "Diversion")} between {railway.NameOf(stations[0])} and"
            + $" {railway.NameOf(stations[^1])}{Pin.ByWayOf(stations[1..^1], railway)}";
        return new(
            isEmpty ? WayKind.EmptyRun : WayKind.Diversion, text, stations,
            [day.IdAt(railway.Timetable.FirstRow(path))]);
    }
}

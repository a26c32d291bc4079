using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Finds the calls and platforms that users name, and says what is wrong if there is none.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RowLookup
{
    /// <summary>The row of a train's first, second or later arrival at, or departure from, a station.</summary>
    public static CallIndex RowOfVisit(
        this Railway railway, string train, string station, EventKind kind, int visit, string place)
    {
        ModelException.ThrowIfOutside(visit, 1, Limits.Calls, $"{place}.visit");
        var row = CallIndex.None;
        for (int passed = 0; passed < visit; passed++)
            row = railway.RowOf(train, station, kind, place, row.Next);
        return row;
    }

    /// <summary>
    /// The row of a train's first call at a station that has the given event, or an error that lists where it does
    /// call.
    /// </summary>
    public static CallIndex RowOf(
        this Railway railway, string train, string station, EventKind? having, string place,
        CallIndex fromRow = default)
    {
        var row = railway.Timetable.FindRow(train, station, having, fromRow);
        if (row.Exists)
            return row;
        var calls = railway.Trains[railway.Timetable.Find(train, place)].Calls;
        string verb = having switch
        {
            EventKind.Arrival => "arrive at",
            EventKind.Departure => "leave",
            _ => "call at",
        };
        throw new ModelException(
            place,
            $"train {railway.NameOfTrain(train)} does not {verb}"
                + $" {railway.NameOf(station)}{(fromRow > 0 ? " at that point" : "")}; "
            + $"it runs {string.Join(", ", calls.Select(call => railway.NameOf(call.Station)))}");
    }

    /// <summary>
    /// The calls that a pin on a platform, a track, an order or a connection may mean. That is the train's first at the
    /// station or, where its timetable has none, that of each diversion which would take it there.
    /// </summary>
    public static IEnumerable<CallIndex> PinnedCalls(
        this Railway railway, string train, string station, EventKind? having)
    {
        var timetable = railway.Timetable;
        return timetable.FindRow(train, station, having) is { Exists: true } own
            ? [own]
            : timetable.DiversionsOf(timetable.Find(train, "train")).SelectMany(timetable.CallsOf)
                .Where(row => timetable.Rows[row].IsNewCall && timetable.Rows[row].Call.Station == station);
    }

    /// <summary>Refuses a station that is neither on the train's own way nor on some way round a part of it.</summary>
    /// <returns>The row of its call there, or none if only a diversion could take it there.</returns>
    internal static CallIndex RequireOnSomeWay(
        this Railway railway, string train, string station, EventKind? having, string place) =>
        LiesOnWayRound(railway, train, station) ? CallIndex.None : railway.RowOf(train, station, having, place);

    public static void RequirePlatform(this Station station, string id, string place)
    {
        if (!station.Platforms.Any(platform => platform.Id == id))
            throw new ModelException(place, $"{station.Name} has no platform '{id}'");
    }

    public static void RequireLine(this Railway railway, string line, string place)
    {
        if (!railway.Trains.Any(train => train.Line == line))
            throw new ModelException($"{place}.line", $"there is no line '{line}'");
    }

    // A way round comes from one of the train's stations and goes on to another, by different neighbours.
    private static bool LiesOnWayRound(Railway railway, string id, string station)
    {
        var network = railway.Network;
        if (railway.FindTrain(id) is not { IsOptional: false } train || !network.TryFind(station, out StationIndex via))
            return false;
        var own = train.Calls.Select(call => network.Find(call.Station, "station")).ToHashSet();
        if (own.Contains(via))
            return false;
        var sides = network.Neighbours(via).Select(side => OwnStationsBeyond(side.Station)).ToList();
        return sides.Count(side => side.Count > 0) > 1 && sides.SelectMany(side => side).Distinct().Count() > 1;

        List<StationIndex> OwnStationsBeyond(StationIndex neighbour)
        {
            HashSet<StationIndex> seen = [via];
            Stack<StationIndex> open = new([neighbour]);
            while (open.TryPop(out var here))
            {
                if (!seen.Add(here) || own.Contains(here))
                    continue;
                foreach (var (next, _) in network.Neighbours(here))
                    open.Push(next);
            }

            return [.. seen.Where(own.Contains)];
        }
    }
}

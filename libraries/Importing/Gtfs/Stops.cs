using System.Text.RegularExpressions;
using RailOps.Formats;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Gtfs;

/// <summary>The stops of a feed, and the stations that they make up.</summary>
public sealed partial class Stops
{
    /// <summary>
    /// Stops of one name, but for their side, and with no parent that are this close are the platforms of one station.
    /// </summary>
    private const double OneStation = 0.25;

    private const int MostStops = 5_000_000, DeepestParent = 3;

    private readonly Dictionary<string, Stop> _byId = [];

    public Stops(GtfsFiles files, Warnings warnings)
    {
        using var table = files.Require("stops", "stop_id");
        var id = table.Column("stop_id");
        var name = table.Column("stop_name");
        var parent = table.Column("parent_station");
        var lat = table.Column("stop_lat");
        var lon = table.Column("stop_lon");
        var type = table.Column("location_type");
        var code = table.Column("stop_code");
        var platform = table.Column("platform_code");

        // This column is not part of GTFS. It holds a route type.
        int vehicle = table.Column("vehicle_type");
        while (table.Next())
        {
            var north = Degrees(lat);
            var east = Degrees(lon);
            bool placed = north is >= -90 and <= 90 && east is >= -180 and <= 180 && (north, east) != (0, 0);
            if (!placed && (north ?? 0, east ?? 0) != (0, 0))
                warnings.Add(table, "a stop's position is not in degrees, and is left out");
            var place = new Station(table.Text(id))
            {
                Name = table[name] == "" ? table[id] : table[name],
                Latitude = placed ? north : null,
                Longitude = placed ? east : null,
            };
            bool isOnRoad = Table.NumberIn(table[vehicle]) is { } kind && GtfsRoutes.IsOnRoad((int)kind);
            var stop = new Stop(place, table[parent], table[code], table[platform], table.WholeNumber(type) ?? 0)
            {
                IsForBuses = isOnRoad || BusMarks.IsInCode(table[platform]),
            };
            if (!_byId.TryAdd(place.Id, stop))
                warnings.Add(table, "a stop_id is repeated, and its first row stands", place.Id);
            if (_byId.Count > MostStops)
                throw table.Error($"there are more than {MostStops:#,0} stops, the most that are read");
        }

        // A station whose own row is missing is still the parent of its stops.
        foreach (
            var orphan in _byId.Values
                .Where(stop => stop is { Parent: not "", CanBeServed: true } && Find(stop.Parent) is null).ToList())
        {
            _byId.TryAdd(
                orphan.Parent,
                new Stop(orphan.Place with { Id = orphan.Parent, Name = Plain(orphan.Place.Name) }, "", "", "", 1));
        }

        // Some feeds do not mark their stations as such, so a parent is only a platform if it has a parent too.
        foreach (var part in _byId.Values)
        {
            if (Find(part.Parent) is { IsStation: false } above && (part.IsBoardingArea || above.Parent != ""))
                part.Platform = above;
        }

        double? Degrees(int column) =>
            table[column].ToUpperInvariant() is "NAN" or "N/A" or "NA" or "NULL" or "-" ? null : table.Number(column);
    }

    /// <summary>The stations, still without platforms. Those that trains call at come first.</summary>
    public List<Station> Stations { get; } = [];

    public int Served { get; private set; }

    /// <summary>Stops without a parent that were joined to another of the same name.</summary>
    public int Joined { get; private set; }

    /// <summary>The stops within each station.</summary>
    public ILookup<int, Stop> Within { get; private set; } = Enumerable.Empty<Stop>().ToLookup(_ => 0);

    public Stop? Find(string id) => _byId.GetValueOrDefault(id);

    /// <param name="withIdle">Also list the stations that no trip calls at, since trains may pass them.</param>
    public void Group(IEnumerable<Stop> calledAt, bool withIdle)
    {
        var members = _byId.Values.Where(stop => stop.CanBeServed).ToLookup(Top);
        var served = calledAt.Select(Top).ToHashSet();
        Dictionary<string, List<Stop>> byName = [];
        foreach (var top in _byId.Values.Where(served.Contains))
        {
            string name = Plain(top.Place.Name);
            byName.TryAdd(name, []);
            var twin = byName[name].Find(other =>
                IsLone(top) && !(Geography.Kilometres(top.Place, other.Place) > OneStation));
            Joined += twin is null ? 0 : 1;
            Enter(top, twin?.Station);
            byName[name].AddRange(twin is null && IsLone(top) ? [top] : []);
        }

        Served = Stations.Count;
        var idle = members
            .Where(group => withIdle && !group.Any(stop => stop.IsUsed || stop.IsUsedByOthers))
            .Where(group => !byName.ContainsKey(Plain(group.Key.Place.Name)))
            .ToList();

        // If very many stations have no train, they are more likely the bus stops of a feed that has been cut down to
        // its trains.
        if (idle.Count <= Math.Max(5, Served / 4))
            idle.ForEach(group => Enter(group.Key, null));
        Within = _byId.Values.Where(stop => stop.Station >= 0).ToLookup(stop => stop.Station);
        foreach (var stops in Within)
        {
            var station = Stations[stops.Key];
            var placed = stops.Select(stop => stop.Place).Prepend(station)
                .FirstOrDefault(place => place.Latitude is not null);
            string[] codes =
                [.. stops.Select(stop => stop.Id).Union(stops.Select(stop => stop.Code)).Except(["", station.Id])];
            Stations[stops.Key] =
                station with { Latitude = placed?.Latitude, Longitude = placed?.Longitude, Codes = codes };
        }

        bool IsLone(Stop top) => members[top].Count() == 1;

        void Enter(Stop top, int? station)
        {
            foreach (var stop in members[top].Append(top))
                stop.Station = station ?? Stations.Count;
            Stations.AddRange(station is null ? [top.Place] : []);
        }
    }

    private static string Plain(string name) => Side().Replace(name, "");

    [GeneratedRegex(
        @"[\s,(-]+([NSEW]B|(north|south|east|west|in|out)bound( platform)?|(platform|track) \w{1,3})\)?$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex Side();

    private Stop Top(Stop stop)
    {
        for (int depth = 0; depth < DeepestParent && Find(stop.Parent) is { } parent; depth++)
            stop = parent;
        return stop;
    }
}

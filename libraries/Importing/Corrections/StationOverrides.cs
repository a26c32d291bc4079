using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>The <c>stations</c> and <c>crossovers</c> of an overrides file.</summary>
internal sealed class StationOverrides(Lookup lookup, ILines lines, SignallingJson signalling, Facts facts)
{
    private static readonly string[] Keys =
        [
            "id", "name", "lat", "lon", "platforms", "canTurn", "turnTime", "crossover", "yard", "area", "codes",
            "routes",
        ];

    private static readonly string[] PlatformKeys = ["id", "from", "to", "length", "stop", "codes"];

    /// <summary>
    /// Adds names and positions, which the ways depend on. The stations that are unknown are told of later.
    /// </summary>
    public static void AddPositions(Node[] entries, Names stations, Facts facts)
    {
        foreach (var entry in entries)
        {
            var station = entry.Fields(Keys);
            if (stations.Find(station["id"].Text()) is not { } id)
                continue;
            facts.Station(id).Name.Override(station.Optional("name")?.Word());
            facts.Station(id).Position.Override(OverrideValues.Position(station));
        }
    }

    public void Describe(Node[] entries)
    {
        HashSet<string> seen = [];
        foreach (var entry in entries)
        {
            var station = entry.Fields(Keys);
            if (lookup.Station(station["id"]) is not { } id)
                continue;
            if (!seen.Add(id))
                throw station["id"].Error($"{lookup.NameOf(id)} is given twice");
            var known = facts.Station(id);
            known.CanTurn.Override(station.Optional("canTurn")?.Flag());
            known.TurnTime.Override(station.Optional("turnTime").Within(0, Limits.Duration));
            known.Crossover.Override(station.Optional("crossover")?.Flag());
            known.Yard.Override(station.Optional("yard") is { } yard ? ReadYard(yard) : null);
            known.Area.Override(station.Optional("area")?.Text());
            known.Codes.Override(station.Optional("codes")?.List(code => code.Text().Trim()));
            known.Routes.Override(station.Optional("routes") is { } routes ? signalling.ReadRoutes(routes) : null);
            if (station.Optional("platforms") is { IsList: true } platforms)
                known.Platforms.Override(ReadPlatforms(platforms, id));
            else
                known.PlatformCount.Override(station.Optional("platforms").Within(0, Limits.PlatformsPerStation));
        }
    }

    public void AddCrossovers(Node list)
    {
        var listed = list.List(lookup.Station).ToHashSet();
        foreach (var station in lines.Stations)
        {
            bool isListed = listed.Contains(station.Id);
            string why = $"The overrides' list of crossovers {(isListed ? "has" : "lacks")} it.";
            facts.Station(station.Id).CrossoverIfPlain.Add(isListed, Basis.Overridden, why);
        }
    }

    private static Yard ReadYard(Node node)
    {
        var yard = node.IsObject ? RailwayFile.ReadYard(node) : new Yard(node.WholeNumber());
        bool isSound = yard.Capacity is >= 0 and <= Limits.YardCapacity && yard.Spare.Values.All(units => units >= 0)
            && yard.Spare.Values.Sum(units => (long)units) <= yard.Capacity;
        return isSound
            ? yard
            : throw node.Error(
                $"a yard holds from 0 to {Limits.YardCapacity:#,0} units, and its spare ones must fit in it");
    }

    private Platform[] ReadPlatforms(Node list, string station)
    {
        var platforms = list.List(node => node.IsObject ? ReadPlatform(node, station) : new(node.Text().Trim()));
        bool areSound = platforms.Length <= Limits.PlatformsPerStation
            && platforms.Select(platform => platform.Id).Except([""]).Count() == platforms.Length;
        return areSound
            ? platforms
            : throw list.Error($"give up to {Limits.PlatformsPerStation} platforms, each with a name of its own");
    }

    private Platform ReadPlatform(Node node, string station)
    {
        var platform = node.Fields(PlatformKeys);
        return new(platform["id"].Word())
        {
            From = Neighbours(platform.Optional("from"), station),
            To = Neighbours(platform.Optional("to"), station),
            Length = platform.Optional("length").Within(1, Limits.Length),
            Stop = platform.Optional("stop")?.Word(),
            Codes = platform.Optional("codes")?.List(code => code.Text().Trim()) ?? [],
        };
    }

    // A line may be named by any station along it, so that the override outlasts a new halt or junction.
    private string[]? Neighbours(Node? list, string station)
    {
        return list is { } named ? [.. named.List(Towards).OfType<string>().Distinct()] : null;

        string? Towards(Node node) => lookup.Station(node) is not { } along ? null
            : lines.Way(station, along) is [_, var neighbour, ..] ? neighbour
            : throw node.Error($"no line leads from {lookup.NameOf(station)} to {lookup.NameOf(along)}");
    }
}

using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>The <c>junctions</c> of an overrides file: places where lines meet, and that the timetable lacks.</summary>
internal static class JunctionOverrides
{
    private const int MostNeighbours = 16;

    private static readonly string[] Keys = ["id", "name", "lat", "lon", "neighbours"];

    public static void AddPlaces(Node[] entries, IReadOnlyList<Station> stations, Names names, Facts facts)
    {
        var taken = stations.Select(station => station.Id).ToHashSet();
        foreach (var entry in entries)
        {
            var junction = entry.Fields(Keys);
            string id = junction["id"].Word();
            if (!taken.Add(id))
                throw junction["id"].Error($"there is already a station or junction {Names.Quote(id)}");
            var neighbours = Neighbours(junction).Select(node => names.Find(node.Text())).ToHashSet();
            var around = stations.Where(station => neighbours.Contains(station.Id)).ToList();
            var position = OverrideValues.Position(junction);
            var place = new Station(id)
            {
                Name = junction.Optional("name")?.Word() ?? id,
                Latitude = position?.Latitude ?? around.Average(station => station.Latitude),
                Longitude = position?.Longitude ?? around.Average(station => station.Longitude),
            };
            facts.AddJunction(place, Basis.Overridden, "An override makes it a junction.");
        }
    }

    public static void AddWays(Node[] entries, Lookup lookup, Facts facts)
    {
        foreach (var entry in entries)
        {
            var junction = entry.Fields(Keys);
            string id = junction["id"].Word();
            if (lookup.All(Neighbours(junction)) is not { } neighbours)
                continue;
            if (neighbours.Append(id).Distinct().Count() <= neighbours.Length)
                throw junction["neighbours"].Error("a junction's neighbours must differ from it and from each other");
            string why = $"An override puts the junction {lookup.NameOf(id)} there.";
            foreach (var (index, one) in neighbours.Index())
            {
                foreach (string other in neighbours.Skip(index + 1))
                    facts.AddWay([one, id, other], Basis.Overridden, why);
            }
        }
    }

    private static Node[] Neighbours(in Fields junction) =>
        junction["neighbours"].List(node => node) is { Length: >= 2 and <= MostNeighbours } neighbours
            ? neighbours
            : throw junction["neighbours"].Error($"a junction has from 2 to {MostNeighbours} neighbours");
}

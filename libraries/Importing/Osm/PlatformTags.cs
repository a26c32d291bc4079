using System.Text.RegularExpressions;
using OsmSharp.Tags;

namespace RailOps.Importing.Osm;

/// <summary>What the tags say about a platform, or about the point on a track at which trains stop.</summary>
/// <param name="Kinds">The railways that it may belong to.</param>
/// <param name="Names">One for each of its sides that has a number.</param>
internal sealed partial record PlatformTags(RailKinds Kinds, string[] Names)
{
    private static readonly (string Key, RailKinds Kinds)[] Vehicles =
    [
        ("train", RailKinds.Rail | RailKinds.NarrowGauge),
        ("light_rail", RailKinds.LightRail),
        ("subway", RailKinds.Subway | RailKinds.LightRail),
        ("monorail", RailKinds.Monorail),
        ("tram", RailKinds.Tram | RailKinds.LightRail),
    ];

    public static PlatformTags? OfPlatform(TagsCollectionBase? tags) =>
        Of(tags, tags.Value("railway") is "platform" or "platform_edge", "platform");

    public static PlatformTags? OfStop(TagsCollectionBase? tags) =>
        Of(tags, tags.Value("railway") == "stop", "stop_position");

    // The scheme of public transport serves buses and ferries too, so there a vehicle on rails must be named.
    private static PlatformTags? Of(TagsCollectionBase? tags, bool isRailways, string inPublicTransport)
    {
        if (!isRailways && tags.Value("public_transport") != inPublicTransport)
            return null;
        var kinds = KindsWith("yes");
        if (kinds == RailKinds.None && isRailways)
            kinds = ~KindsWith("no");
        if (kinds == RailKinds.None || tags.Value("disused") == "yes")
            return null;
        string[] names = (tags.Value("local_ref") ?? tags.Value("ref") ?? "")
            .Split([';', ',', '/', '&'], StringSplitOptions.TrimEntries);
        return new(kinds, Array.FindAll(names, Number().IsMatch));

        RailKinds KindsWith(string value) => Vehicles.Where(vehicle => tags.Value(vehicle.Key) == value)
            .Aggregate(RailKinds.None, (all, vehicle) => all | vehicle.Kinds);
    }

    // A ref may also hold the code of a stop, or words such as "towards the city".
    [GeneratedRegex("^([0-9]{1,3}[A-Za-z]?|[A-Z])$")]
    private static partial Regex Number();
}

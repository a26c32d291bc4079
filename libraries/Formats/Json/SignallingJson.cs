using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A station's <c>routes</c> and a section's <c>layout</c> in a railway file.</summary>
/// <param name="categories">Those of the file's trains.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SignallingJson(Names stations, Func<Names> categories)
{
    private static readonly string[] RouteKeys = ["id", "platform", "from", "to", "track", "sections"];
    private static readonly string[] TrackKeys = ["track", "sections"];
    private static readonly string[] SectionKeys = ["id", "seconds", "secondsByCategory", "block"];

    private Names Categories => field ??= categories();

    public static void Write(JsonOutput json, StationRoute route) => json
        .Text("id", route.Id)
        .Text("from", route.From)
        .Text("platform", route.Platform)
        .Text("to", route.To)
        .Number("track", route.Track)
        .Rows("sections", route.Sections, Write);

    public static void Write(JsonOutput json, LineTrack track) =>
        json.Number("track", track.Track).Rows("sections", track.Sections, Write);

    public StationRoute[] ReadRoutes(Node? list) => list?.List(node => ReadRoute(node.Fields(RouteKeys))) ?? [];

    public LineTrack[] ReadLayout(Node? list) => list?.List(node => ReadTrack(node.Fields(TrackKeys))) ?? [];

    private static void Write(JsonOutput json, TrackSection section) => json
        .Text("id", section.Id)
        .Number("seconds", section.Seconds)
        .Map("secondsByCategory", section.SecondsByCategory, (category, seconds) => json.Number(category, seconds))
        .Text("block", section.Block);

    private StationRoute ReadRoute(in Fields route) =>
        new(route["id"].Text().Trim(), route["platform"].Text(), ReadSections(route))
        {
            From = route.Optional("from")?.IdIn(stations),
            To = route.Optional("to")?.IdIn(stations),
            Track = route.Optional("track")?.WholeNumber(),
        };

    private LineTrack ReadTrack(in Fields track) => new(track["track"].WholeNumber(), ReadSections(track));

    private TrackSection[] ReadSections(in Fields owner) =>
        owner["sections"].List(node => ReadSection(node.Fields(SectionKeys)));

    private TrackSection ReadSection(in Fields section) =>
        new(section["id"].Text().Trim(), section["seconds"].WholeNumber())
        {
            SecondsByCategory = section.Optional("secondsByCategory")?.Map(seconds => seconds.WholeNumber(), Categories)
                ?? [],
            Block = section.Optional("block")?.Text().Trim(),
        };
}

using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>The <c>sections</c> of an overrides file. Each is a stretch of one section or more.</summary>
internal static class SectionOverrides
{
    private static readonly string[] Keys =
        ["from", "to", "via", "direct", "tracks", "headway", "km", "stocks", "electrified", "layout"];

    /// <summary>The keys that make no sense for several sections at once.</summary>
    private static readonly string[] KeysOfOne = ["km", "layout"];

    public static void AddWays(Node[] entries, Lookup lookup, Facts facts)
    {
        foreach (var entry in entries)
        {
            var stretch = entry.Fields(Keys);
            if (Through(stretch, lookup) is not { } through || stretch.Optional("direct")?.Flag() is not { } isDirect)
                continue;
            if (isDirect && through.Length > 2)
                throw stretch["via"].Error("a direct line has no station between its ends");
            var way = new KnownWay(through) { SketchError = isDirect ? null : entry.Error };
            facts.Way(through[0], through[^1]).Override(way);
        }
    }

    public static void Describe(Node[] entries, Lookup lookup, ILines lines, SignallingJson signalling, Facts facts)
    {
        foreach (var entry in entries)
        {
            var stretch = entry.Fields(Keys);
            if (Through(stretch, lookup) is not { } through)
                continue;
            var sections = through.Zip(through.Skip(1)).SelectMany(part => SectionsOf(part, entry)).ToList();
            if (sections.Count > 1 && Array.Find(KeysOfOne, key => stretch.Optional(key) is not null) is { } single)
                throw stretch[single].Error($"'{single}' is for one section, and this stretch has {sections.Count}");
            foreach (var (from, to) in sections)
            {
                var known = facts.Section(from, to);
                known.Tracks.Override(stretch.Optional("tracks").Within(1, Limits.TracksPerSection));
                known.Headway.Override(stretch.Optional("headway").Within(0, Limits.Duration));
                known.Kilometres.Override(stretch.Optional("km")?.NumberWithin(0, 10_000));
                known.Stocks.Override(stretch.Optional("stocks")?.List(stock => stock.Text().Trim()));
                known.Electrified.Override(stretch.Optional("electrified")?.Flag());
                if (stretch.Optional("layout") is { } layout)
                    known.Layout.Add((from, signalling.ReadLayout(layout)), Basis.Overridden, Overrides.Why);
            }
        }

        IEnumerable<(string From, string To)> SectionsOf((string From, string To) part, Node entry)
        {
            var way = lines.Way(part.From, part.To)
                ?? throw entry.Error($"no line joins {lookup.NameOf(part.From)} and {lookup.NameOf(part.To)}");
            return way.Zip(way.Skip(1));
        }
    }

    private static string[]? Through(in Fields stretch, Lookup lookup)
    {
        var via = stretch.Optional("via")?.List(node => node) ?? [];
        string[]? through = lookup.All([stretch["from"], .. via, stretch["to"]]);
        if (through is not null && through[0] == through[^1])
            throw stretch["to"].Error("a stretch needs two different stations");
        if (through is not null && through.Distinct().Count() < through.Length)
            throw stretch["via"].Error("a stretch comes to each station once");
        return through;
    }
}

using RailOps.Formats;
using RailOps.Importing.Gtfs;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>What a person knows of a station. Null leaves the guess.</summary>
public sealed record StationOverride
{
    public int? PlatformCount { get; init; }

    public string[]? Platforms { get; init; }

    public bool? CanTurn { get; init; }

    public bool? Crossover { get; init; }

    public Yard? Yard { get; init; }

    public string? Area { get; init; }

    public string[] Codes { get; init; } = [];
}

/// <summary>What a person knows of the line through some stations. Null leaves the guess.</summary>
/// <param name="Direct">Whether the two stations have a line of their own, with no station between.</param>
public sealed record StretchOverride(
    int[] Through, bool? Direct, int? Tracks, int? Headway, Func<string, InputException> Error);

/// <summary>
/// The <c>railops.overrides/1</c> file. An entry for a station that the feed lacks is skipped, since feeds change.
/// </summary>
public sealed class Overrides
{
    private static readonly string[] Keys = ["format", "stations", "sections", "crossovers", "$schema"];
    private static readonly string[] StationKeys = ["id", "platforms", "canTurn", "crossover", "yard", "area", "codes"];
    private static readonly string[] SectionKeys = ["from", "to", "via", "tracks", "headway", "direct"];

    public Dictionary<int, StationOverride> Stations { get; } = [];

    public List<StretchOverride> Stretches { get; } = [];

    /// <summary>The stations with a crossover. If they are given, no other station on a plain line has one.</summary>
    public HashSet<int>? Crossovers { get; private set; }

    public int Count => Stations.Count + Stretches.Count + (Crossovers?.Count ?? 0);

    /// <summary>
    /// The file that is used unless another is named: for <c>caltrain.zip</c>, <c>caltrain.overrides.json</c>.
    /// </summary>
    public static string Beside(string feed)
    {
        string path = Path.TrimEndingDirectorySeparator(
            Path.GetFileName(feed) is "." or ".." ? Path.GetFullPath(feed) : feed);
        return $"{(Directory.Exists(path) ? path : Path.ChangeExtension(path, null))}.overrides.json";
    }

    public static Overrides Read(Document document, IReadOnlyList<Station> stations, Warnings warnings)
    {
        var names = Names.Of(stations);
        var read = new Overrides();
        var numbers = stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);
        return JsonSource.Read(document, FileFormat.Overrides, root =>
        {
            var file = root.Fields(Keys);
            foreach (var node in file.Optional("stations")?.List(node => node) ?? [])
            {
                var id = node.Fields(StationKeys)["id"];
                var given = ReadStation(node.Fields(StationKeys));
                if (Number(id) is >= 0 and int station && !read.Stations.TryAdd(station, given))
                    throw id.Error($"{stations[station].Name} is given twice");
            }

            var stretches = file.Optional("sections")?.List(node => ReadStretch(node, Number)) ?? [];
            read.Stretches.AddRange(stretches.Where(stretch => !stretch.Through.Contains(-1)));
            read.Crossovers = file.Optional("crossovers")?.List(Number).Where(station => station >= 0).ToHashSet();
            return read;
        });

        int Number(Node node)
        {
            if (names.Find(node.Text()) is { } id)
                return numbers[id];
            warnings.Add(node.Error($"this is skipped, as {names.Explain(node.Text())}"));
            return -1;
        }
    }

    private static StationOverride ReadStation(in Fields station)
    {
        var platforms = station.Optional("platforms");
        var yard = station.Optional("yard");
        string[]? named = platforms is { IsList: true } list ? list.List(node => node.Text().Trim()) : null;
        if (named is not null
            && (named.Length > Limits.PlatformsPerStation || named.Contains("")
                || named.Distinct().Count() < named.Length))
        {
            throw platforms!.Value.Error(
                $"give up to {Limits.PlatformsPerStation} platforms, each with a name of its own");
        }

        var depot = yard is not { } given ? null
            : given.IsObject ? RailwayFile.ReadYard(given) : new Yard(given.WholeNumber());
        if (depot is not null && (depot.Capacity is < 0 or > Limits.YardCapacity
            || depot.Spare.Values.Any(units => units < 0)
            || depot.Spare.Values.Sum(units => (long)units) > depot.Capacity))
        {
            throw yard!.Value.Error(
                $"a yard holds from 0 to {Limits.YardCapacity:#,0} units, and its spare ones must fit in it");
        }

        return new StationOverride
        {
            Platforms = named,
            PlatformCount = named?.Length ?? Within(platforms, 0, Limits.PlatformsPerStation),
            CanTurn = station.Optional("canTurn")?.Flag(),
            Crossover = station.Optional("crossover")?.Flag(),
            Yard = depot,
            Area = station.Optional("area")?.Text(),
            Codes = station.Optional("codes")?.List(code => code.Text().Trim()) ?? [],
        };
    }

    private static StretchOverride ReadStretch(Node node, Func<Node, int> number)
    {
        var line = node.Fields(SectionKeys);
        int[] through = [number(line["from"]), .. line.Optional("via")?.List(number) ?? [], number(line["to"])];
        bool? direct = line.Optional("direct")?.Flag();
        if (through[0] == through[^1] && through[0] >= 0)
            throw line["to"].Error("a stretch needs two different stations");
        if (direct == true && through.Length > 2)
            throw line["via"].Error("a direct line has no station between its ends");
        var tracks = line.Optional("tracks");
        var headway = line.Optional("headway");
        return new(
            through, direct, Within(tracks, 1, Limits.TracksPerSection), Within(headway, 0, Limits.Duration),
            node.Error);
    }

    private static int? Within(Node? node, int least, int most) => node is not { } given ? null
        : given.WholeNumber() is var number && number >= least && number <= most ? number
        : throw given.Expected($"a number from {least} to {most:#,0}");
}

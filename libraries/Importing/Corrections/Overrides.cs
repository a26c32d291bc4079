using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>
/// The <c>railops.overrides/1</c> file. It is read in three steps, since each names what the one before has laid out.
/// An entry for something that the timetable lacks is skipped, since timetables change.
/// </summary>
public sealed class Overrides
{
    internal const string Why = "An override says so.";

    private static readonly string[] Lists =
        ["stations", "junctions", "sections", "crossovers", "routes", "trains", "emptyRuns"];

    private static readonly string[] Keys = ["format", .. Lists, "diagrams", "$schema"];

    private readonly Fields _file;
    private readonly SourceTimetable _timetable;
    private readonly Warnings _warnings;

    /// <exception cref="InputException">It cannot be read.</exception>
    internal Overrides(string path, SourceTimetable timetable, Warnings warnings)
    {
        _file = JsonSource.Read(InputFile.Read(path), FileFormat.Overrides, root => root.Fields(Keys));
        _timetable = timetable;
        _warnings = warnings;
        FileName = path;
        if (_file.Optional("diagrams") is { } table)
        {
            DiagramsFile = string.IsNullOrWhiteSpace(table.Text())
                ? throw table.Expected("the name of a CSV file")
                : Path.Join(Path.IsPathRooted(table.Text()) ? null : Path.GetDirectoryName(path), table.Text());
        }
    }

    public string FileName { get; }

    /// <summary>The table of unit diagrams that it names, if any.</summary>
    public string? DiagramsFile { get; }

    public int Count => Lists.Sum(list => Entries(list).Length) + (DiagramsFile is null ? 0 : 1);

    /// <summary>
    /// The file that is used unless another is named: for <c>caltrain.zip</c>, <c>caltrain.overrides.json</c>.
    /// </summary>
    public static string Beside(string feed)
    {
        string path = Path.TrimEndingDirectorySeparator(
            Path.GetFileName(feed) is "." or ".." ? Path.GetFullPath(feed) : feed);
        return $"{(Directory.Exists(path) ? path : Path.ChangeExtension(path, null))}.overrides.json";
    }

    /// <summary>The file that is named, or else the one beside the feed if it exists.</summary>
    public static string? Find(string feed, string? named) =>
        named ?? (File.Exists(Beside(feed)) ? Beside(feed) : null);

    /// <summary>Adds the junctions, and the names and positions of stations.</summary>
    internal void AddPlaces(Facts facts)
    {
        var names = Names.Of(_timetable.Stations);
        StationOverrides.AddPositions(Entries("stations"), names, facts);
        JunctionOverrides.AddPlaces(Entries("junctions"), _timetable.Stations, names, facts);
    }

    /// <param name="stations">With the junctions of every source.</param>
    internal void AddWays(IReadOnlyList<Station> stations, Facts facts)
    {
        var lookup = new Lookup(stations, _timetable.Stations, _warnings);
        JunctionOverrides.AddWays(Entries("junctions"), lookup, facts);
        SectionOverrides.AddWays(Entries("sections"), lookup, facts);
    }

    /// <summary>Adds what it says of sections and stations, and returns what it says of trains.</summary>
    internal TrainOverrides Describe(IReadOnlyList<Station> stations, ILines lines, Facts facts)
    {
        var lookup = new Lookup(stations, _timetable.Stations, _warnings);
        var trains = new TrainOverrides(_timetable.Trips, lookup, _warnings);
        trains.Read(Entries("routes"), Entries("trains"), Entries("emptyRuns"), lines);
        if (DiagramsFile is not null)
            trains.ReadDiagrams(InputFile.Read(DiagramsFile));
        var signalling = new SignallingJson(lookup.Stations, trains.Categories);
        SectionOverrides.Describe(Entries("sections"), lookup, lines, signalling, facts);
        var described = new StationOverrides(lookup, lines, signalling, facts);
        described.Describe(Entries("stations"));
        if (_file.Optional("crossovers") is { } crossovers)
            described.AddCrossovers(crossovers);
        return trains;
    }

    private Node[] Entries(string list) => _file.Optional(list)?.List(node => node) ?? [];
}

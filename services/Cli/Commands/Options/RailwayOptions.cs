using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Importing.AsRun;
using RailOps.Importing.Gtfs;
using RailOps.Importing.Inference;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>The options that name a railway: a file of ours, or a timetable and what to take from it.</summary>
internal sealed class RailwayOptions
{
    private readonly Option<string[]> _agencies = new("--agency")
    {
        HelpName = "ID",
        Description = "With GTFS or CIF: only this agency, or the operator with this code. Repeat it for more.",
    };

    private readonly Option<string[]> _types = new("--route-type")
    {
        HelpName = "TYPE",
        Description = "With GTFS: a number, a range or a word such as tram. [default: rail,metro]"
            + " With CIF: rail, metro, empty or freight. [default: all]",
    };

    private LearnedRailway? _learned;

    public Option<string> Path { get; } =
        File("--railway", "A railway file, a GTFS zip or folder, or a timetable in CIF.", required: true);

    public Option<string> Overrides { get; } =
        File("--overrides", "With GTFS or CIF: corrections to the guesses. [default: FEED.overrides.json]");

    public Option<string> Tracks { get; } =
        File("--tracks", "With a timetable: the real tracks, from OpenStreetMap as XML, gzipped XML or PBF.");

    public Option<string> Learned { get; } = File("--learned", "What 'railops learn' has found in days as run.");

    public Option<DateOnly?> Date { get; } = DateOption("--date", "The service day.");

    public Option<TextEncoding> Encoding { get; } = CommonOptions.EncodingOf("the timetable or the railway file");

    public Option[] OfGtfs => [Date, _agencies, _types, Overrides, Tracks];

    public Option[] All => [Path, .. OfGtfs, Learned, Encoding];

    /// <summary>The options that name a file which is read, and which no output may replace.</summary>
    public Option<string>[] Files => [Path, Overrides, Tracks, Learned];

    public static void Warn(IEnumerable<string> warnings) =>
        Terminal.Error.Print(warnings.Select(warning => new SummaryLine($"warning: {warning}")));

    public RouteFilter Filter(ParseResult given) => new(given.GetValue(_agencies) ?? [], given.GetValue(_types) ?? []);

    public LearnedRailway? LearnedOf(ParseResult given) =>
        _learned ??= given.GetValue(Learned) is { } path ? LearnedFile.Read(InputFile.Read(path)) : null;

    public (TimetableImport Feed, ImportedDay Day) Import(ParseResult given, string path)
    {
        var feed = Open(given, path, LearnedOf(given));
        try
        {
            var date = given.GetValue(Date)
                ?? throw new UsageException($"{path}: a timetable needs --date; {feed.DatesAround(null)}");
            return (feed, feed.Require(date));
        }
        finally
        {
            Warn(feed.Warnings.TakeNew());
        }
    }

    /// <summary>The feed is null for a railway file.</summary>
    public (Railway Railway, TimetableImport? Feed) Read(ParseResult given)
    {
        string path = given.GetRequiredValue(Path);
        if (TimetableImport.IsAt(path))
            return Import(given, path) is var (feed, day) ? (AsLearned(given, day.Railway), feed) : default;
        var railway = AsLearned(given, ReadFile(given));
        return (given.GetValue(Date) is { } date && date != railway.Date
            ? railway.On(date, railway.TimeZone)
            : railway, null);
    }

    /// <summary>Gives the railway of any date, or null if no train runs then. A railway file repeats daily.</summary>
    /// <param name="learned">It takes the place of the option.</param>
    /// <returns>With it come the import's warnings, to which each date may add. A railway file has none.</returns>
    public (Func<DateOnly, Railway?> On, TimeZoneInfo Zone, Warnings Warnings) ReadDates(
        ParseResult given, LearnedRailway? learned)
    {
        string path = given.GetRequiredValue(Path);
        if (TimetableImport.IsAt(path))
        {
            var feed = Open(given, path, learned);
            return (date => feed.On(date)?.Railway is { } day ? Amended(day) : null, feed.TimeZone, feed.Warnings);
        }

        var railway = Amended(ReadFile(given));
        return (_ => railway, LoadedTimetable.ZoneOf(path, railway.TimeZone ?? TimeZoneInfo.Local.Id), new());

        Railway Amended(Railway read) => learned?.ApplyTo(read) ?? read;
    }

    /// <summary>The railway with the running times of the option <see cref="Learned"/>, if that is given.</summary>
    public Railway AsLearned(ParseResult given, Railway railway)
    {
        if (LearnedOf(given) is not { } learned)
            return railway;
        learned.RequireFit(railway, given.GetRequiredValue(Learned));
        return learned.ApplyTo(railway);
    }

    public void RefuseUnlessImported(ParseResult given, bool evenDate = false)
    {
        if (!TimetableImport.IsAt(given.GetRequiredValue(Path))
            && Array.Find(evenDate ? OfGtfs : OfGtfs[1..], option => given.GetResult(option) is not null) is { } unused)
        {
            throw new UsageException($"{unused.Name} is for GTFS or CIF, and {given.GetValue(Path)} is neither");
        }
    }

    private TimetableImport Open(ParseResult given, string path, LearnedRailway? learned) =>
        TimetableImport.Open(path, new ImportOptions
        {
            Filter = Filter(given),
            Overrides = given.GetValue(Overrides),
            Tracks = given.GetValue(Tracks),
            Encoding = given.GetValue(Encoding),
            Sources = learned is null ? [] : [new LearnedFacts(learned)],
        });

    private Railway ReadFile(ParseResult given)
    {
        RefuseUnlessImported(given);
        var file = InputFile.Read(given.GetRequiredValue(Path));
        return RailwayFile.Read(file with { Encoding = given.GetValue(Encoding) ?? TextEncoding.Unnamed });
    }
}

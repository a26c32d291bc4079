using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Importing.Gtfs;
using RailOps.Importing.Inference;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>The options that name a railway: a file of ours, or a GTFS feed and what to take from it.</summary>
internal sealed class RailwayOptions
{
    private readonly Option<string[]> _agencies =
        new("--agency") { HelpName = "ID", Description = "With GTFS: only this agency. Repeat it for more." };

    private readonly Option<string[]> _types = new("--route-type")
    {
        HelpName = "TYPE",
        Description = "With GTFS: a number, a range or a word such as tram. [default: rail,metro]",
    };

    public Option<string> Path { get; } = File("--railway", "A railway file, or a GTFS zip or folder.", required: true);

    public Option<string> Overrides { get; } =
        File("--overrides", "With GTFS: corrections to the guesses. [default: FEED.overrides.json]");

    public Option<DateOnly?> Date { get; } =
        Parsed<DateOnly?>("--date", "YYYY-MM-DD", "The service day.", "a date such as 2030-06-03", text =>
            ServiceDates.TryParse(text, out var date) ? date : null);

    public Option<TextEncoding> Encoding { get; } = CommonOptions.EncodingOf("the GTFS feed or the railway file");

    public Option[] OfGtfs => [Date, _agencies, _types, Overrides];

    public Option[] All => [Path, .. OfGtfs, Encoding];

    public static void Warn(IEnumerable<string> warnings) =>
        Terminal.Error.Print(warnings.Select(warning => new SummaryLine($"warning: {warning}")));

    public RouteFilter Filter(ParseResult given) => new(given.GetValue(_agencies) ?? [], given.GetValue(_types) ?? []);

    public (GtfsImport Feed, ImportedDay Day) Import(ParseResult given, string path)
    {
        var options = new ImportOptions
        {
            Filter = Filter(given),
            Overrides = given.GetValue(Overrides),
            Encoding = given.GetValue(Encoding),
        };
        var feed = new GtfsImport(path, options);
        Warn(feed.Warnings.All);
        var date = given.GetValue(Date)
            ?? throw new UsageException($"{path}: a GTFS feed needs --date; {feed.DatesAround(null)}");
        return (feed, feed.Require(date));
    }

    /// <summary>The feed is null for a railway file.</summary>
    public (Railway Railway, GtfsImport? Feed) Read(ParseResult given)
    {
        string path = given.GetRequiredValue(Path);
        if (GtfsFiles.AreAt(path))
            return Import(given, path) is var (feed, day) ? (day.Railway, feed) : default;
        RefuseUnlessGtfs(given);
        var railway = RailwayFile.Read(
            InputFile.Read(path) with { Encoding = given.GetValue(Encoding) ?? TextEncoding.Unnamed });
        return (given.GetValue(Date) is { } date && date != railway.Date
            ? railway.On(date, railway.TimeZone)
            : railway, null);
    }

    public void RefuseUnlessGtfs(ParseResult given, bool evenDate = false)
    {
        if (!GtfsFiles.AreAt(given.GetRequiredValue(Path))
            && Array.Find(evenDate ? OfGtfs : OfGtfs[1..], option => given.GetResult(option) is not null) is { } unused)
        {
            throw new UsageException($"{unused.Name} is for a GTFS feed, and {given.GetValue(Path)} is not one");
        }
    }
}

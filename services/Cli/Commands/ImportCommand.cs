using System.CommandLine;
using RailOps.Cli.ImportReport;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Importing.Corrections;
using RailOps.Importing.Inference;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.Commands;

internal sealed class ImportCommand : Command
{
    private readonly Argument<string> _feed =
        new("FEED") { Description = "A GTFS zip or folder, a timetable in CIF, or a workbook of RAS 2022." };
    private readonly RailwayOptions _options = new();
    private readonly Option<string> _out = File("--out", "Where to write the railway.", required: true);

    private readonly Option<string> _scenario =
        File("--scenario", "With a workbook: where to write its incident. [default: beside the railway,"
            + " as NAME.scenario.json]");

    private readonly Option<string> _report =
        new("--report") { HelpName = "HTML", Description = "Where to write a page for checking what was guessed." };

    private readonly Option<bool> _json = CommonOptions.Json();

    public ImportCommand()
        : base(
            "import", "Make a railway file of one day of GTFS or CIF, or a railway and a scenario of a workbook.")
    {
        Add(_feed);
        foreach (var option in (Option[])[_out, _report, _scenario, .. OfTimetable, _json])
            Add(option);
        SetAction(given => (int)Run(given));
    }

    private Option[] OfTimetable => [.. _options.OfGtfs, _options.Learned, _options.Encoding];

    private static IEnumerable<SummaryLine> Summary(TimetableImport feed, ImportedDay day, string path, string? map)
    {
        var railway = day.Railway;
        var calls = railway.Trains.SelectMany(train => train.Calls).ToList();
        var tracks = railway.Sections.CountBy(section => section.Tracks).OrderBy(kind => kind.Key);
        int platforms = railway.Stations.Sum(station => station.Platforms.Count);
        var gtfs = feed as GtfsImport;
        int joined = gtfs?.Stops.Joined ?? 0;
        int portions = railway.Trains.Count(train => train.Couplings.Count > 0);
        int lacking = railway.Stations.Count(station => !station.Crossover);
        int closer = railway.Sections.Count(line => line.Headway < 180);
        int idle = gtfs?.Stops.Stations.Skip(gtfs.Stops.Served)
            .Count(station => railway.FindStation(station.Id) is not null) ?? 0;
        int duplicates = railway.Trains.Sum(train => train.Duplicates.Count);
        int buses = railway.OtherTrips.Count;
        string? coupled =
            portions == 0 ? null : $"{Count(portions, "portion")} coupled to another train for a part of the way";
        string?[] read =
        [
            $"{Count(railway.Trains.Count, "train")} on"
                + $" {Count(railway.Trains.DistinctBy(train => train.Route).Count(), "route")}, "
                + $"with {Count(calls.Count(call => call.Sequence is not null), "stop time")} at"
                + $" {Count(railway.Stations.Count, "station")}",
            $"{Count(day.PlatformsFromFeed, "platform")},"
                + $" and {Count(day.TurnaroundsFromFeed, "turnaround")} from"
                + (gtfs is null ? " associations" : " blocks and linked trips"),
            duplicates == 0
                ? null
                : $"{Count(duplicates, "duplicate trip")}, each merged with the train that has its stops and times",
            railway.OtherRoutes.Count == 0
                ? null
                : $"Left out: {Count(railway.OtherRoutes.Count, "route")} of other types or agencies",
            buses == 0
                ? null
                : $"Left out: {Count(buses, "trip")} by bus or another mode{(gtfs is null ? "" : ", on any date")}",
            gtfs is null ? coupled : null,
        ];
        string?[] guessed =
        [
            $"{Count(railway.Sections.Count, "section")}:"
                + $" {string.Join(", ", tracks.Select(kind => $"{kind.Value} with {Count(kind.Key, "track")}"))}",
            feed.Networks == 1 ? null : $"They make up {feed.Networks} networks that no line joins",
            idle <= 0
                ? null
                : $"{Count(idle, "station")} without any service,"
                    + $" passed because {(idle == 1 ? "it lies" : "they lie")} on a line",
            closer == 0 ? null : $"A headway under 3 min on {Count(closer, "section")}",
            $"{Count(calls.Count(call => call.Sequence is null), "passing time")}, by distance"
                + (map is null ? "" : " and speed"),
            platforms == day.PlatformsFromFeed
                ? "The platform of each call that names none"
                : $"{Count(platforms - day.PlatformsFromFeed, "platform")}, lettered from A"
                    + $"{(map is null ? "" : " unless the map names them")},"
                    + " and the platform of each call that names none",
            $"Trains can turn at {Count(railway.Stations.Count(station => station.CanTurn), "station")}, "
                + $"and there is a yard at {railway.Stations.Count(station => station.Yard is not null)}",
            $"{Count(day.TurnaroundsGuessed, "turnaround")}",
            gtfs is null ? null : coupled,
            lacking == 0 ? "A crossover at every station" : $"No crossover at {Count(lacking, "station")}",
            joined == 0 ? null : $"{Count(joined, "stop")} without a parent joined to a neighbour of the same name",
        ];
        string guessing = map is null ? "Guessed" : "In all, mapped or guessed";
        return
        [
            new($"{railway.Name} on {railway.Date:dddd yyyy-MM-dd}, in {railway.TimeZone}", Tone.Good),
            new("Read", Tone.Heading),
            .. read.OfType<string>().Select(line => new SummaryLine($"  {line}")),
            .. feed.NotUsed is [] ? (SummaryLine[])[] : [new("Not used", Tone.Heading)],
            .. feed.NotUsed.Select(line => new SummaryLine($"  {line}")),
            .. map is null ? [] : MapSummary.Of(day, map),
            new(
                feed.Overrides is { } overrides
                    ? $"{guessing}, with {Count(overrides.Count, "correction")} from {overrides.FileName}"
                    : guessing,
                Tone.Heading),
            .. guessed.OfType<string>().Select(line => new SummaryLine($"  {line}")),
            .. day.SideEffects is [] ? (SummaryLine[])[] : [new("The corrections have also changed", Tone.Heading)],
            .. day.SideEffects.Select(effect => new SummaryLine($"  {effect.Text}")),
            new(feed.Overrides is null
                ? $"Correct the guesses in {Overrides.Beside(path)}, which no import changes. --report shows them."
                : "", Tone.Quiet),
        ];
    }

    private ExitCode Run(ParseResult given)
    {
        var clock = new ProcessClock();
        var path = given.GetRequiredValue(_feed);
        if (Workbook.IsNamedAsOne(path))
            return RasImport.Run(given, path, _out, _scenario, [.. OfTimetable, _report], given.GetValue(_json));

        if (given.GetValue(_scenario) is not null)
            throw new UsageException($"--scenario is for a workbook, and {path} is not one");
        string overrides = given.GetValue(_options.Overrides) ?? Overrides.Beside(path);
        var others = ((Option<string>[])[_options.Tracks, _options.Learned])
            .Select(input => (input.Name, given.GetValue(input)));
        OutputGuard.Check(given, [("FEED", path), ("--overrides", overrides), .. others], [_out, _report]);
        var (feed, day) = _options.Import(given, path);
        OutputGuard.Check(given, [("the unit diagrams", feed.Overrides?.DiagramsFile)], [_out, _report]);
        RailwayFile.Write(given.GetRequiredValue(_out), _options.AsLearned(given, day.Railway));
        string? report = given.GetValue(_report);
        if (report is not null)
            OutputFile.Write(report, new ReportPage(day, [.. feed.Warnings.All], overrides).Write);
        string written = $"{given.GetValue(_out)}{(report is null ? "" : $" and {report}")}";
        if (!given.GetValue(_json))
        {
            Terminal.Out.Print([
                .. Summary(feed, day, path, given.GetValue(_options.Tracks)),
                new($"Wrote {written} after {clock.Elapsed.TotalSeconds:0.0} s", Tone.Quiet),
            ]);
            return ExitCode.Done;
        }

        JsonResult.Print(json =>
        {
            json.WriteNumber("stations", day.Railway.Stations.Count);
            json.WriteNumber("sections", day.Railway.Sections.Count);
            json.WriteNumber("trains", day.Railway.Trains.Count);
            json.WriteNumber("calls", day.Railway.Timetable.Rows.Length);
            json.WriteNumber("turnarounds", day.TurnaroundsFromFeed + day.TurnaroundsGuessed);
            json.WriteStrings("warnings", feed.Warnings.All);
            json.WriteStrings("notUsed", feed.NotUsed);
            json.WriteStrings("alsoChanged", day.SideEffects.Select(effect => effect.Text));
            json.WriteEffort(clock);
        });
        return ExitCode.Done;
    }
}

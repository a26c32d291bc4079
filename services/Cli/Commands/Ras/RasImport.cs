using System.CommandLine;
using System.Text.RegularExpressions;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Ras;
using RailOps.Reporting;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.Commands;

/// <summary>What <c>import</c> does with a workbook.</summary>
internal static partial class RasImport
{
    public static ExitCode Run(
        ParseResult given,
        string workbook,
        Option<string> railwayOut,
        Option<string> scenarioOut,
        Option[] unused,
        bool asJson)
    {
        if (Array.Find(unused, option => given.GetResult(option) is not null) is { } stray)
            throw new UsageException($"{stray.Name} is for a GTFS feed, and {workbook} is not one");
        OutputGuard.Check(given, [("FEED", workbook)], [railwayOut, scenarioOut]);
        string railwayPath = given.GetRequiredValue(railwayOut);
        string scenarioPath = given.GetValue(scenarioOut) ?? Ending().Replace(railwayPath, ".scenario.json", 1);
        OutputFile.EnsureWritable(scenarioPath);
        var incident = IncidentFile.Read(workbook);
        Railway railway;
        Scenario scenario;
        try
        {
            railway = RailwayOfIncident.Build(incident, Path.GetFileNameWithoutExtension(workbook));
            scenario = ScenarioOfIncident.Build(incident, railway);
        }
        catch (ModelException error)
        {
            throw new InputException(workbook, $"it makes no sound railway: {error.Message}", error);
        }

        RailwayFile.Write(railwayPath, railway);
        ScenarioFile.Write(scenarioPath, scenario);
        string[] approximations = [.. RailwayOfIncident.Approximations, .. ScenarioOfIncident.Approximations(incident)];
        if (asJson)
        {
            JsonResult.Print(json =>
            {
                json.WriteNumber("stations", railway.Stations.Count);
                json.WriteNumber("sections", railway.Sections.Count);
                json.WriteNumber("trains", railway.Trains.Count);
                json.WriteString("scenario", scenarioPath);
                json.WriteStrings("approximations", approximations);
            });
            return ExitCode.Done;
        }

        Terminal.Out.Print([
            new($"{Count(incident.Courses.Count, "course")} at {Count(railway.Stations.Count, "station")} and timing"
                + " points,"
                + $" at {Clock(incident.Now)}", Tone.Good),
            new("Approximated", Tone.Heading),
            .. approximations.Select(line => new SummaryLine($"  {line}")),
            new($"Wrote {railwayPath} and {scenarioPath}", Tone.Quiet),
        ]);
        return ExitCode.Done;
    }

    [GeneratedRegex(@"(\.json)?(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();
}

using System.CommandLine;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Model;

namespace RailOps.Cli.Commands;

/// <summary>The option that gives a command its crews.</summary>
internal sealed class CrewOptions
{
    public Option<string> Folder { get; } = new("--crews")
    {
        HelpName = "FOLDER",
        Description = "The crews' duties, as TODS or a table, and perhaps rules.json. Every leg then needs its crew.",
    };

    /// <summary>The files of the folder, which no output may replace.</summary>
    public IEnumerable<(string Name, string? Path)> Inputs(ParseResult given) => given.GetValue(Folder) is { } folder
        ? CrewFolder.FilesIn(folder).Select(path => (Folder.Name, (string?)path))
        : [];

    /// <summary>Reads the day's duties, and prints the warnings. The result is null without the option.</summary>
    /// <param name="feed">The timetable that the railway was imported from, if any.</param>
    public Roster? Read(ParseResult given, Railway railway, TimetableImport? feed, TextEncoding? encoding)
    {
        if (given.GetValue(Folder) is not { } folder)
            return null;
        var (roster, warnings) = CrewFolder.Read(
            folder, railway, railway.Date, encoding ?? TextEncoding.Unnamed, (feed as GtfsImport)?.ForCrews);
        RailwayOptions.Warn(warnings);
        return roster;
    }

    /// <summary>Reads a scenario, which then has the crews.</summary>
    /// <exception cref="UsageException">It speaks of crews, and there are none.</exception>
    public Scenario ReadScenario(string path, Railway railway, Roster? crews)
    {
        var scenario = ScenarioFile.Read(path, railway, crews);
        string? key = scenario.CrewAbsences.Count > 0 ? "crewAbsences"
            : scenario.CrewPins.Count > 0 ? "crewPins"
            : scenario.DutiesInForce.Count > 0 ? "dutiesInForce"
            : null;
        return crews is null && key is not null
            ? throw new UsageException($"{path}: it has '{key}', so it needs the duties; give them with {Folder.Name}")
            : scenario;
    }
}

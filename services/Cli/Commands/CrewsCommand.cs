using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Reporting;

namespace RailOps.Cli.Commands;

/// <summary>Tells a person all that is wrong with a folder of crews, which a service keeps out of its log.</summary>
internal sealed class CrewsCommand : Command
{
    private readonly RailwayOptions _railway = new();
    private readonly CrewOptions _crews = new();

    public CrewsCommand()
        : base("crews", "Read the crews' duties, and say whether they fit the timetable.")
    {
        _crews.Folder.Required = true;
        foreach (var option in (Option[])[.. _railway.All, _crews.Folder])
            Add(option);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        var (railway, feed) = _railway.Read(given);
        var duties = _crews.Read(given, railway, feed, given.GetValue(_railway.Encoding))!.Duties;
        int standBys = duties.Count(duty => duty.Parts.Count == 0);
        Terminal.Out.Print(
            new SummaryLine($"The duties fit the timetable: {duties.Count:#,0} in all, {standBys:#,0} on stand-by"));
        return ExitCode.Done;
    }
}

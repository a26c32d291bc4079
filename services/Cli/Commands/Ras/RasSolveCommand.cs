using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Ras;
using RailOps.Reporting;

namespace RailOps.Cli.Commands;

internal sealed class RasSolveCommand : Command
{
    private const double DefaultSeconds = 20, SecondsToWrite = 0.4;

    private readonly Argument<string> _workbook =
        new("WORKBOOK") { Description = "The line, its day and the incident." };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the three files.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string> _rules = RasOutput.RulesOption();
    private readonly EffortOptions _effort = new($"{DefaultSeconds}");
    private readonly Option<bool> _json = CommonOptions.Json();

    public RasSolveCommand()
        : base("solve", "Find a valid, cheap solution.")
    {
        Add(_workbook);
        Array.ForEach([_out, _rules, .. _effort.All, _json], Add);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        var clock = new ProcessClock();
        var workbook = given.GetRequiredValue(_workbook);
        var effort = _effort.Read(given);
        var incident = IncidentFile.Read(workbook);
        string folder = OutputFile.Folder(given.GetRequiredValue(_out));
        Array.ForEach(SolutionWriter.Paths(folder, workbook), OutputFile.EnsureWritable);
        var history = new Milestones(clock);
        var recovery = new Recovery(incident, Enum.Parse<Rules>(given.GetRequiredValue(_rules), ignoreCase: true))
        {
            Seed = effort.Seed,
            Workers = effort.Workers,
            WorkLimit = effort.Work,
            Improved = history.Add,
        };

        using var interruption = new Interruption();
        var result = recovery.Solve(
            TimeSpan.FromSeconds((effort.Seconds ?? DefaultSeconds) - SecondsToWrite) - clock.Elapsed,
            interruption.Token);
        if (result is not null)
            SolutionWriter.Write(folder, workbook, result.Day);

        if (given.GetValue(_json))
        {
            JsonResult.Print(json =>
            {
                json.WriteEvaluation(result);
                history.Write(json);
            });
        }
        else
        {
            Terminal.Out.Print(result is null
                ? [new($"No valid solution was found: {recovery.Failure}", Tone.Bad)]
                : [.. RasOutput.Summary(result), .. history.Closing($"three files in {folder}")]);
        }

        return result is null ? ExitCode.NoValidPlan : ExitCode.Done;
    }
}

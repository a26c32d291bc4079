using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Ras;

namespace RailOps.Cli.Commands;

internal sealed class RasCheckCommand : Command
{
    private readonly Argument<string> _workbook =
        new("WORKBOOK") { Description = "The line, its day and the incident." };
    private readonly Argument<string> _folder = new("DIR") { Description = "The folder with the solution's files." };
    private readonly Option<string> _rules = RasOutput.RulesOption();
    private readonly Option<bool> _json = CommonOptions.Json();

    public RasCheckCommand()
        : base("check", "Judge and price any solution.")
    {
        Add(_workbook);
        Add(_folder);
        Add(_rules);
        Add(_json);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        string workbook = given.GetRequiredValue(_workbook);
        var rules = Enum.Parse<Rules>(given.GetRequiredValue(_rules), ignoreCase: true);
        var result = Evaluator.Evaluate(
            IncidentFile.Read(workbook), SolutionReader.Read(given.GetRequiredValue(_folder), workbook), rules);
        if (given.GetValue(_json))
            JsonResult.Print(json => json.WriteEvaluation(result));
        else
            Terminal.Out.Print([.. RasOutput.Summary(result)]);
        return result.Valid ? ExitCode.Done : ExitCode.NoValidPlan;
    }
}

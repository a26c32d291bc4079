using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Displib;
using RailOps.Reporting;

namespace RailOps.Cli.Commands;

internal sealed class DisplibCheckCommand : Command
{
    private const int MostShown = 20;

    private readonly Argument<string> _problem = new("PROBLEM") { Description = "The problem." };
    private readonly Argument<string> _solution = new("SOLUTION") { Description = "The solution to judge." };
    private readonly Option<bool> _json = CommonOptions.Json();

    public DisplibCheckCommand()
        : base("check", "Judge and price any solution.")
    {
        Add(_problem);
        Add(_solution);
        Add(_json);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        var problem = ProblemFile.Read(given.GetRequiredValue(_problem));
        var judgement = SolutionChecker.Check(problem, SolutionFile.Read(given.GetRequiredValue(_solution)));
        if (given.GetValue(_json))
        {
            JsonResult.Print(json =>
            {
                json.WriteBoolean("valid", judgement.Valid);
                json.WriteNumber("cost", judgement.Cost);
                json.WriteStrings("violations", [.. judgement.Violations.Take(MostShown)]);
            });
        }
        else
        {
            Terminal.Out.Print([
                judgement.Valid
                    ? new($"Valid solution, cost {judgement.Cost:#,0}", Tone.Good)
                    : new($"Invalid solution: {Words.Count(judgement.Violations.Count, "violation")}", Tone.Bad),
                .. judgement.Violations.Take(MostShown).Select(violation => new SummaryLine($"  {violation}")),
            ]);
        }

        return judgement.Valid ? ExitCode.Done : ExitCode.NoValidPlan;
    }
}

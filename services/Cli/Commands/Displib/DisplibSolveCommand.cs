using System.CommandLine;
using RailOps.Cli.Output;
using RailOps.Displib;
using RailOps.Hosting;
using RailOps.Reporting;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class DisplibSolveCommand : Command
{
    private const double DefaultSeconds = 10;

    private readonly Argument<string> _problem = new("PROBLEM") { Description = "The problem." };
    private readonly Option<string> _out = File("--out", "Where to write the solution.", required: true);
    private readonly EffortOptions _effort = new($"{DefaultSeconds}");
    private readonly Option<bool> _json = Json();

    public DisplibSolveCommand()
        : base("solve", "Find a valid, cheap solution.")
    {
        Add(_problem);
        Array.ForEach([_out, .. _effort.All, _json], Add);
        SetAction(given => (int)Run(given));
    }

    private ExitCode Run(ParseResult given)
    {
        var clock = new ProcessClock();
        var path = given.GetRequiredValue(_problem);
        var effort = _effort.Read(given);
        OutputGuard.Check(given, [(_problem.Name, path)], [_out]);
        var problem = ProblemFile.Read(path);
        var history = new Milestones(clock);
        var dispatch = new Dispatch(problem)
        {
            Seed = effort.Seed,
            Workers = effort.Workers,
            WorkLimit = effort.Work,
            Improved = cost => history.Add(cost),
        };

        // Checking and writing take about as long as reading did.
        using var interruption = new Interruption();
        var left = TimeSpan.FromSeconds(effort.Seconds ?? DefaultSeconds) - clock.Elapsed - history.Loaded;
        var solution = dispatch.Solve(left > TimeSpan.Zero ? left : TimeSpan.Zero, interruption.Token);
        if (solution is not null)
            SolutionFile.Write(given.GetRequiredValue(_out), solution);

        if (given.GetValue(_json))
        {
            JsonResult.Print(json =>
            {
                json.WriteBoolean("valid", solution is not null);
                json.WriteNumberOrNull("cost", solution?.Objective);
                json.WriteNumber("lowerBound", dispatch.LowerBound);
                history.Write(json);
            });
        }
        else if (solution is null)
        {
            Terminal.Out.Print(new SummaryLine("No valid solution was found.", Tone.Bad));
        }
        else
        {
            Terminal.Out.Print([
                new(
                    $"Valid solution, cost {solution.Objective:#,0}. None costs under {dispatch.LowerBound:#,0}.",
                    Tone.Good),
                .. history.Closing(given.GetRequiredValue(_out)),
            ]);
        }

        return solution is null ? ExitCode.NoValidPlan : ExitCode.Done;
    }
}

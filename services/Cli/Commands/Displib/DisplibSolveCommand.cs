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
        var (clock, path) = (new ProcessClock(), given.GetRequiredValue(_problem));
        var effort = _effort.Read(given);
        OutputGuard.Check(given, [(_problem.Name, path)], [_out]);
        var problem = ProblemFile.Read(path);
        var loaded = clock.Elapsed;
        List<(double Seconds, long Cost)> history = [];
        var dispatch = new Dispatch(problem)
        {
            Seed = effort.Seed,
            Workers = effort.Workers,
            WorkLimit = effort.Work,
            Improved = cost => history.Add((Math.Round(clock.Elapsed.TotalSeconds, 3), cost)),
        };

        // Checking and writing take about as long as reading did.
        using var interruption = new Interruption();
        var left = TimeSpan.FromSeconds(effort.Seconds ?? DefaultSeconds) - clock.Elapsed - loaded;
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
                json.WriteNumber("loadSeconds", Math.Round(loaded.TotalSeconds, 3));
                json.WriteObjects("history", history, step =>
                {
                    json.WriteNumber("seconds", step.Seconds);
                    json.WriteNumber("cost", step.Cost);
                });
                json.WriteEffort(clock);
            });
        }
        else if (solution is null)
        {
            Terminal.Out.Print(new SummaryLine("No valid solution was found.", Tone.Bad));
        }
        else
        {
            Terminal.Out.Print(
                new($"Valid solution, cost {solution.Objective:#,0}", Tone.Good),
                new(
                    $"  The first cost {history[0].Cost:#,0}, after {history[0].Seconds:0.0} s. None costs under {dispatch.LowerBound:#,0}."
                ),
                new($"Wrote {given.GetValue(_out)} after {clock.Elapsed.TotalSeconds:0.0} s", Tone.Quiet));
        }

        return solution is null ? ExitCode.NoValidPlan : ExitCode.Done;
    }
}

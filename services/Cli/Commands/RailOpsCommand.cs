using System.CommandLine;
using System.CommandLine.Help;

namespace RailOps.Cli.Commands;

internal sealed class RailOpsCommand : RootCommand
{
    public RailOpsCommand()
        : base("Reschedules a railway after a disruption.")
    {
        Command[] commands =
        [
            new DemoCommand(),
            new SamplesCommand(),
            new ServeCommand(),
            new SimulateCommand(),
            new ReviewCommand(),
            new SolveCommand(),
            new CheckCommand(),
            new ImportCommand(),
            new LearnCommand(),
            new ContingencyCommand(),
            new ForecastCommand(),
            new DisplibCommand(),
            new RasCommand(),
            new CrewsCommand(),
            new BerthsCommand(),
            new BackupCommand(),
            new RestoreCommand(),
        ];
        foreach (var command in commands)
            Add(command);
        var help = Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
    }

    /// <summary>What follows <c>railops</c> to name a command, such as <c>forecast train</c>.</summary>
    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{PathOf(parent)} {command.Name}".TrimStart() : "";
}

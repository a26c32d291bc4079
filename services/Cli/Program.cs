using System.CommandLine;
using RailOps.Cli;
using RailOps.Cli.Commands;

if (args is ["solve" or "check", ..])
    Startup.PostponeGarbageCollection();
var railops = new RootCommand("Reschedules a railway after a disruption.")
{
    new DemoCommand(),
    new ServeCommand(),
    new SimulateCommand(),
    new SolveCommand(),
    new CheckCommand(),
    new ImportCommand(),
    new ContingencyCommand(),
    new ForecastCommand(),
    new DisplibCommand(),
    new RasCommand(),
    new BerthsCommand(),
    new BackupCommand(),
    new RestoreCommand(),
};

return (int)Runner.Run(railops, args);

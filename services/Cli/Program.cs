using System.CommandLine;
using RailOps.Cli;
using RailOps.Cli.Commands;

Startup.PostponeGarbageCollection();
var railops = new RootCommand("Reschedules a railway after a disruption.")
{
    new SolveCommand(),
    new CheckCommand(),
};

return (int)Runner.Run(railops, args);

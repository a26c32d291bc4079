using RailOps.Cli;
using RailOps.Cli.Commands;

if (args is ["solve" or "check", ..])
    Startup.PostponeGarbageCollection();
return (int)Runner.Run(new RailOpsCommand(), args);

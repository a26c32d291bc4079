using System.CommandLine;

namespace RailOps.Cli.Commands;

internal sealed class RasCommand : Command
{
    public RasCommand()
        : base("ras", "Solve and judge incidents on a metro-style line, as in the RAS 2022 competition.")
    {
        Add(new RasSolveCommand());
        Add(new RasCheckCommand());
    }
}

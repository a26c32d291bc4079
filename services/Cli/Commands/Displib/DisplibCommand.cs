using System.CommandLine;

namespace RailOps.Cli.Commands;

internal sealed class DisplibCommand : Command
{
    public DisplibCommand()
        : base("displib", "Solve and judge problems of the DISPLIB library.")
    {
        Add(new DisplibSolveCommand());
        Add(new DisplibCheckCommand());
    }
}

using RailOps.Operations;

namespace RailOps.Simulation;

/// <summary>Another way than reports by which the trains' movements reach the tracker.</summary>
public interface IDescriber
{
    /// <summary>Returns the events that it leaves to be reported.</summary>
    Task<List<int>> TellAsync(OperatingDay day, World world, List<int> happened, CancellationToken stop);
}

using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>A published plan, and the same as the model has it on its own day.</summary>
internal sealed class PlanInStore(StoredPlan stored, OperatingDay day)
{
    public StoredPlan Stored => stored;

    public long Version => stored.Summary.Version;

    public OperatingDay Day => day;

    /// <summary>On the wall clock.</summary>
    public DateTimeOffset Written { get; init; }

    public Plan Plan => field ??= day.Read(stored);

    public Plan On(OperatingDay other) => other.Key.Equals(day.Key) ? Plan : other.Read(stored);
}

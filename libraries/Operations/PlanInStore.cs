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

    /// <summary>The legs that this plan had to cancel and that need no longer be.</summary>
    public HashSet<int> Reinstated(OperatingDay other, IEnumerable<int> stillImposed) => [.. other.ImposedOn(stored).Except(stillImposed)];
}

using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// Knows whether all the plans of a search have been jammed, and lets it run past its limit for as long as they are.
/// </summary>
/// <param name="jammedLimit">The limit of the budget until then, if that is longer than its own.</param>
internal sealed class JamWatch(Budget budget, double? jammedLimit)
{
    private readonly double _usualLimit = budget.Limit;
    private readonly Lock _lock = new();

    public bool IsJammed { get; private set; } = true;

    public void See(Candidate plan, Schedule schedule)
    {
        bool jammed = plan.IsStopgap || Jam.Is(schedule, plan.Draft, plan.Estimate);
        lock (_lock)
        {
            IsJammed &= jammed;
            if (jammedLimit > _usualLimit)
                budget.EndAt(IsJammed ? jammedLimit.Value : _usualLimit);
        }
    }
}

using RailOps.Rescheduling.Meso;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>Lets a search run past its limit for as long as all its plans are jammed.</summary>
/// <param name="patience">How many times the limit it may then take.</param>
internal sealed class JamWatch(Budget budget, double patience)
{
    private readonly double _usualLimit = budget.Limit;
    private readonly Lock _lock = new();
    private bool _cleared = patience == 1;

    public void See(Candidate plan, Schedule schedule)
    {
        if (patience == 1)
            return;
        bool jammed = Jam.Is(schedule, plan.Draft, plan.Estimate);
        lock (_lock)
        {
            _cleared |= !jammed;
            budget.EndAt(_cleared ? _usualLimit : patience * _usualLimit);
        }
    }
}

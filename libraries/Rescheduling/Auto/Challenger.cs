using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// A second line of search, from the cut model's choice. Where a blockade is long its cuts are better balanced than moves can
/// make the dispatcher's, but its first timing is a jam that takes several rounds to clear. It is kept for as long as it gains fast.
/// </summary>
internal sealed class Challenger(Budget budget)
{
    private const double LeastGain = 0.02;
    private const double UnitsForCutModel = 1_000;

    private Candidate? _plan;

    public bool IsSpent { get; private set; }

    public Candidate? Run(Schedule schedule, double until)
    {
        var start = _plan ?? Openings.Modelled(schedule, budget, Math.Min(budget.Left, UnitsForCutModel), Outlook.Usual);
        var next = start is null || budget.SpentBy(schedule) >= until
            ? start
            : new Explorer(schedule, budget).Run(start, stalled: false, until);
        IsSpent = next is null || (_plan is not null && next.Estimate > (1 - LeastGain) * _plan.Estimate);
        return _plan = next;
    }
}

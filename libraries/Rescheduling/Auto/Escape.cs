using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// The way out of a gridlock. Where more trains must turn than the last stations hold, the usual cuts lock up and only waiting is left.
/// No move undoes that, but cuts that turn many trains further back do.
/// </summary>
internal sealed class Escape(Inquiry inquiry)
{
    /// <summary>A plan that costs this many times its lower bound is in a gridlock.</summary>
    private const double Gridlock = 20;

    private const double UnitsForCutModel = 2_000;

    /// <summary>For each attempt, the stations on each side. The smallest model is the quickest.</summary>
    private readonly Queue<int> _depths = new([2, 4, 3]);

    public bool IsCalledFor =>
        _depths.Count > 0 && inquiry.LowerBound > 0 && inquiry.Incumbent.Best?.Verdict.Cost > Gridlock * inquiry.LowerBound;

    public Candidate? Run(Schedule schedule, Candidate? best)
    {
        var (budget, outlook) = (inquiry.Budget, Outlook.Wary(schedule.Dice, _depths.Dequeue()));
        var found = Openings.Modelled(schedule, budget, Math.Min(0.8 * budget.Left, UnitsForCutModel), outlook);
        if (found?.Estimate < best?.Estimate)
            _depths.Clear();
        return found;
    }
}

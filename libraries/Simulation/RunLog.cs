using RailOps.Contracts;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Simulation;

/// <summary>How the controller did over a simulation.</summary>
internal sealed class RunLog
{
    private readonly HashSet<string> _standing = [];

    /// <summary>Of each step, from sending the news to holding the plan.</summary>
    public List<double> StepSeconds { get; } = [];

    /// <summary>The processor time that this process used meanwhile, which counts the services only if they share it.</summary>
    public List<double> StepProcessorSeconds { get; } = [];

    /// <summary>Steps that ended without a plan, or not in time.</summary>
    public int FailedSteps { get; set; }

    /// <summary>Plans that the trains could no longer follow when they came.</summary>
    public int UnfollowedPlans { get; set; }

    public int NoticeWaived { get; private set; }

    /// <summary>Turns and cancellations, in any version. A cancellation that grows is not counted again.</summary>
    public int Announced { get; private set; }

    public int Withdrawn { get; private set; }

    /// <summary>By the nearest rank; 0 without any step.</summary>
    public double StepSecondsP95 => StepSeconds.Order().ElementAtOrDefault((int)Math.Ceiling(0.95 * StepSeconds.Count) - 1);

    public void Count(PlanSummary plan)
    {
        NoticeWaived += plan.NoticeWaived ? 1 : 0;
        Withdrawn += plan.Difference.Withdrawn.Where(IsMajor).Count(action => _standing.Remove(KeyOf(action)));
        Announced += plan.Actions.Where(IsMajor).Count(action => _standing.Add(KeyOf(action)));
    }

    private static bool IsMajor(PlanAction action) => action.Kind is Kind.Turn or Kind.Cancellation;

    private static string KeyOf(PlanAction action) => action.Kind == Kind.Turn ? action.Id : action.Train.Id;
}

using RailOps.Contracts;
using RailOps.Model;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Simulation;

/// <summary>How the controller did over a simulation.</summary>
public sealed class RunLog
{
    private readonly HashSet<string> _standing = [];
    private readonly Dictionary<string, long> _ends = [];
    private readonly List<(int From, Plan Plan)> _news = [];
    private (ControlMode Mode, int CancelledLegs) _last = (ControlMode.Nominal, 0);

    /// <summary>The seconds of each step, from sending the news to holding the plan.</summary>
    public List<double> StepSeconds { get; } = [];

    /// <summary>
    /// The processor time that this process used meanwhile, which counts the services only if they share it.
    /// </summary>
    public List<double> StepProcessorSeconds { get; } = [];

    /// <summary>Steps that ended without a plan, or not in time.</summary>
    public int FailedSteps { get; set; }

    /// <summary>Plans that the trains could no longer follow when they came.</summary>
    public int UnfollowedPlans { get; set; }

    public int NoticeWaived { get; private set; }

    /// <summary>Turns and cancellations, in any version. A cancellation that grows is not counted again.</summary>
    public int Announced { get; private set; }

    public int Withdrawn { get; private set; }

    /// <summary>How often a person was told of another duty.</summary>
    public int DutiesAnnounced { get; private set; }

    /// <summary>How many of those were replaced or taken back while something of them lay ahead.</summary>
    public int DutiesWithdrawn { get; private set; }

    /// <summary>The 95th percentile of the steps' seconds, by the nearest rank. It is 0 without any step.</summary>
    public double StepSecondsP95 =>
        StepSeconds.Order().ElementAtOrDefault((int)Math.Ceiling(0.95 * StepSeconds.Count) - 1);

    /// <summary>How often the expected end of a disruption was moved.</summary>
    public int Revisions { get; private set; }

    /// <summary>
    /// What passengers would have heard: each plan that changed a turn, a cancellation or an expected end.
    /// </summary>
    public List<(int From, Day Day)> News(Railway railway) =>
        _news.ConvertAll(one => (one.From, Day.Of(railway, new(default), one.Plan)));

    public void Count(PlanSummary plan, int now, Plan whole)
    {
        var before = (Announced, Withdrawn, Revisions, _ends.Count);
        foreach (var state in plan.Disruptions.Where(state => state is { Cleared: null, ExpectedEnd: not null }))
        {
            Revisions += _ends.GetValueOrDefault(state.Declaration.Id, state.ExpectedEnd.Seconds)
                == state.ExpectedEnd.Seconds ? 0 : 1;
            _ends[state.Declaration.Id] = state.ExpectedEnd.Seconds;
        }

        NoticeWaived += plan.NoticeWaived ? 1 : 0;
        Withdrawn += plan.Difference.Withdrawn.Where(IsMajor).Count(action => _standing.Remove(KeyOf(action)));
        Announced += plan.Actions.Where(IsMajor).Count(action => _standing.Add(KeyOf(action)));
        DutiesWithdrawn += plan.Difference.Withdrawn.Count(action => action.Kind == Kind.Duty);
        DutiesAnnounced += plan.Actions.IntersectBy(plan.Difference.Announced, action => action.Id)
            .Count(action => action.Kind == Kind.Duty);
        if (before != (Announced, Withdrawn, Revisions, _ends.Count) || (plan.Mode, plan.CancelledLegs) != _last)
            _news.Add((now, whole));
        _last = (plan.Mode, plan.CancelledLegs);
    }

    private static bool IsMajor(PlanAction action) => action.Kind is Kind.Turn or Kind.Cancellation;

    private static string KeyOf(PlanAction action) => action.Kind == Kind.Turn ? action.Id : action.Train.Id;
}

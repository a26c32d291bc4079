using RailOps.Model;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Moves;

/// <summary>
/// Makes a change that the cut planner proposes: one that its counts show as a gain or, when it has none left, the
/// cheapest other use of some unit. Such a change may pass through any number of trains, yards and stations. The
/// planner learns from each that is turned down.
/// </summary>
internal sealed class FollowCycle(Schedule schedule) : UnitMove(schedule)
{
    /// <summary>How much dearer than the plan a proposal may look on average, in seconds of delay.</summary>
    private const double Tolerance = 3_000;

    /// <summary>
    /// How long it looks for a gain, and then how many units it tries, before another move has its turn.
    /// </summary>
    private const int StepsPerProposal = 20_000, Draws = 8;

    /// <summary>The share of its proposals that thin the service by cancelling a train in trouble.</summary>
    private const double ThinningShare = 0.3;

    /// <summary>
    /// Counts do not show what thinning spares a queue, so it may look dearer by this share of the plan's cost.
    /// </summary>
    private const double MostForThinning = 0.1;

    private readonly double _second = Prices.OfSecond(schedule.Instance) / Prices.Scale;
    private Draft? _start;
    private bool _proposed;

    /// <summary>
    /// The planner is loaded with the draft when it is first needed. Null if it already holds the schedule's cuts.
    /// </summary>
    public void StartFrom(Draft? draft) => _start = draft;

    public override void Judged(bool kept)
    {
        base.Judged(kept);
        if (!_proposed)
            return;
        _proposed = false;
        long before = Schedule.Planner.Steps;
        if (kept)
            Schedule.Planner.Keep();
        else
            Schedule.Planner.Reject(Tolerance * _second);
        Schedule.Graph.Work += CutPlanner.WorkPerStep * (Schedule.Planner.Steps - before);
    }

    protected override bool Propose()
    {
        var planner = Schedule.Planner;
        long before = planner.Steps;
        if (_start is not null)
            planner.Load(_start, CutAssumptions.Hopeful(Random), cutsObstructed: false);
        _start = null;
        planner.Follow(Layout);
        if (Random.NextDouble() < ThinningShare && PickTroubled() is { Exists: true } leg)
        {
            double most = Math.Max(Tolerance * _second, MostForThinning * Schedule.Search.Cost / Prices.Scale);
            _proposed = planner.ProposeCancelling(leg, Random.NextDouble() * most);
        }

        while (!_proposed && planner.HasPending && planner.Steps - before < StepsPerProposal)
            _proposed = planner.ProposeGain();
        for (int draw = 0; !_proposed && draw < Draws; draw++)
        {
            if ((Random.Next(2) == 0 ? PickEnd() : PickUnusual()) is { Exists: true } row)
                _proposed = planner.ProposeOther(row, Tolerance * _second * Random.NextExponential());
        }

        Schedule.Graph.Work += CutPlanner.WorkPerStep * (planner.Steps - before);
        return _proposed && Enter(planner.Edits);
    }

    private bool Enter(ReadOnlySpan<Edit> edits)
    {
        foreach (var edit in edits)
        {
            if (edit.Leg.Exists && !Circulation.SetRunning(
                edit.Leg, edit.Leg.Next, Schedule.Planner.Plan.Calls[edit.Leg].Departs))
            {
                return false;
            }
        }

        foreach (var edit in edits)
        {
            var (_, from, to, kind) = edit;
            if (kind == LinkKind.Turn)
                Circulation.Join(from, to);
            else if (kind is not (LinkKind.None or LinkKind.Through))
                Circulation.SetLink(CallIndex.Max(from, to), new Link(kind, CallIndex.None));
            if (edit.Platform is { } platform)
                Circulation.SetPlatform(from.Exists ? from : to, platform);
        }

        return true;
    }
}

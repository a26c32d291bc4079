using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Circulation;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>The first plan of a step: the announced one, mended for what has happened since.</summary>
internal sealed class StepOpening
{
    /// <summary>A train that is so many seconds later than announced may be worth turning or giving another unit.</summary>
    private const int WorthRecasting = 600;

    private static readonly ExactBudget ForRescue = new(TimeSpan.FromSeconds(3), 1, 1, 0);

    private readonly RailwayWorker _worker;
    private readonly Schedule _schedule;
    private readonly Instance _instance;
    private readonly Budget _budget;
    private readonly Openings _openings;

    public StepOpening(RailwayWorker worker, Budget budget)
    {
        _worker = worker;
        _schedule = worker.Schedule;
        _instance = _schedule.Instance;
        _budget = budget;
        _openings = new Openings(_instance, budget, RailwayParameters.Of(_instance, budget.Limit));
    }

    /// <param name="proposal">A plan that was found since the last step, if there is one.</param>
    public Candidate? Find(Turmoil turmoil, Draft? proposal)
    {
        var first = _instance.Request.Method switch
        {
            Method.Dispatcher => Baselines.Dispatch(_schedule, Unrouted(_openings.Start), _budget.Stop),
            Method.Wait => Baselines.Wait(_schedule, Unrouted(_openings.Start), _budget.Stop),
            _ => Mend(turmoil),
        };
        if (first is not null && proposal is not null)
            first = Adopt(proposal, first);
        return first ?? LastResort();
    }

    // The baselines never take a change of platform back, so each step they choose afresh those that notice still leaves open.
    private Draft Unrouted(Draft announced)
    {
        var draft = announced.Copy();
        foreach (int row in announced.ChangedRows(_instance.IsOver))
        {
            var (call, planned) = (announced[row], _instance.Prepared.Timetabled[row]);
            if ((call.Arrives ? call.Arrival : call.Departure) > Math.Max(_instance.Notice.PlatformFrom, _instance.Notice.OrderFrom))
                draft[row] = call with { Platform = planned.Platform, Track = planned.Track };
        }

        return draft;
    }

    // The likeliest to win comes first, so that its price stops the others early.
    private Candidate? Mend(Turmoil turmoil)
    {
        if (turmoil == Turmoil.Unchanged && _openings.AsBefore(_worker, rival: null) is { } mended)
        {
            bool upset = HasSlipped(mended.Draft) || Jam.Is(_schedule, mended.Draft, mended.Estimate);
            return upset ? Cheaper(mended, _openings.Planned(_worker, CutStrategy.Any(_worker.Dice), _budget.Limit)) : mended;
        }

        var planned = _openings.Planned(_worker, CutStrategy.Usual, _budget.Limit);

        // The announced plan may be a jam that has lost its cause, and its orders would keep that jam alive.
        return turmoil == Turmoil.Eased ? Cheaper(planned, _openings.FromTimetable(_worker, CutStrategy.Usual, _budget.Limit)) : planned;
    }

    // Trains have moved on since the proposal was made, so some of its units may have to be found other work.
    private Candidate Adopt(Draft proposal, Candidate rival)
    {
        var planner = _schedule.Planner;
        planner.Load(Reconciliation.Of(_instance, proposal), CutAssumptions.Usual, cutsObstructed: false);
        planner.Improve(work: 0, _budget.Stop);
        foreach (var rule in (Rule[])[Rule.Reference, Rule.Adapt])
            rival = planner.Plan.ToDraft() is { } fitted ? _schedule.Rival(rival, fitted, rule, _budget.Stop)! : rival;
        return rival;
    }

    private bool HasSlipped(Draft mended) => mended.ChangedRows(_instance.IsOver).Exists(row =>
        !_instance.Facts[row].ArrivalPast && mended[row].Arrives && mended[row].Arrival - _instance.Reference[row].Arrival > WorthRecasting);

    private static Candidate? Cheaper(Candidate? one, Candidate? other) => one is null || other?.Estimate < one.Estimate ? other : one;

    private Candidate? LastResort()
    {
        var found = _openings.LastResorts().Select(opening => opening(_worker, _budget.Limit)).FirstOrDefault(plan => plan is not null);
        if (found is not null || _instance.Notice.IsAsked)
            return found;
        var valid = Infeasibility.Diagnose(_instance, [.. _schedule.Suspects.Order()], ForRescue, _budget.Stop).Draft;
        return valid is null ? null : _schedule.Settle(valid, Rule.Reference, _budget.Stop);
    }
}

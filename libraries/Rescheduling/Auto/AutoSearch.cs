using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// The anytime search. It goes in rounds: every worker anneals a plan, and then their results are crossed with the best so far.
/// While that pays they all start from the best plan; once it stalls, they start elsewhere or call on the exact model.
/// </summary>
internal sealed class AutoSearch(Session session)
{
    private static readonly double Growth = Knob.Get("GROWTH", 1.4);
    private static readonly double Longest = Knob.Get("LONGEST", 600);
    private static readonly double Stall = Knob.Get("STALL", 0.002);

    private readonly Instance _instance = session.Instance;
    private readonly Budget _budget = session.Budget;
    private readonly Dice _dice = new();
    private readonly Refiner _refiner = new(session);
    private Candidate? _best;

    private delegate Candidate? Job(Schedule schedule);

    public void Run()
    {
        _dice.Seed(_instance.Request.Seed, -1);
        Open();
        bool stalled = false;
        double longest = Math.Max(Longest, _budget.Limit / 16);
        for (double length = 30; _best is not null && _budget.Left > 2 && session.Incumbent.Best?.Score != 0; length = Math.Min(longest, length * Growth))
        {
            long before = _best.Estimate;
            double until = _budget.Spent + (_budget.Left < 1.5 * length ? _budget.Left : length);
            Round([.. Enumerable.Range(0, _budget.Workers).Select(worker => Choose(worker, stalled, until))]);
            stalled = _best.Estimate > (1 - Stall) * before;
            if (session.IsSolved)
                break;
        }
    }

    private void Open()
    {
        var stop = _budget.Stop;
        var found = new Candidate?[3];
        Action<Schedule> quick = schedule => session.Offer(found[1] = Openings.Quick(schedule, stop), 2), bound = _ => session.Bound();
        if (_instance.Request.Start is null)
        {
            session.Crew.Run(
                schedule => session.DispatcherCost = session.Offer(found[0] = Baselines.Dispatch(schedule, stop), 1),
                quick,
                schedule => session.WaitCost = session.Offer(found[2] = Baselines.Wait(schedule, stop), 3),
                bound);
        }
        else
        {
            session.Incumbent.OfferStart();
            session.Crew.Run(
                schedule => session.Offer(found[0] = Openings.AsBefore(schedule, stop), 1),
                quick,
                schedule => session.Offer(found[2] = Baselines.Dispatch(schedule, stop), 3),
                bound);
        }

        _best = found.OfType<Candidate>().MinBy(candidate => candidate.Estimate);
        if (_best is null && (session.Incumbent.Best?.Draft ?? session.Rescue()) is { } rescued)
            session.Crew.Run(schedule => _best = schedule.Settle(rescued, Rule.Reference, stop));
    }

    private Job Choose(int worker, bool stalled, double until) => stalled && worker == 0 && _dice.NextDouble() < _refiner.Share
        ? schedule => _refiner.Run(schedule, until)
        : schedule => new Explorer(schedule, _budget).Run(_best!, stalled, until);

    private void Round(Job[] jobs)
    {
        var results = new Candidate?[jobs.Length];
        session.Crew.Run([.. jobs.Select((job, index) => (Action<Schedule>)(schedule => results[index] = job(schedule)))]);
        session.Crew.Run(schedule => Merge(schedule, [_best!, .. results.OfType<Candidate>()]));
        Knob.Log($"{_budget.Spent:0} {string.Join(" ", results.Select(r => r?.Estimate / 1000))} -> {_best!.Estimate / 1000} {session.Incumbent.Best?.Verdict.Cost} {string.Join(" ", Knob.Counts)}");
    }

    private void Merge(Schedule schedule, Candidate[] parents)
    {
        parents = [.. parents.OrderBy(parent => parent.Estimate)];
        var child = parents[0];
        if (schedule.Build(child.Draft, Rule.Reference, 0, CancellationToken.None))
        {
            foreach (var donor in parents.Skip(1))
                new Crossover(schedule, schedule.Snapshot(), donor).Run();
            child = schedule.Search.Cost < child.Estimate ? schedule.Snapshot() : child;
        }

        if (child.Estimate < _best!.Estimate && session.Offer(child) is not null)
            _best = child;
    }
}

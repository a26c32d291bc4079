using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>The anytime search: rounds in which every worker improves the best plan, after which their results are crossed.</summary>
internal sealed class AutoSearch(Session session)
{
    private static readonly double Growth = Knob.Get("GROWTH", 1.5);
    private static readonly double Longest = Knob.Get("LONGEST", 1500);

    private readonly Budget _budget = session.Budget;
    private Candidate? _best;

    public void Run()
    {
        Open();
        if (_best is null && session.Rescue() is { } rescued)
            session.Crew.Run(schedule => _best = schedule.Settle(rescued, Rule.Reference, _budget.Stop));
        for (double length = 40; _best is not null && _budget.Left > 5 && !session.IsSolved; length = Math.Min(Longest, length * Growth))
        {
            double until = _budget.Spent + (_budget.Left < 1.5 * length ? _budget.Left : length);
            var results = new Candidate?[_budget.Workers];
            session.Crew.Run([.. Enumerable.Range(0, _budget.Workers).Select(job => (Action<Schedule>)(schedule => results[job] = Anneal(schedule, _best.Draft, until)))]);
            session.Crew.Run(schedule => Merge(schedule, [_best, .. results.OfType<Candidate>()]));
            Knob.Log($"{_budget.Spent:0} {string.Join(" ", results.Select(r => r?.Estimate / 1000))} -> {_best.Estimate / 1000} {session.Incumbent.Best?.Verdict.Cost} {string.Join(" ", Knob.Counts)}");
        }
    }

    private void Open()
    {
        var found = new Candidate?[4];
        session.Crew.Run(
            schedule => session.Offer(found[0] = Openings.Quick(schedule, _budget.Stop), 0),
            schedule => session.DispatcherCost = session.Offer(found[1] = Baselines.Dispatch(schedule, _budget.Stop), 1),
            schedule => session.WaitCost = session.Offer(found[2] = Baselines.Wait(schedule, _budget.Stop), 2),
            schedule => session.Offer(found[3] = Openings.Modelled(schedule, _budget, 500, usual: true), 3));
        _best = found.OfType<Candidate>().MinBy(candidate => candidate.Estimate);
    }

    private Candidate? Anneal(Schedule schedule, Draft start, double until)
    {
        if (!schedule.Build(start, Rule.Reference, 0, _budget.Stop))
            return null;
        new Annealing(schedule, _budget).Run(until);
        new Tidying(schedule).Run();
        return schedule.Snapshot();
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

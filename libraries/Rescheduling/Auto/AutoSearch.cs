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
    private const double UnitsForYardsticks = 0.002;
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
        if (_best is null)
            return;
        double first = _budget.Spent + Math.Min(_budget.Left, UnitsForYardsticks * _instance.Rows.Length);
        Round([Yardsticks, .. Enumerable.Range(1, _budget.Workers - 1).Select(worker => Choose(worker, stalled: false, first))]);

        bool stalled = false;
        double longest = Math.Max(Longest, _budget.Limit / 16);
        for (double length = 30; _budget.Left > 2 && session.Incumbent.Best?.Score != 0; length = Math.Min(longest, length * Growth))
        {
            long before = _best.Estimate;
            double until = _budget.Spent + (_budget.Left < 1.5 * length ? _budget.Left : length);
            Round([.. Enumerable.Range(0, _budget.Workers).Select(worker => Choose(worker, stalled, until))]);
            stalled = _best.Estimate > (1 - Stall) * before;
            if (session.IsSolved)
                break;
        }
    }

    // Asking whether the plan in force still holds also warms the checker, which the first new plan is about to need.
    private void Open()
    {
        var stop = _budget.Stop;
        Candidate? safe = null, quick = null;
        session.Crew.Run(
            schedule => safe = _instance.Request.Start is null ? session.Dispatch(schedule) : session.Offered(Openings.AsBefore(schedule, stop), 1),
            schedule =>
            {
                session.Incumbent.Offer(_instance.Reference, rank: 0);
                quick = session.Offered(Openings.Quick(schedule, stop), 2);
            });
        _best = safe?.Estimate <= quick?.Estimate ? safe : quick ?? safe;
        if (_best is null)
            session.Crew.Run(schedule => _best = session.Offered(Baselines.Dispatch(schedule, stop), 3));
        if (_best is null && (session.Incumbent.Best?.Draft ?? session.Rescue()) is { } rescued)
            session.Crew.Run(schedule => _best = schedule.Settle(rescued, Rule.Reference, stop));
    }

    // What the plan is compared with. One worker sees to it while the others search.
    private Candidate? Yardsticks(Schedule schedule)
    {
        var waiting = _instance.Request.Start is null ? session.Wait(schedule) : null;
        session.Bound();
        return waiting?.Estimate < _best?.Estimate ? waiting : null;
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

        if (child.Estimate < _best!.Estimate && session.Offered(child) is not null)
            _best = child;
    }
}

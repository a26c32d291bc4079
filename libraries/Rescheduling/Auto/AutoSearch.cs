using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// The anytime search. It goes in rounds: every worker anneals a plan, and then their results are crossed with the best so far.
/// While that pays they all start from the best plan; once it stalls, they start elsewhere or call on the exact model.
/// </summary>
internal sealed class AutoSearch(Inquiry inquiry)
{
    // Lengths of rounds, in units of the budget. Short ones give early improvements, long ones deep ones.
    private const double FirstRound = 30;
    private const double LongestRound = 600;
    private const double LongestEscape = 1_500;
    private const double Growth = 1.4;
    private const double YardsticksPerCall = 0.002;

    /// <summary>Of the budget that is left. An escape that is cut off yields nothing.</summary>
    private const double EscapeShare = 0.5;

    /// <summary>Until then all workers improve the first plan: loading OR-Tools alone takes a tenth of a second.</summary>
    private const double ChallengeAfter = 1_000;

    /// <summary>A round that gains less than this share of the cost has stalled.</summary>
    private const double LeastGain = 0.002;

    private const long CrossingWork = 100 * Budget.StepsPerUnit;
    private const int ModelledOpenings = 3;

    private readonly Instance _instance = inquiry.Instance;
    private readonly Budget _budget = inquiry.Budget;
    private readonly Dice _dice = new();
    private readonly Refiner _refiner = new(inquiry);
    private readonly Challenger _challenger = new(inquiry.Budget);

    /// <summary>The best plan that the event graph can hold. The incumbent may be better, if it came from the exact model.</summary>
    private Candidate? _best;

    private int _escapes;

    private delegate Candidate? Job(Schedule schedule);

    private bool GoesOn => _budget.Left > 2 && inquiry.Incumbent.Best is not { Score: 0, Changes: 0 };

    public void Run()
    {
        _dice.Seed(_instance.Request.Seed, -1);
        Open();
        if (inquiry.Incumbent.Best is null)
            return;
        double first = _budget.Spent + Math.Min(_budget.Left, YardsticksPerCall * _instance.Rows.Length);
        var others = Enumerable.Range(1, GoesOn ? _budget.Workers - 1 : 0).Select(worker => Choose(worker, stalled: false, first));
        Round([Yardsticks, .. others]);

        bool stalled = false;
        for (double length = FirstRound; GoesOn; length = Math.Min(Math.Max(LongestRound, _budget.Limit / 16), length * Growth))
        {
            long? before = _best?.Estimate;
            double until = _budget.Spent + (_budget.Left < 1.5 * length ? _budget.Left : length);
            Round([.. Enumerable.Range(0, _budget.Workers).Select(worker => Choose(worker, stalled, until))]);
            stalled = _best?.Estimate > (1 - LeastGain) * before;
            if (inquiry.IsSolved)
                break;
        }
    }

    // Asking whether the plan in force still holds also warms the checker, which the first new plan is about to need.
    private void Open()
    {
        var stop = _budget.Stop;
        Candidate? safe = null, quick = null;
        inquiry.Crew.Run(
            schedule =>
                safe = _instance.Request.Start is null ? inquiry.Dispatch(schedule) : inquiry.Offered(Openings.AsBefore(schedule, stop), 1),
            schedule =>
            {
                inquiry.Incumbent.Offer(_instance.Reference, rank: 0);
                quick = inquiry.Offered(Openings.Quick(schedule, stop), 2);
            });
        _best = safe?.Estimate <= quick?.Estimate ? safe : quick ?? safe;

        for (int attempt = 0; attempt < ModelledOpenings; attempt++)
            Otherwise(schedule => Openings.Modelled(schedule, _budget, units: 2_000));
        if (_instance.Request.Start is not null)
            Otherwise(schedule => Baselines.Dispatch(schedule, _instance.Reference, stop));
        Otherwise(schedule =>
            (inquiry.Incumbent.Best?.Draft ?? inquiry.Rescue()) is { } valid ? schedule.Settle(valid, Rule.Reference, stop) : null);

        void Otherwise(Job opening)
        {
            if (_best is null && !stop.IsCancellationRequested)
                inquiry.Crew.Run(schedule => _best = inquiry.Offered(opening(schedule)));
        }
    }

    // What the plan is compared with. One worker sees to it while the others search.
    private Candidate? Yardsticks(Schedule schedule)
    {
        var waiting = _instance.Request.Start is null ? inquiry.Wait(schedule) : null;
        inquiry.Bound();
        return waiting;
    }

    private Job Choose(int worker, bool stalled, double until)
    {
        if (_escapes < Escape.Attempts && _best is { } jammed)
        {
            var (attempt, units) = (_escapes++, Math.Min(LongestEscape, EscapeShare * _budget.Left));
            if (Escape.IsCalledFor(inquiry.Crew.First, jammed))
                return schedule => Escape.Try(attempt, schedule, _budget, jammed.Draft, units);

            // The best plan only gets better, and asking takes as long as a short round.
            _escapes = Escape.Attempts;
        }

        if (worker == 0 && (_best is null || (stalled && _dice.NextDouble() < _refiner.Share)))
            return schedule => _refiner.Run(schedule, until);
        if (worker == _budget.Workers - 1 && !_challenger.IsSpent && _budget.Spent > ChallengeAfter && (worker > 0 || stalled))
            return schedule => _challenger.Run(schedule, until);
        return schedule => _best is null ? null : new Explorer(schedule, _budget).Run(_best, stalled, until);
    }

    private void Round(Job[] jobs)
    {
        var results = new Candidate?[jobs.Length];
        inquiry.Crew.Run([.. jobs.Select((job, index) => (Action<Schedule>)(schedule => results[index] = job(schedule)))]);
        Candidate[] parents = [.. results.Prepend(_best).OfType<Candidate>().OrderBy(parent => parent.Estimate)];
        if (parents.Length > 0)
            inquiry.Crew.Run(schedule => Merge(schedule, parents));
    }

    // A parent at twice the cost is in a gridlock, and differs everywhere.
    private void Merge(Schedule schedule, Candidate[] parents)
    {
        var child = parents[0];
        if (!_budget.Stop.IsCancellationRequested && schedule.Build(child.Draft, Rule.Reference, 0, _budget.Stop))
        {
            foreach (var donor in parents.Skip(1).Where(donor => donor.Estimate / 2 < child.Estimate))
                new Crossover(schedule, schedule.Snapshot(), donor).Run(CrossingWork / parents.Length);
            child = schedule.Search.Cost < child.Estimate ? schedule.Snapshot() : child;
        }

        if (!(child.Estimate >= _best?.Estimate))
            _best = inquiry.Offered(child) ?? _best;
    }
}

using System.Diagnostics;
using RailOps.Scheduling;
using static RailOps.Scheduling.Threads;

namespace RailOps.Ras;

/// <summary>
/// Reroutes, retimes and repairs, again and again: each rerouting goes by the delays that the last retiming found. Only what the
/// evaluator accepts comes back.
/// </summary>
internal sealed class Recovery(Incident incident, Rules rules)
{
    /// <summary>The length of the first round and of the longest for each call, in seconds or in thousands of units of work.</summary>
    private const double FirstRound = 2e-5, LongestRound = 1e-4, Growth = 1.15;

    private const int Openings = 8;

    private readonly Tracks _tracks = new(incident);
    private readonly Rerouting _rerouting = new(incident, rules);

    public int Seed { get; init; }

    public int? Workers { get; init; }

    /// <summary>In place of a time limit, for a repeatable solution.</summary>
    public long? WorkLimit { get; init; }

    /// <summary>Told the cost of the first solution, and of better ones.</summary>
    public Action<double>? Improved { get; init; }

    /// <summary>Why the last attempt came to nothing.</summary>
    public string Failure { get; private set; } = "it was stopped";

    /// <summary>Null if none was found. It goes on past its limit until it has tried every opening.</summary>
    public Evaluation? Solve(TimeSpan timeLimit, CancellationToken stop)
    {
        var clock = Stopwatch.StartNew();
        Dice[] crew = [.. Enumerable.Range(0, Workers ?? (WorkLimit is null ? Environment.ProcessorCount : 2)).Select(DiceOf)];
        using var over = CancellationTokenSource.CreateLinkedTokenSource(stop);
        Found? best = null;
        var planned = Draft.AsPlanned(incident);
        Keep([Judged(planned, planned)]);
        for (int attempt = 0; best is null && attempt < Openings && !stop.IsCancellationRequested; attempt++)
        {
            Keep(SideBySide(crew, dice =>
            {
                var opening = Open(attempt + Array.IndexOf(crew, dice), dice, over.Token);
                if (opening is not null && WorkLimit is null)
                    over.CancelAfter(timeLimit > clock.Elapsed ? timeLimit - clock.Elapsed : TimeSpan.Zero);
                return opening;
            }));
        }

        int calls = incident.Courses.Sum(course => course.Calls.Length);
        double limit = WorkLimit / 1000.0 ?? timeLimit.TotalSeconds, spent = WorkLimit is null ? clock.Elapsed.TotalSeconds : 0;

        // The last round's repair and evaluation take about half as long as the opening did.
        limit -= Math.Min(spent / 2, 1);
        if (WorkLimit is null)
            over.CancelAfter(TimeSpan.FromSeconds(Math.Max(0, limit - spent)));
        for (double length = FirstRound; best is { Evaluation.Cost: > 0 } && spent < limit && !over.IsCancellationRequested;)
        {
            var (start, from, until) = (best, spent, Math.Min(limit, spent + (length * calls)));
            Keep(SideBySide(crew, dice => Improve(start.Draft, dice, Progress, over.Token)));
            spent = WorkLimit is null ? clock.Elapsed.TotalSeconds : until;
            length = Math.Min(LongestRound, length * Growth);

            double Progress(long work) =>
                (WorkLimit is null ? clock.Elapsed.TotalSeconds - from : work / (1000.0 * EventGraph.StepsPerUnit)) / (until - from);
        }

        return best?.Evaluation;

        void Keep(Found?[] results)
        {
            if (results.OfType<Found>().MinBy(one => one.Evaluation.Cost) is not { } found || found.Evaluation.Cost > best?.Evaluation.Cost)
                return;
            if (found.Evaluation.Cost != best?.Evaluation.Cost)
                Improved?.Invoke(found.Evaluation.Cost);
            best = found;
        }
    }

    private Dice DiceOf(int worker)
    {
        var dice = new Dice();
        dice.Seed(Seed, worker);
        return dice;
    }

    private Found? Open(int attempt, Dice dice, CancellationToken stop)
    {
        if (_rerouting.Run(Draft.AsPlanned(incident), dice) is not { } draft)
        {
            Failure = "the courses cannot be given sets. Does REALIZED_SCHEDULE lack one that has run?";
            return null;
        }

        var timeline = new Timeline(incident, _tracks, draft);
        var (rule, expresses) = attempt % 2 == 0 ? (Rule.FirstCome, 0.7) : (Rule.Cheapest, 0.4);
        if (new Retiming(incident, timeline, dice).Settle(rule, expresses, stop))
            return Repaired(timeline);
        Failure = "the conflicts between the trains could not be settled";
        return null;
    }

    private Found? Improve(Draft start, Dice dice, Func<long, double> progress, CancellationToken stop)
    {
        var rerouted = dice.Next(2) == 0 ? _rerouting.Run(start, dice) : null;
        var timeline = new Timeline(incident, _tracks, rerouted ?? start);
        var retiming = new Retiming(incident, timeline, dice);
        if (!retiming.Settle(rerouted is null ? Rule.Reference : Rule.Adapt, expresses: 0, stop))
            return null;
        double hot = 20 * Terms.Pound * Math.Pow(30, dice.NextDouble());
        retiming.Cool(hot, progress, stop);
        return Repaired(timeline);
    }

    private Found? Repaired(Timeline timeline) => Judged(timeline.Snapshot(), new Repairing(incident, timeline).Run());

    // Whatever is asked for, it keeps to the strict rules. The reference rules only differ in what may be cancelled.
    private Found? Judged(Draft draft, Draft repaired)
    {
        var evaluation = Evaluator.Evaluate(incident, repaired.ToSolution(), Rules.Strict);
        Failure = evaluation.Valid ? Failure : evaluation.Day.Breaches[0].Message;
        return evaluation.Valid ? new(draft, evaluation with { Rules = rules }) : null;
    }

    /// <param name="Draft">Before the repair, with every event as early as it may be.</param>
    private sealed record Found(Draft Draft, Evaluation Evaluation);
}

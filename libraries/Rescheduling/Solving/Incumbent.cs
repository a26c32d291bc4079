using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>A plan that the checker has accepted and that leaves alone the trains that the request does.</summary>
/// <param name="Score">Its cost and the price of its changes.</param>
/// <param name="Changes">How many decisions differ from the starting plan or the timetable.</param>
internal sealed record Accepted(Draft Draft, Plan Plan, Verdict Verdict, double Score, int Changes);

/// <summary>The best plan so far. Every plan passes the checker here, whichever method made it.</summary>
internal sealed class Incumbent(Instance instance, Budget budget)
{
    private readonly Lock _lock = new();
    private int _rank;

    public Accepted? Best { get; private set; }

    public SearchLog Log { get; } = new(instance.Request, budget);

    /// <summary>Has the checker judge a draft. Returns null if the checker refuses it.</summary>
    public Accepted? Judge(Draft draft, int reversals = 0)
    {
        var plan = draft.ToPlan(instance.Prepared).Stated(instance.Prepared.Railway);
        var verdict = Checker.Check(instance.Prepared.Railway, instance.Request.Scenario, plan);
        if ((verdict.Valid ? WronglyTouched(draft) : verdict.Violations[0].Message) is { } fault)
        {
            // That events have overtaken the starting plan or the timetable is no fault.
            lock (_lock)
                Log.Rejections.AddRange(draft == instance.StartingPlan ? [] : [fault]);
            return null;
        }

        int changes = Changes(draft);
        long relinking = draft.ChangedRows().Sum(row => Prices.OfRelinking(instance, row, draft[row]));
        double leastGains = (instance.Request.ChangeCost * changes) + (instance.Request.ReversalCost * reversals)
            + ((double)relinking / Prices.Scale);
        double score = Math.Round(verdict.Cost + leastGains, 6);
        return new Accepted(draft, plan, verdict, score, changes);
    }

    /// <summary>Judges the plan, and keeps it if it is the best.</summary>
    /// <param name="rank">
    /// Of equal plans the lowest rank wins, so that the result does not depend on which thread is first.
    /// </param>
    public Accepted? Offer(Draft draft, int reversals = 0, int rank = int.MaxValue)
    {
        var accepted = Judge(draft, reversals);
        lock (_lock)
        {
            if (accepted is not null
                && (Best is null || (accepted.Score, accepted.Changes, rank)
                    .CompareTo((Best.Score, Best.Changes, _rank)) < 0))
            {
                Replace(accepted, rank);
            }
        }

        return accepted;
    }

    private void Replace(Accepted accepted, int rank)
    {
        bool news = accepted.Verdict.Cost != Best?.Verdict.Cost;
        Best = accepted;
        _rank = rank;
        if (news)
            Log.Found(accepted.Verdict.Cost);
    }

    private string? WronglyTouched(Draft draft)
    {
        for (var train = TrainIndex.First; train < instance.Prepared.Railway.Trains.Count; train++)
        {
            if (!instance.Pins.MayTouch(train) && !draft.Agrees(instance.StartingPlan, train)
                && IsTouched(draft, train))
            {
                return $"the plan touches train {instance.Prepared.Railway.Trains[train].Id}";
            }
        }

        return null;
    }

    // What has been observed may differ from the starting plan through no choice of ours.
    private bool IsTouched(Draft draft, TrainIndex train) => instance.Prepared.Timetable.CallsOf(train).Any(row =>
    {
        var call = draft[row];
        var was = instance.StartingPlan[row];
        var facts = instance.Facts[row];
        if (facts.ArrivalPast)
        {
            was = was with
            {
                Arrival = call.Arrival,
                Platform = call.Platform,
                Skip = call.Skip,
                RouteIn = call.RouteIn,
            };
        }

        if (facts.DeparturePast)
        {
            was = was with
            {
                Departure = call.Departure,
                Platform = call.Platform,
                Track = call.Track,
                RouteOut = call.RouteOut,
            };
        }

        return call != was;
    });

    private int Changes(Draft draft)
    {
        int count = 0;
        for (var train = TrainIndex.First; train < instance.Prepared.Railway.Trains.Count; train++)
        {
            if (draft.Agrees(instance.StartingPlan, train))
                continue;
            ReadOnlySpan<DraftCall> calls = draft.CallsOf(train);
            ReadOnlySpan<DraftCall> before = instance.StartingPlan.CallsOf(train);
            for (int c = 0; c < calls.Length; c++)
            {
                var call = calls[c];
                var was = before[c];
                bool used = call.Arrives || call.Departs;
                count += ((ReadOnlySpan<bool>)
                [
                    call.Departs != was.Departs, call.Departs && call.Track != was.Track,
                    used && call.Platform != was.Platform,
                    used && (call.Skip != was.Skip || call.AddsStop != was.AddsStop), used && call.Link != was.Link,
                    call.Arrives && call.RouteIn != was.RouteIn, call.Departs && call.RouteOut != was.RouteOut,
                ]).Count(true);
            }
        }

        return count;
    }
}

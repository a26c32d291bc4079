using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Reviewing.Past;

namespace RailOps.Reviewing.Replayed;

/// <summary>What a plan would have gained over doing nothing, by the model and on what was known at the time.</summary>
/// <param name="ArrivalSeconds">So much less lateness, summed over all stops.</param>
/// <param name="CancelledLegs">So many more legs cancelled.</param>
/// <param name="Cost">So much less cost, at the policy's prices for these and all else.</param>
/// <param name="Share">That saving as a share of the cost that was still to come.</param>
public sealed record Gain(long ArrivalSeconds, int CancelledLegs, double Cost, double Share, NextHour NextHour);

/// <summary>The hour after a moment, in seconds of lateness.</summary>
/// <param name="Saved">What the advice saves at the stops that are due by then, and that it keeps.</param>
/// <param name="Dropped">How many such stops it cancels.</param>
/// <param name="Real">The lateness at the stops that trains really made in that hour.</param>
/// <param name="Unadvised">The model's for the same stops, which shows how near it came to the day.</param>
public sealed record NextHour(long Saved, int Dropped, long Real, long Unadvised);

/// <summary>Prices a step's plan against one in which nothing is cancelled, and trains go as they come.</summary>
internal sealed class GainEstimator(SeenDay seen)
{
    private const int Hour = 3600;

    private readonly DaySession _session = new();

    /// <summary>The result is null if trains that merely wait have no valid plan.</summary>
    public Gain? Of(Situation situation, PlanInStore plan)
    {
        var advice = plan.Stored.Summary;
        var brief = new StepBrief
        {
            Method = nameof(Method.Wait),
            Waived = advice.NoticeWaived,
            Stranded = { advice.Stranded },
            BrokenPins = { advice.BrokenPins },
        };
        var session = _session.Fork(situation.Day, situation.Request(brief, start: null));
        var options = new RepairOptions(DisruptionChange.Unchanged) { Exhaustive = false };
        if (!session.Repair(options, CancellationToken.None))
            return null;
        var scenario = situation.For(plan.Stored);
        var waiting = Day.Of(situation.Day.Railway, scenario, session.Propose().Plan);
        var verdict = Checker.Check(waiting);
        return !verdict.Valid ? null : new Gain(
            verdict.ArrivalDelay - advice.ArrivalDelaySeconds,
            advice.CancelledLegs - verdict.CancelledLegs,
            verdict.Cost - advice.Cost,
            (verdict.Cost - advice.Cost) / Math.Max(1, session.OpenCost),
            Compare(waiting, Day.Of(situation.Day.Railway, scenario, plan.Plan)));
    }

    private NextHour Compare(Day waiting, Day advised)
    {
        int now = waiting.Conditions.Now;
        var due = seen.Railway.Timetable.AllCalls.Where(row => waiting.Arrives(row) && !seen.Rows[row].Call.Passes
            && seen.Rows[row].Arrival <= now + Hour && !waiting.Conditions.HasArrived(row)).ToList();
        var kept = due.FindAll(row => advised.Arrives(AdvisedRow(row)));
        var made = seen.Trains.SelectMany(seen.EventsOf)
            .Where(id => seen.IsArrivalAtStop(id) && seen.TimeOf(id) > now && seen.TimeOf(id) <= now + Hour).ToList();
        return new NextHour(
            Saved: kept.Sum(row => (long)waiting.ArrivalDelay(row) - advised.ArrivalDelay(AdvisedRow(row))),
            Dropped: due.Count - kept.Count,
            Real: made.Sum(id => (long)Math.Max(0, seen.DelayOf(id))),
            Unadvised: made.Sum(id => (long)waiting.ArrivalDelay(Events.RowOf(id))));

        CallIndex AdvisedRow(CallIndex row) => advised.RowMaking(row, EventKind.Arrival);
    }
}

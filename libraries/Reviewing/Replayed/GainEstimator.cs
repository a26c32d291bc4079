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

/// <summary>
/// The seconds of lateness at the stops that trains really made in the hour after a moment. They show how near the
/// model came to the day.
/// </summary>
/// <param name="Dropped">How many of those stops the advice cancels. They add nothing to its lateness.</param>
public sealed record NextHour(long Real, long Unadvised, long Advised, int Dropped);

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
        var scenario = situation.For(advice);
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
        var stops = seen.Trains.SelectMany(seen.EventsOf)
            .Where(id => seen.IsArrivalAtStop(id) && seen.TimeOf(id) > now && seen.TimeOf(id) <= now + Hour)
            .Select(Events.RowOf).Where(waiting.Arrives).ToList();
        return new NextHour(
            stops.Sum(row => (long)Math.Max(0, seen.DelayOf(Events.Arrival(row)))),
            stops.Sum(row => (long)waiting.ArrivalDelay(row)),
            stops.Sum(row => (long)advised.ArrivalDelay(advised.RowMaking(row, EventKind.Arrival))),
            stops.Count(row => !advised.Arrives(advised.RowMaking(row, EventKind.Arrival))));
    }
}

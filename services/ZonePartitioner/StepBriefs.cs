using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling.Control;

namespace RailOps.ZonePartitioner;

/// <summary>Says at what prices and with how much notice a plan may change, and what it need not keep.</summary>
internal static class StepBriefs
{
    /// <summary>
    /// Trains that are set aside are tried again every so many steps, since others may have made room.
    /// </summary>
    private const int StepsBetweenRetries = 5;

    public static StepBrief OfStep(StepAttempt attempt, ControlSettings settings)
    {
        var brief = Priced(attempt, settings, replaces: attempt.Found is { Replaces: true });
        var evident = PinBreaking.Overruled(attempt.Situation).Concat(PinBreaking.Closed(attempt.Situation));
        brief.BrokenPins.AddRange(evident.UnionBy(StillBroken(attempt), pin => pin.Id));
        brief.Stranded.AddRange(StillStranded(attempt));
        brief.Uncrewed.AddRange(StillUncrewed(attempt));
        brief.WithoutCrews = attempt.WithoutCrews;
        if (!attempt.IsUrgent && !attempt.HasCrewNews)
        {
            var standing = attempt.Situation.DutyPins.Select(entry => entry.Id);
            brief.BrokenDutyPins.AddRange(
                attempt.Announced!.Stored.Summary.BrokenDutyPins.IntersectBy(standing, pin => pin.Id));
        }

        // Trains that follow plans may have been sent there to turn. Those that do not are sure to cross.
        if (attempt.Situation.Snapshot.Shadow)
            HeadOnMeetings.SetAside(attempt.Situation, brief.Stranded);
        return brief;
    }

    /// <summary>The brief for the search that goes on from the attempt's announced plan until the next step.</summary>
    /// <param name="mayReplace">Whether the plan is open as a whole, except where notice protects it.</param>
    public static StepBrief BetweenSteps(StepAttempt attempt, ControlSettings settings, bool mayReplace)
    {
        var brief = Priced(attempt, settings, mayReplace);
        var summary = attempt.Announced!.Stored.Summary;
        brief.BrokenPins.AddRange(summary.BrokenPins);
        brief.Stranded.AddRange(summary.Stranded);
        brief.BrokenDutyPins.AddRange(summary.BrokenDutyPins);
        brief.Uncrewed.AddRange(attempt.Announced.Stored.Uncrewed);
        brief.WithoutCrews = summary.Crews is { Unchecked: true };

        // What this search changes can be announced only by the next step.
        brief.TurnNotice += settings.StepSeconds;
        brief.PlatformNotice += settings.StepSeconds;
        brief.OrderNotice += settings.StepSeconds;
        return brief;
    }

    private static StepBrief Priced(StepAttempt attempt, ControlSettings settings, bool replaces)
    {
        var brief = settings.Brief(attempt.Situation.Step, attempt.Announced?.Version ?? 0);
        if (attempt.IsEarlyInDisruption || replaces)
            brief.HasteGain = 0;

        // In shadow mode nobody has acted on a decision, so taking it back harms nobody.
        if (EndsSooner(attempt) || attempt.HasCrewRelief || replaces || attempt.Situation.Snapshot.Shadow)
            brief.WithdrawalGain = 0;
        return brief;
    }

    // The cuts that rested on the later end were provisional. Any price would keep cheap ones on an open line.
    private static bool EndsSooner(StepAttempt attempt) => attempt.Change == DisruptionChange.Eased
        || attempt.Situation.Snapshot.Disruptions.Any(state => state.Cleared?.Seconds < state.ExpectedEnd?.Seconds);

    // The pins of a train that was set aside come back with it.
    private static IEnumerable<BrokenPin> StillBroken(StepAttempt attempt)
    {
        if (attempt.IsUrgent)
            return [];
        var last = attempt.Announced!.Stored.Summary;
        var ofStranded = PinBreaking.OfStranded(attempt.Situation, last.Stranded).Select(pin => pin.Id);
        var ids = attempt.Situation.Pins.Select(entry => entry.Id).Except(ofStranded);
        return last.BrokenPins.IntersectBy(ids, pin => pin.Id);
    }

    // After a change they are tried again, unless it is too late for that. No step plans the crews of the day before.
    private static IEnumerable<EventTime> StillUncrewed(StepAttempt attempt)
    {
        var day = attempt.Situation.Day;
        var uncrewed = attempt.Announced?.Stored.Uncrewed ?? [];
        if (attempt.Change == DisruptionChange.Unchanged)
            return uncrewed.Union(attempt.Found?.Uncrewed.Select(day.RecordOfUncrewed) ?? []);
        var final = day.CancelledIn(attempt.Situation.Snapshot);
        return uncrewed.Where(leg =>
            leg.Train.ServiceDate != day.Key.ServiceDate || final.Contains(day.RowOf(leg.Train, leg.Call)));
    }

    // A train that has moved on is planned again at once.
    private static IEnumerable<StrandedTrain> StillStranded(StepAttempt attempt)
    {
        var situation = attempt.Situation;
        if (attempt.IsUrgent || situation.Step % StepsBetweenRetries == 0)
            return [];
        return attempt.Announced!.Stored.Summary.Stranded.Where(one =>
            one.Call == 0 || situation.Past[situation.Day.RowOf(one.Train, one.Call)].Departure == TimetableRow.NoTime);
    }
}

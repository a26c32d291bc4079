using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Says what a person may do. The checker states the same rules by itself.</summary>
/// <param name="notice">The seconds that a person needs before a train that they have not been told of.</param>
internal sealed class DutyLaw(
    Day day, CrewRules rules, ChangePlaces places, TaskNetwork network, DutyPins pins, int notice)
{
    public CrewRules Rules => rules;

    /// <summary>The first time at which a person can take a train that they have not been told of.</summary>
    public int NoticeEnds => day.Conditions.Now + notice;

    /// <summary>The legs on which a person who comes on this one can stay with the unit.</summary>
    public CallIndex[] OnwardFrom(CallIndex leg) => leg.IsNone ? [] : places.Onward(leg);

    public bool MayWork(CrewMember member, CrewTask task) =>
        Array.TrueForAll(task.Legs, member.Knows) && !pins.Forbid(member, task.Number);

    public bool Allows(CrewMember member, TimedDuty version) =>
        version.Misfit is null && (IsUndisturbed(member, version) || IsLawful(member, version.Steps));

    /// <summary>The first time at which the person could leave on a step, after the one before.</summary>
    public int ReadyFor(CrewMember member, TimedStep? before, in TimedStep step)
    {
        int ready = Math.Max(member.NotBefore, before?.Arrives ?? member.Duty.Start.Seconds);
        if (step.IsTaxi || (before is { IsTaxi: false } aboard && StaysWithUnit(aboard.Leg, step.Leg)))
            return ready;
        if (step.Leaves < NoticeEnds && !member.AnnouncedLegs.Contains((step.Leg, step.Kind)))
            ready = Math.Max(ready, NoticeEnds);
        return before is { } last ? Math.Max(ready, last.Arrives + ChangeTime(member, last, step)) : ready;
    }

    /// <summary>Whether the second step goes on with the same train, in the same capacity.</summary>
    public bool Continues(in TimedStep step, in TimedStep next) =>
        !step.IsTaxi && step.Kind == next.Kind && places.After(step.Leg) == next.Leg;

    private int ChangeTime(CrewMember member, in TimedStep from, in TimedStep to)
    {
        if (from.IsTaxi)
            return member.TaxiBetween(from.From, from.To).ChangeTime;
        bool isShort = to.Leaves < from.Arrives + rules.ChangeTime;
        return isShort && member.QuickChanges.TryGetValue(from.Leg, out var quick) && quick.Leg == to.Leg
            ? quick.Seconds
            : rules.ChangeTime;
    }

    private bool StaysWithUnit(CallIndex from, CallIndex to) =>
        places.After(from) == to || places.Onward(from).Contains(to);

    // What a planned duty already does is allowed, so most duties of a day need no closer look.
    private bool IsUndisturbed(CrewMember member, TimedDuty version)
    {
        if (!ReferenceEquals(version, member.Planned) || !ReferenceEquals(version, member.InForce) || member.IsAbsent
            || pins.Concern(member) || !DutyVersions.StartsWith(version.Steps, member.Settled))
        {
            return false;
        }

        foreach (var step in version.Steps.AsSpan(Math.Max(0, member.Settled.Length - 1)))
        {
            bool isOnTime = !step.IsTaxi && day.Rows[step.Leg] is { IsNewPath: false } leg
                && step.Leaves == leg.Departure && step.Arrives == day.Rows[step.Leg.Next].Arrival;
            if (!isOnTime || day.Railway.Timetable.Formations.Of(step.Leg) is not [])
                return false;
        }

        return member.Settled is [] || member.MayEndAt(version.Steps[^1].Arrives, member.RestedAfter(version.Steps));
    }

    private bool IsLawful(CrewMember member, TimedStep[] steps)
    {
        int settled = member.Settled.Length;
        if (!DutyVersions.StartsWith(steps, member.Settled))
            return false;
        if (steps.Length == settled || member.IsMissing)
            return steps.Length == settled && (member.IsMissing || member.Station == member.Home);
        var station = member.Station;
        for (int index = settled; index < steps.Length; index++)
        {
            var step = steps[index];
            TimedStep? before = index == 0 ? null : steps[index - 1];
            bool isLast = index == steps.Length - 1;
            if (!step.Runs || step.From != station || !MayMake(member, step, isLast))
                return false;
            bool getsOn = !step.IsTaxi && !(before is { } last && Continues(last, step));
            bool getsOff = !step.IsTaxi && (isLast || !Continues(step, steps[index + 1]));
            if (step.Leaves < ReadyFor(member, before, step) || (getsOn && !places.MayGetOn(step.Leg, step.Kind))
                || (getsOff && !places.MayGetOff(step.Leg, step.Kind)))
            {
                return false;
            }

            station = step.To;
        }

        return station == member.Home && member.MayEndAt(steps[^1].Arrives, member.RestedAfter(steps));
    }

    private bool MayMake(CrewMember member, in TimedStep step, bool isLast)
    {
        if (step.IsTaxi)
            return rules.MayTakeTaxi || isLast || member.TaxiBetween(step.From, step.To).IsPlanned;
        if (day.Conditions.HasLeft(step.Leg))
            return false;
        return step.Kind == DutyPartKind.Ride
            ? rules.MayRide || member.PlannedLegs.Contains(step.Leg)
            : member.Knows(step.Leg) && !pins.Forbid(member, network.WorkOn(step.Leg)?.Number ?? -1);
    }
}

using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>
/// Why trains wait for their crews, or do not run for want of one. Anybody may read these words, so they name no duty.
/// </summary>
internal sealed class CrewWaits(Day day, WaitLog waits, Obstacles obstacles)
{
    public CrewBoard Board { get; } = new(day);

    public DutyFaults Faults { get; } = new(day, obstacles);

    private List<DroppedPath> Dropped => field ??=
    [
        .. waits.Dropped,
        .. from wait in waits.All
           let row = Events.RowOf(wait.Event)
           where day.Rows[row] is { IsOptional: true, IsFirst: true } && IsUncrewed(row)
           select new DroppedPath(day.TrainOf(row).Replaces?.Train, day.StationOf(row).Id),
    ];

    /// <summary>The same waits, with the arrival that brings the crew for each that is for a crew.</summary>
    public WaitLog WithArrivals() =>
        waits.All.Any(IsForCrew) ? new([.. waits.All.Select(WithArrival)]) { Ended = waits.Ended } : waits;

    /// <summary>Such as "for its driver, who comes on 112".</summary>
    public string Purpose(Wait wait)
    {
        var leg = Events.LegOf(wait.Place);
        string there = leg == Events.RowOf(wait.Event) ? "" : $" at {day.NameAt(leg)}";
        if (LastToCome(leg) is not var (duty, before, isLate))
            return $"for its crew{there}";
        string whom = $"for its {duty.Duty.Role}{there}";
        return isLate ? $"{whom}, who is late"
            : before is not { } came ? $"{whom}, who has yet to sign on"
            : came.IsTaxi ? $"{whom}, who comes by taxi from {day.Railway.Stations[came.From].Name}"
            : IsAfterBreak(duty, leg) ? $"{whom}, who comes on {day.NumberAt(came.Leg)} and is due a break"
            : $"{whom}, who comes on {day.NumberAt(came.Leg)}";
    }

    /// <summary>
    /// What may have begun a wait for a crew, the likeliest first: the trouble of the duty that works the train, and of
    /// the one that was to.
    /// </summary>
    public IEnumerable<DutyFault> Behind(Wait wait)
    {
        var leg = Events.LegOf(wait.Place);
        if (!IsForCrew(wait) || LastToCome(leg) is not var (duty, _, isLate))
            return [];
        if (isLate)
            return [new DutyFault("", "") { Origin = $"a {duty.Duty.Role} being late" }];
        CrewDuty?[] concerned = [Board.PlannedOn(leg, duty.Duty.Role), duty];
        return concerned.OfType<CrewDuty>().Select(Faults.Of).OfType<DutyFault>();
    }

    /// <summary>Says which of these legs are left out for want of a crew. It is null if none is.</summary>
    public string? Want(CallIndex from, CallIndex to) =>
        CallIndex.Range(from, to - from).Where(IsUncrewed).ToList() is [var first, ..] legs
            ? $"no {Needed(first)} can be found for {day.NumberAt(first)}"
                + $" from {day.NameAt(first)} to {day.NameAt(legs[^1].Next)}"
            : null;

    /// <summary>The origin of what follows from a train's being cut for want of a crew, or null if it is not.</summary>
    public string? WantOf(TrainIndex train) =>
        day.Railway.Timetable.CallsOf(train).FirstOrDefault(IsUncrewed, CallIndex.None) is { Exists: true } leg
            ? $"the want of a {Needed(leg)} for {day.NumberAt(leg)}"
            : null;

    /// <summary>Says that the train of a row would have been diverted if it had had a crew, or is null.</summary>
    public string? WantForDiversion(CallIndex row) =>
        day.DiversionOf(day.OwnTrain(row)).IsNone && Dropped.Exists(path => path.Diverts == day.IdAt(row))
            ? $"no {Needed(day.OwnRow(row))} can be found to take {day.NumberAt(row)} round by a diversion"
            : null;

    /// <summary>Says that an empty run from the station of a row has been dropped, or is null.</summary>
    public string? WantForEmptyRun(CallIndex row) => Dropped.Contains(new DroppedPath(null, day.StationOf(row).Id))
        ? $"no {Duty.Driver} can be found for an empty run from here"
        : null;

    private static bool IsForCrew(Wait wait) => wait.Constraint == Constraint.Crew;

    private static bool IsAfterBreak(CrewDuty duty, CallIndex leg) =>
        duty.Break is { } rest && duty.Steps[rest.Place].Leg == leg;

    private bool IsUncrewed(CallIndex leg) =>
        !day.Leaves(leg) && waits.Of(Events.Departure(leg)).Any(wait => IsForCrew(wait) && wait.Until is null);

    // The plan does not say which role is lacking, so one is named only if the leg needs no other.
    private string Needed(CallIndex leg) => Board.RolesOn(leg).ToList() is [var only] ? only : "crew";

    private Wait WithArrival(Wait wait) =>
        IsForCrew(wait) && LastToCome(Events.LegOf(wait.Place)) is { IsLate: false, Before: { IsTaxi: false } came }
            ? wait with { After = Events.Arrival(came.Leg.Next) }
            : wait;

    // Of those who take a train over, it waits for the one who is there last.
    private Coming? LastToCome(CallIndex leg)
    {
        var portions = day.PortionsOf(leg);
        var comings =
            from duty in Board.WorkersOf(leg)
            let place = Array.FindIndex(duty.Steps, step => portions.Contains(step.Leg))
            let free = duty.FreeBefore(duty.Steps, place)
            let before = place == 0 ? (TimedStep?)null : duty.Steps[place - 1]
            let staysOn = before is { IsTaxi: false } came && day.StaysWithUnit(came.Leg, leg)
            let isLate = duty.LateUntil > free && duty.LateUntil <= day.Departure[leg]
            orderby isLate || !staysOn descending, isLate ? duty.LateUntil : free descending
            select new Coming(duty, before, isLate);
        return comings.FirstOrDefault();
    }

    /// <param name="Before">The step that brings the person, or null if they sign on there.</param>
    /// <param name="IsLate">Whether they are reported late until after that.</param>
    private sealed record Coming(CrewDuty Duty, TimedStep? Before, bool IsLate);
}

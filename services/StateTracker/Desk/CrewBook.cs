using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.StateTracker.Trains;

namespace RailOps.StateTracker;

/// <summary>What controllers have said of the day's duties: who is missing or late, and what is pinned.</summary>
internal sealed class CrewBook(DeskState state)
{
    /// <summary>Whether anything has been said since the last snapshot.</summary>
    public bool Changed { get; set; }

    /// <summary>Whether that may have freed a person for work which nobody could take.</summary>
    public bool Eased { get; set; }

    public Refusal? Take(Instruction instruction, Act act, Fleet fleet)
    {
        try
        {
            return instruction switch
            {
                { Absence: { } absence } => Report(absence.Clone(), act, fleet.Day),
                { DutyPin: { } pin } => Pin(pin.Clone(), act, fleet),
                _ => Clear(fleet.Day.Naming.Duty(instruction.Back), act),
            };
        }
        catch (ModelException error)
        {
            return Refusals.Of(error);
        }
    }

    public bool HasPin(string id) => state.DutyPins.Any(pin => pin.Id == id);

    public Refusal? Unpin(string id, Act act, OperatingDay day)
    {
        var standing = state.DutyPins.First(pin => pin.Id == id);
        state.DutyPins.Remove(standing);
        Eased = true;
        return Did($"removed the pin that {Words.Describe(day.Read(standing), day.Railway)}", act);
    }

    /// <summary>Forgets the people whose time has come, and the pins whose legs are all past.</summary>
    public void Prune(Snapshot snapshot, Fleet fleet)
    {
        state.Absences.RemoveWhere(absence => absence.Until?.Seconds <= snapshot.Now.Seconds);
        if (state.DutyPins.Count == 0)
            return;
        var day = fleet.Day;
        var cancelled = day.CancelledIn(snapshot).Except(day.LegsOf(snapshot.Imposed)).ToHashSet();
        state.DutyPins.RemoveWhere(pin =>
            LegsOf(day.Read(pin), fleet).TrueForAll(leg => HasGone(leg, fleet) || cancelled.Contains(leg)));
    }

    // The legs are those of the way that the train is to go or, if they are not on that, of its own.
    private static List<CallIndex> LegsOf(CrewPin pin, Fleet fleet)
    {
        var timetable = fleet.Day.Railway.Timetable;
        return new DutySteps(timetable, fleet.Plan.DiversionOf).LegsOf(pin.Legs) is [_, ..] legs
            ? legs
            : new DutySteps(timetable, _ => TrainIndex.None).LegsOf(pin.Legs);
    }

    // A leg that a diversion has passed by has gone too.
    private static bool HasGone(CallIndex leg, Fleet fleet) =>
        CallIndex.Range(leg, fleet.Day.Railway.Timetable.LastRow(fleet.Day.Rows[leg].Train) - leg)
            .Any(row => fleet.Past[row].Departure != TimetableRow.NoTime);

    private Refusal? Report(Absence absence, Act act, OperatingDay day)
    {
        absence.Duty = day.Naming.Duty(absence.Duty);
        if (absence.Until?.IsInRange() == false)
            return Refusals.At("until", Instants.OutOfRange);
        if (absence.Until?.Seconds <= act.Now.Seconds)
            return act.ChangedNothing("that time has passed; say that the person is back, or give a later one");
        var known = state.Absences.FirstOrDefault(one => one.Duty == absence.Duty);
        if (known is not null && known.Until?.Seconds == absence.Until?.Seconds)
            return act.ChangedNothing($"{known.Author} has already reported that");
        if (known is not null)
        {
            state.Absences.Remove(known);
            Eased |= absence.Until?.Seconds < (known.Until?.Seconds ?? long.MaxValue);
        }

        absence.Author = act.Author;
        absence.Given = act.Now;
        state.Absences.Add(absence);
        string what = absence.Until is { } until
            ? $"late until {WallClock.Say(until.ToDateTimeOffset(), act.Now.ToDateTimeOffset(), day.Timetable.Zone)}"
            : "missing";
        return Did($"reported the {RoleOf(absence.Duty, day)} of duty {absence.Duty} {what}", act);
    }

    private static string RoleOf(string duty, OperatingDay day) => day.Roster!.FindDuty(duty)!.Role;

    private Refusal? Clear(string duty, Act act)
    {
        if (state.Absences.RemoveWhere(absence => absence.Duty == duty) == 0)
            return act.ChangedNothing($"nobody of duty {Names.Quote(duty)} is reported missing or late");
        Eased = true;
        return Did($"reported the person of duty {duty} back", act);
    }

    private Refusal? Pin(DutyPin standing, Act act, Fleet fleet)
    {
        var day = fleet.Day;
        var pin = day.Naming.Resolve(standing);
        string told = Words.Describe(pin, day.Railway);
        var legs = LegsOf(pin, fleet);
        if (legs.Count == 0)
            return Refusals.At("legs", $"{day.NameOf(standing.Legs.Train)} does not run between those stations");
        if (standing.Id == "" || state.Pins.Any(other => other.Id == standing.Id))
            return Refusals.At("id", "give it an id of its own");
        if (state.DutyPins.FirstOrDefault(known => day.Read(known) == pin) is { } same)
            return act.ChangedNothing($"{same.Author} has already pinned that {told}", same.Id);
        if (legs.TrueForAll(leg => HasGone(leg, fleet)))
            return act.ChangedNothing($"{day.NameOf(standing.Legs.Train)} has already left on all of that");
        if (!pin.Forbidden && state.Absences.Any(absence => absence.Duty == pin.Duty && absence.Until is null))
            return Act.Conflict($"the {RoleOf(pin.Duty, day)} of duty {pin.Duty} is reported missing");

        var opposite = pin with { Forbidden = !pin.Forbidden };
        Eased |= state.DutyPins.RemoveWhere(known => known.Id == standing.Id || day.Read(known) == opposite) > 0;
        if (state.DutyPins.Count >= Limits.Pins)
            return Refusals.At("", $"there may be at most {Limits.Pins} pins of duties at once");
        standing.Author = act.Author;
        standing.Given = act.Now;
        state.DutyPins.Add(standing);
        return Did($"pinned that {told}", act);
    }

    private Refusal? Did(string what, Act act)
    {
        Changed = true;
        return act.Did(what, namesDuty: true);
    }
}

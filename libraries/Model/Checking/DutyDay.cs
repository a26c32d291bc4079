using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A step of a duty, with the places and times that a day gives it.</summary>
/// <param name="Leg">Of portions that run as one train it is the first's, whichever the part names.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct TimedStep(
    DutyPartKind Kind, CallIndex Leg, StationIndex From, StationIndex To, int Leaves, int Arrives)
{
    public bool IsTaxi => Leg.IsNone;

    /// <summary>A leg that does not run has no times.</summary>
    public bool Runs => Leaves != Day.NoTime;

    /// <summary>Whether the two are the same journey in the same capacity.</summary>
    public bool IsSameAs(in TimedStep other) =>
        Leg == other.Leg && Kind == other.Kind && From == other.From && To == other.To;
}

/// <summary>One version of a duty on a day.</summary>
/// <param name="Misfit">The place of the first part that is not on its train's way, if there is one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record TimedDuty(TimedStep[] Steps, int? Misfit);

/// <summary>
/// Reads duties against the trains of a day: when each step would be made, and what each person has already done. It
/// judges nothing.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DutyDay
{
    private readonly Day _day;
    private readonly Dictionary<string, ChangedDuty> _inForce = [];
    private readonly TimedDuty?[] _planned;

    /// <param name="day">Its scenario has crews.</param>
    public DutyDay(Day day)
    {
        _day = day;
        Roster = day.Scenario.Crews ?? throw new ArgumentException("The scenario has no crews.", nameof(day));
        Finder = new DutySteps(day.Railway.Timetable, day.DiversionOf);
        _planned = new TimedDuty?[Roster.Duties.Count];
        foreach (var changed in day.Scenario.DutiesInForce)
            _inForce[changed.Duty] = changed;
    }

    public Roster Roster { get; }

    public DutySteps Finder { get; }

    /// <summary>The planned duty, along the ways that its trains now go.</summary>
    public TimedDuty Planned(int duty) => _planned[duty] ??= MeetsDiversion(Roster.Planned[duty])
        ? Of(duty, Roster.Duties[duty].Parts)
        : new TimedDuty(Timed(duty, Roster.Planned[duty]), Misfit: null);

    /// <summary>The duty as its person was last told it.</summary>
    public TimedDuty InForce(int duty) =>
        _inForce.TryGetValue(Roster.Duties[duty].Id, out var changed) ? Of(duty, changed.Parts) : Planned(duty);

    public TimedDuty Of(int duty, IReadOnlyList<DutyPart> parts)
    {
        var known = parts.TakeWhile(part => _day.Railway.FindStation(part.From) is not null
            && _day.Railway.FindStation(part.To) is not null).ToList();
        var (steps, misfit) = Finder.Of(known);
        return new TimedDuty(Timed(duty, steps), misfit ?? (known.Count < parts.Count ? known.Count : null));
    }

    /// <summary>
    /// The steps of the duty in force that have begun. A train does not leave without its crew, so each leg that has
    /// left is among them, even if the person cannot have been in time for it.
    /// </summary>
    public TimedStep[] Past(TimedDuty inForce)
    {
        var steps = inForce.Steps;
        int lastLeft = Array.FindLastIndex(steps, HasLeft);
        if (lastLeft < 0 && steps is not [{ IsTaxi: true }, ..])
            return [];
        List<TimedStep> past = [.. steps.Take(lastLeft + 1).Where(step => step.IsTaxi || HasLeft(step))];

        // No report tells of a taxi. It has left if its time has come and the person was there.
        bool isThere = lastLeft < 0 || _day.Conditions.HasArrived(steps[lastLeft].Leg.Next);
        var taxis = steps.Skip(lastLeft + 1).TakeWhile(step => step.IsTaxi && step.Leaves < _day.Conditions.Now);
        return isThere ? [.. past, .. taxis] : [.. past];
    }

    public TimedStep StepOn(CallIndex leg, DutyPartKind kind) => new(
        kind, leg, _day.Rows[leg].Station, _day.Rows[leg.Next].Station, _day.Departure[leg], _day.Arrival[leg.Next]);

    /// <summary>A taxi of the duty. It takes the time of the planned one, if the duty has such a one.</summary>
    public TimedStep TaxiStep(int duty, StationIndex from, StationIndex to, int leaves)
    {
        int seconds = PlannedTaxi(duty, from, to) ?? Roster.Taxis.Between(from, to);
        return new TimedStep(DutyPartKind.Taxi, CallIndex.None, from, to, leaves, leaves + seconds);
    }

    /// <summary>The seconds of the duty's planned taxi between two stations, or null if it has none.</summary>
    public int? PlannedTaxi(int duty, StationIndex from, StationIndex to)
    {
        var stations = _day.Railway.Stations;
        foreach (var part in Roster.Duties[duty].Parts)
        {
            if (part.Kind == DutyPartKind.Taxi && part.From == stations[from].Id && part.To == stations[to].Id)
                return part.Seconds;
        }

        return null;
    }

    /// <summary>The first of the legs that run as one train with this one.</summary>
    public CallIndex LeadOf(CallIndex leg) =>
        _day.Railway.Timetable.Formations.Of(leg) is [] ? leg : _day.PortionsOf(leg)[0];

    /// <summary>The leg by which the train goes on after this one, or none if it ends there.</summary>
    public CallIndex LegAfter(CallIndex leg) => _day.Leaves(leg.Next) ? leg.Next : _day.OtherHalf(leg.Next);

    /// <summary>The parts that have these steps.</summary>
    public List<DutyPart> PartsOf(IReadOnlyList<TimedStep> steps)
    {
        List<DutyPart> parts = [];
        for (int index = 0; index < steps.Count;)
        {
            var kind = steps[index].Kind;
            var alike = steps.Skip(index).TakeWhile(step => step.Kind == kind).ToList();
            index += alike.Count;
            parts.AddRange(kind == DutyPartKind.Taxi
                ? alike.Select(TaxiPart)
                : Finder.StretchesOf(alike.Select(step => step.Leg)).Select(legs =>
                    new DutyPart(kind, legs.From, legs.To) { Train = legs.Train, Visit = legs.Visit }));
        }

        return parts;
    }

    private DutyPart TaxiPart(TimedStep taxi) =>
        new(DutyPartKind.Taxi, _day.Railway.Stations[taxi.From].Id, _day.Railway.Stations[taxi.To].Id)
        {
            Leaves = new ServiceTime(taxi.Leaves),
        };

    private bool HasLeft(TimedStep step) => !step.IsTaxi && step.Runs && _day.Conditions.HasLeft(step.Leg);

    private bool MeetsDiversion(DutyStep[] steps) => _day.PathsInUse.Count > 0
        && Array.Exists(steps, step => !step.IsTaxi && _day.DiversionOf(_day.Rows[step.Leg].Train).Exists);

    private TimedStep[] Timed(int duty, DutyStep[] steps)
    {
        var timed = new TimedStep[steps.Length];
        int time = Roster.Duties[duty].Start.Seconds;
        for (int index = 0; index < steps.Length; index++)
        {
            var (part, leg) = steps[index];
            timed[index] = leg.IsNone ? Taxi(duty, part, time) : StepOn(LeadOf(leg), part.Kind);
            time = timed[index].Runs ? timed[index].Arrives : time;
        }

        return timed;
    }

    private TimedStep Taxi(int duty, DutyPart part, int ready)
    {
        var from = _day.Railway.Network.Find(part.From, "from");
        var to = _day.Railway.Network.Find(part.To, "to");
        return TaxiStep(duty, from, to, Math.Max(ready, part.Leaves.Seconds));
    }
}

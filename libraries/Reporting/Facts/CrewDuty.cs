using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>A duty as a plan has it, beside the planned one.</summary>
public sealed class CrewDuty
{
    private readonly Day _day;
    private readonly Roster _roster;
    private readonly ChangeTimes _changeTimes;
    private readonly BreakChoice _breaks;
    private readonly Lazy<DutyBreak?> _break;

    /// <param name="changed">Null if the plan leaves it as planned.</param>
    internal CrewDuty(int index, ChangedDuty? changed, Day day, DutyDay reader)
    {
        _day = day;
        _roster = reader.Roster;
        _changeTimes = new ChangeTimes(day, reader);
        Index = index;
        Duty = _roster.Duties[index];
        _breaks = new BreakChoice(Duty, _roster.Allowances[index], _roster.Rules, day);
        IsChanged = changed is not null;
        var planned = reader.Planned(index);
        Planned = planned.Misfit is null ? planned : planned with { Steps = [.. StepsByPart(reader)] };
        Steps = Array.FindAll((changed is null ? planned : reader.Of(index, changed.Parts)).Steps, step => step.Runs);
        _break = new(() => BreakIn(Steps));
    }

    /// <summary>Its place in the roster.</summary>
    public int Index { get; }

    public Duty Duty { get; }

    public bool IsChanged { get; }

    /// <summary>The planned duty on the plan's trains. Some of its legs may not run.</summary>
    public TimedDuty Planned { get; }

    /// <summary>What the person does, from signing on.</summary>
    public TimedStep[] Steps { get; }

    /// <summary>Such as "duty 12", or "conductor's duty 12" for any role but the driver's.</summary>
    public string Name => Duty.Role == Duty.Driver ? $"duty {Duty.Id}" : $"{Duty.Role}'s duty {Duty.Id}";

    public int LastArrival => Steps is [.., var last] ? last.Arrives : Duty.Start.Seconds;

    /// <summary>The seconds by which its last arrival is after its planned end.</summary>
    public int Overtime => Math.Max(0, LastArrival - Duty.End.Seconds);

    public bool IsMissing => Absences.Any(absence => absence.Until is null);

    /// <summary>The time until which its person is reported late, or null.</summary>
    public int? LateUntil => Absences.Max(absence => absence.Until?.Seconds);

    /// <summary>Its journeys and its break, in order.</summary>
    public List<DutyEntry> Entries => field ??= EntriesFrom(0, Steps.Length);

    /// <summary>The journeys of the planned duty at the times of the timetable.</summary>
    public List<DutyEntry> Timetabled => field ??= DutyEntry.Of(TimetabledSteps(), _day);

    /// <summary>The timetabled call at which the planned duty leaves a train for its break, or none.</summary>
    public CallIndex PlannedBreak => TimetabledSteps().ToArray() is var steps
        && _breaks.In(steps, planned: CallIndex.None) is { Place: > 0 and var place } && !steps[place - 1].IsTaxi
            ? steps[place - 1].Leg.Next
            : CallIndex.None;

    /// <summary>It is null if the duty has none.</summary>
    public DutyBreak? Break => _break.Value;

    /// <summary>The planned work that it does not do.</summary>
    public List<TimedStep> GivenUp => field ??=
        [.. Planned.Steps.Where(step => step.Kind == DutyPartKind.Work && !Has(Steps, step))];

    /// <summary>The work that the planned duty lacks.</summary>
    public List<TimedStep> TakenOver => field ??=
        [.. Steps.Where(step => step.Kind == DutyPartKind.Work && !Has(Planned.Steps, step))];

    private IEnumerable<CrewAbsence> Absences => _day.Scenario.CrewAbsences.Where(absence => absence.Duty == Duty.Id);

    /// <summary>The entries of some of its steps, with the break if that comes just before one of them.</summary>
    public List<DutyEntry> EntriesFrom(int first, int end)
    {
        if (Break is not { Place: var place } rest || place < first || place >= end)
            return Journeys(Steps[first..end]);
        var station = Steps[place].From;
        var pause = new DutyEntry(DutyEntryKind.Break, station, station, rest.Start, rest.End, []);
        return [.. Journeys(Steps[first..place]), pause, .. Journeys(Steps[place..end])];
    }

    /// <summary>The break that the duty would have with these steps, or null.</summary>
    internal DutyBreak? BreakIn(TimedStep[] steps) => _breaks.In(steps, PlannedBreak);

    /// <summary>When the person has come to where a step leaves.</summary>
    public int FreeBefore(TimedStep[] steps, int place) => place == 0 ? Duty.Start.Seconds : steps[place - 1].Arrives;

    /// <summary>The least seconds that the rules give the person from one step to a train.</summary>
    internal int TimeToChange(TimedStep before, TimedStep step) => _changeTimes.Between(Index, before, step);

    public bool HasBegun(TimedStep step) =>
        step.IsTaxi ? step.Leaves < _day.Conditions.Now : step.Runs && _day.Conditions.HasLeft(step.Leg);

    private static bool Has(TimedStep[] steps, TimedStep step) => Array.Exists(steps, other => other.IsSameAs(step));

    // A part cannot follow a diversion that misses one of its ends. It keeps its own legs, of which some do not run.
    private IEnumerable<TimedStep> StepsByPart(DutyDay reader) => Duty.Parts.SelectMany(part =>
        reader.Of(Index, [part]) is { Misfit: null } followed
            ? followed.Steps
            : _roster.Planned[Index].Where(step => step.Part == part)
                .Select(step => reader.StepOn(reader.LeadOf(step.Leg), step.Kind)));

    private List<DutyEntry> Journeys(TimedStep[] steps) => DutyEntry.Of(steps, _day).ConvertAll(entry =>
        entry with { IsNew = IsChanged && entry.Steps.Any(step => !Has(Planned.Steps, step)) });

    private IEnumerable<TimedStep> TimetabledSteps()
    {
        var rows = _day.Rows;
        var network = _day.Railway.Network;
        int time = Duty.Start.Seconds;
        foreach (var (part, leg) in _roster.Planned[Index])
        {
            var from = leg.IsNone ? network.Find(part.From, "from") : rows[leg].Station;
            var to = leg.IsNone ? network.Find(part.To, "to") : rows[leg.Next].Station;
            int leaves = leg.IsNone ? Math.Max(time, part.Leaves.Seconds) : rows[leg].Departure;
            time = leg.IsNone ? leaves + (part.Seconds ?? _roster.Taxis.Between(from, to)) : rows[leg.Next].Arrival;
            yield return new TimedStep(part.Kind, leg, from, to, leaves, time);
        }
    }
}

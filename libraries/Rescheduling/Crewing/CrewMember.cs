using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <param name="ChangeTime">The seconds that it takes to change from it to a train.</param>
internal readonly record struct Taxi(int Seconds, double Price, int ChangeTime, bool IsPlanned);

/// <summary>One duty as a repair finds it: what it has done, where it is free, and the limits of the rest.</summary>
internal sealed class CrewMember
{
    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly CrewRules _rules;
    private readonly DutyAllowance _allowance;
    private readonly bool _hasPlannedTaxi;

    public CrewMember(int index, Day day, DutyDay duties, ChangePlaces places)
    {
        _day = day;
        _duties = duties;
        _rules = duties.Roster.Rules;
        _allowance = duties.Roster.Allowances[index];
        Index = index;
        Duty = duties.Roster.Duties[index];
        _hasPlannedTaxi = Duty.Parts.Any(part => part.Kind == DutyPartKind.Taxi);
        Home = day.Railway.Network.Find(Duty.To, "to");
        Planned = duties.Planned(index);
        InForce = duties.InForce(index);
        Settled = WithRestOfJourney(duties.Past(InForce), places);

        var absences = day.Scenario.CrewAbsences.Where(absence => absence.Duty == Duty.Id).ToList();
        IsAbsent = absences.Count > 0;
        IsMissing = absences.Exists(absence => absence.Until is null);
        NotBefore = absences.Select(absence => absence.Until?.Seconds ?? 0).Append(day.Conditions.Now).Max();
        Station = Settled is [.., var last] ? last.To : day.Railway.Network.Find(Duty.From, "from");
        Arrived = Settled is [] ? Duty.Start.Seconds : Settled[^1].Arrives;
        LatestEnd = Math.Min(Duty.End.Seconds + _rules.MostOvertime, Duty.Start.Seconds + _allowance.LongestDuty);
        HomeByTaxi = Math.Max(Arrived, NotBefore) + TaxiBetween(Station, Home).Seconds;
        Rested = RestedAfter(Settled);
    }

    /// <summary>Its place in the roster.</summary>
    public int Index { get; }

    public Duty Duty { get; }

    public StationIndex Home { get; }

    public TimedDuty Planned { get; }

    public TimedDuty InForce { get; }

    /// <summary>The steps that have begun, and those until the person can get off the train.</summary>
    public TimedStep[] Settled { get; }

    /// <summary>Where the settled steps end.</summary>
    public StationIndex Station { get; }

    /// <summary>When they end, or when the person signs on.</summary>
    public int Arrived { get; }

    /// <summary>The leg by which the person comes there, or none.</summary>
    public CallIndex LastLeg => LastStep.Leg;

    public (CallIndex Leg, DutyPartKind Kind) LastStep =>
        Settled is [.., var last] ? (last.Leg, last.Kind) : (CallIndex.None, DutyPartKind.Taxi);

    /// <summary>The seconds that they need there before another train.</summary>
    public int ChangeTime => Settled is not [.., var last] ? 0
        : last.IsTaxi ? TaxiBetween(last.From, last.To).ChangeTime
        : _rules.ChangeTime;

    /// <summary>The end of the last break in the settled steps, or else when the person signs on.</summary>
    public int Rested { get; }

    /// <summary>Whether the person is late or missing.</summary>
    public bool IsAbsent { get; }

    public bool IsMissing { get; }

    /// <summary>No further step leaves before this.</summary>
    public int NotBefore { get; }

    /// <summary>The latest time at which any version of the duty can end.</summary>
    public int LastChance => Math.Max(LatestEnd, HomeByTaxi);

    /// <summary>The legs on which the planned duty has the person.</summary>
    public HashSet<CallIndex> PlannedLegs => field ??= [.. Planned.Steps.Select(step => step.Leg)];

    /// <summary>The same, each with the capacity in which it has them.</summary>
    public HashSet<(CallIndex Leg, DutyPartKind Kind)> PlannedSteps =>
        field ??= [.. Planned.Steps.Select(step => (step.Leg, step.Kind))];

    /// <summary>The same of the duty in force.</summary>
    public HashSet<(CallIndex Leg, DutyPartKind Kind)> AnnouncedLegs =>
        field ??= [.. InForce.Steps.Select(step => (step.Leg, step.Kind))];

    /// <summary>Whether the duty in force has a train still to come that the planned one lacks.</summary>
    public bool HasChangeAhead => !ReferenceEquals(InForce, Planned) && InForce.Steps.Skip(Settled.Length)
        .Any(step => !step.IsTaxi && !PlannedSteps.Contains((step.Leg, step.Kind)));

    /// <summary>Whether the duty in force leaves the planned one so soon that the person will have been told.</summary>
    public bool HasFirmChange
    {
        get
        {
            var (told, planned) = (InForce.Steps, Planned.Steps);
            int alike = told.Zip(planned).TakeWhile(pair => pair.First.IsSameAs(pair.Second)).Count();
            return told.Skip(alike).Take(1).Concat(planned.Skip(alike).Take(1))
                .Any(step => step.Runs && step.Leaves <= _day.Conditions.Now + ChangedDuty.FirmWithin);
        }
    }

    /// <summary>By the leg before, the changes that the planned duty makes in less than the usual time.</summary>
    public Dictionary<CallIndex, (CallIndex Leg, int Seconds)> QuickChanges => field ??= FindQuickChanges();

    private int LatestEnd { get; }

    /// <summary>The duty may always last until then, whatever its limits.</summary>
    private int HomeByTaxi { get; }

    public bool Knows(CallIndex leg)
    {
        ref readonly var row = ref _day.Rows[leg];
        if (row.IsNewPath && _day.Conditions.HasLeft(_day.Railway.Timetable.FirstRow(row.Train)))
            return true;
        return _allowance.KnowsSection(row.Section) && (_allowance.KnowsStock(_day.TrainOf(leg).Stock)
            || Array.Exists(_day.PortionsOf(leg), portion => _allowance.KnowsStock(_day.TrainOf(portion).Stock)));
    }

    public Taxi TaxiBetween(StationIndex from, StationIndex to)
    {
        if (_hasPlannedTaxi && _duties.PlannedTaxi(Index, from, to) is { } planned)
            return new Taxi(planned, Price: 0, ChangeTime: 0, IsPlanned: true);
        int seconds = _duties.Roster.Taxis.Between(from, to);
        double price = _rules.Costs.Taxi + (_rules.Costs.TaxiSecond * seconds);
        return new Taxi(seconds, price, _rules.ChangeTime, IsPlanned: false);
    }

    /// <summary>
    /// The end of the last break, after a wait at a station. Any time from which the person could work until the
    /// latest end counts as the same.
    /// </summary>
    public int RestedAfter(int rested, StationIndex station, int from, int until) =>
        until - from >= _rules.BreakTime && from <= LatestBreak && _allowance.MayRestAt(station)
            ? Math.Max(rested, Math.Min(until, LatestEnd - _allowance.LongestStretch))
            : rested;

    /// <summary>The end of the last break in these steps, which begin at signing on.</summary>
    public int RestedAfter(TimedStep[] steps)
    {
        int rested = Duty.Start.Seconds;
        int time = rested;
        foreach (var step in steps)
        {
            rested = RestedAfter(rested, step.From, time, step.Leaves);
            time = step.Arrives;
        }

        return rested;
    }

    public bool MayEndAt(int time, int rested) =>
        time <= HomeByTaxi || time <= Math.Min(LatestEnd, rested + _allowance.LongestStretch);

    /// <summary>Whether a person who arrives somewhere at this time could still end the duty lawfully.</summary>
    public bool MayGoOnUntil(int time, int rested) => time <= LatestBreak || MayEndAt(time, rested);

    public double PriceOfEnding(int time) => _rules.Costs.Overtime * Math.Max(0, time - Duty.End.Seconds);

    private int LatestBreak => Duty.Start.Seconds + _allowance.LongestStretch;

    private TimedStep[] WithRestOfJourney(TimedStep[] past, ChangePlaces places)
    {
        if (past is not [.., { IsTaxi: false } last] || _day.Conditions.HasLeft(last.Leg.Next))
            return past;
        List<TimedStep> steps = [.. past];
        while (!places.MayGetOff(steps[^1].Leg, last.Kind) && !_day.Conditions.HasLeft(places.After(steps[^1].Leg)))
            steps.Add(_duties.StepOn(places.After(steps[^1].Leg), last.Kind));
        return [.. steps];
    }

    private Dictionary<CallIndex, (CallIndex Leg, int Seconds)> FindQuickChanges()
    {
        var timetable = _day.Railway.Timetable;
        Dictionary<CallIndex, (CallIndex Leg, int Seconds)> changes = [];
        foreach (var (from, to) in Planned.Steps.Zip(Planned.Steps.Skip(1)))
        {
            if (from.IsTaxi || to.IsTaxi || timetable.Original(from.Leg.Next) == timetable.Original(to.Leg))
                continue;
            int seconds = _day.Rows[timetable.Original(to.Leg)].Departure
                - _day.Rows[timetable.Original(from.Leg.Next)].Arrival;
            if (seconds < _rules.ChangeTime)
                changes[from.Leg] = (to.Leg, seconds);
        }

        return changes;
    }
}

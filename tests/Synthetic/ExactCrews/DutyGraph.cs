using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>How a person gets from one leg to the next: by waiting or changing, and perhaps by taxis.</summary>
/// <param name="From">Null stands for the start of the duty's open part.</param>
/// <param name="To">Null stands for the end of the duty.</param>
/// <param name="Cost">It includes that of the leg which it leads to, or of the overtime if it ends the duty.</param>
/// <param name="BreakEnd">The end of its last wait that can be the break, or null.</param>
/// <param name="BreakDue">If it ends a duty that needs a break, the break must end at this time or later.</param>
internal sealed record Connection(
    TimedStep? From, TimedStep[] Taxis, TimedStep? To, double Cost, int? BreakEnd, int? BreakDue)
{
    public bool IsNoWorseThan(Connection other) =>
        Cost <= other.Cost && (BreakEnd ?? 0) >= (other.BreakEnd ?? 0) && (BreakDue ?? 0) <= (other.BreakDue ?? 0);
}

/// <summary>
/// All that one duty may still do, as a graph of legs and connections. Each lawful version of the duty is a path
/// through it that has its break, or is no cheaper than such a path.
/// </summary>
internal sealed class DutyGraph
{
    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly int _index;
    private readonly CrewRules _rules;
    private readonly DutyAllowance _allowance;
    private readonly ReliefPlaces _reliefs;
    private readonly ChangeTimes _changeTimes;
    private readonly TaxiRoutes _taxis;
    private readonly HashSet<CallIndex> _plannedLegs;
    private readonly StationIndex _home;
    private readonly StationIndex _freeAt;
    private readonly bool _isMissing;
    private readonly int _notBefore;
    private readonly int _homeByTaxi;
    private readonly int? _pastBreakEnd;

    /// <param name="legs">The legs that run and have yet to leave, with the first's for portions.</param>
    public DutyGraph(Day day, DutyDay duties, int index, List<CallIndex> legs)
    {
        _day = day;
        _duties = duties;
        _index = index;
        Duty = duties.Roster.Duties[index];
        _rules = duties.Roster.Rules;
        _allowance = duties.Roster.Allowances[index];
        _reliefs = new ReliefPlaces(day, duties, duties.Roster.Staffing[Duty.Role]);
        _changeTimes = new ChangeTimes(day, duties);
        _taxis = new TaxiRoutes(duties, index);
        _plannedLegs = [.. duties.Planned(index).Steps.Select(step => step.Leg)];
        Fixed = FixedSteps();

        var absences = day.Scenario.CrewAbsences.Where(absence => absence.Duty == Duty.Id).ToList();
        _isMissing = absences.Exists(absence => absence.Until is null);
        _notBefore = absences.Select(absence => absence.Until?.Seconds ?? 0).Append(day.Conditions.Now).Max();
        _home = day.Railway.Network.Find(Duty.To, "to");
        _freeAt = Fixed is [.., var last] ? last.To : day.Railway.Network.Find(Duty.From, "from");
        _homeByTaxi = duties.TaxiStep(index, _freeAt, _home, Math.Max(ReadyAfter(null), _notBefore)).Arrives;
        _pastBreakEnd = LastBreakEnd(Duty.Start.Seconds, Fixed);

        Steps = _isMissing ? [] : [.. legs.SelectMany(StepsOn)];
        TimedStep?[] ends = [null, .. Steps];
        AsPlanned = PlannedPath();
        Connections = [.. ends.SelectMany(from => ends.SelectMany(to => BestBetween(from, to))), .. AsPlanned ?? []];
    }

    public Duty Duty { get; }

    /// <summary>The past, and then the legs for which the person must stay on their train.</summary>
    public List<TimedStep> Fixed { get; }

    /// <summary>The legs that the person may work or ride on after those.</summary>
    public List<TimedStep> Steps { get; }

    public List<Connection> Connections { get; }

    /// <summary>The connections of the planned duty, or null if that cannot stand.</summary>
    public List<Connection>? AsPlanned { get; }

    public double FixedCost => CostOf(previous: null, Fixed);

    private bool Knows(CallIndex leg)
    {
        var timetable = _day.Railway.Timetable;
        ref readonly var row = ref _day.Rows[leg];
        return (row.IsOptional && timetable.CallsOf(row.Train).Any(_day.Conditions.HasLeft))
            || (_allowance.KnowsSection(row.Section)
                && _day.PortionsOf(leg).Any(portion => _allowance.KnowsStock(_day.TrainOf(portion).Stock)));
    }

    private double CostOf(TimedStep? previous, IEnumerable<TimedStep> steps)
    {
        double cost = 0;
        foreach (var step in steps)
        {
            cost += step.IsTaxi ? CostOfTaxi(step) : CostOfLeg(previous, step);
            previous = step;
        }

        return cost;
    }

    private double CostOfTaxi(TimedStep taxi) =>
        _taxis.IsPlanned(taxi) ? 0 : _rules.Costs.Taxi + (_rules.Costs.TaxiSecond * (taxi.Arrives - taxi.Leaves));

    private double CostOfLeg(TimedStep? previous, TimedStep step)
    {
        bool goesOn = previous is { } before && before.Kind == step.Kind && _day.PortionsOf(before.Leg)
            .Any(portion => _day.PortionsOf(step.Leg).Contains(_duties.LegAfter(portion)));
        bool isNewPart = !goesOn && !_duties.Planned(_index).Steps.Contains(step);
        return (_plannedLegs.Contains(step.Leg) ? 0 : _rules.Costs.NewLeg) + (isNewPart ? _rules.Costs.NewPart : 0);
    }

    private List<TimedStep> FixedSteps()
    {
        List<TimedStep> steps = [.. _duties.Past(_duties.InForce(_index))];
        while (steps is [.., var last] && _reliefs.MustStayOn(last))
            steps.Add(_duties.StepOn(_duties.LeadOf(_duties.LegAfter(last.Leg)), last.Kind));
        return steps;
    }

    private IEnumerable<TimedStep> StepsOn(CallIndex leg)
    {
        if (_day.Departure[leg] < Math.Max(ReadyAfter(null), _notBefore) || !MayLastUntil(_day.Arrival[leg.Next]))
            yield break;
        if (Knows(leg))
            yield return _duties.StepOn(leg, DutyPartKind.Work);
        if (_rules.MayRide || _plannedLegs.Contains(leg))
            yield return _duties.StepOn(leg, DutyPartKind.Ride);
    }

    private List<Connection>? PlannedPath()
    {
        var (steps, misfit) = _duties.Planned(_index);
        if (misfit is not null || !steps.Take(Fixed.Count).SequenceEqual(Fixed))
            return null;
        var open = steps[Fixed.Count..];
        TimedStep?[] legs = [.. open.Where(step => !step.IsTaxi)];
        if (!legs.All(leg => Steps.Contains(leg!.Value)))
            return null;
        List<Connection> path = [];
        foreach (var (from, to) in legs.Prepend(null).Zip(legs.Append(null)))
        {
            TimedStep[] taxis = [.. open.TakeWhile(step => step.IsTaxi)];
            if (Lawful(from, taxis, to) is not { } connection)
                return null;
            path.Add(connection);
            open = [.. open.Skip(taxis.Length + 1)];
        }

        return path;
    }

    private List<Connection> BestBetween(TimedStep? from, TimedStep? to)
    {
        List<Connection> best = [];
        if (to?.Leaves < ReadyAfter(from))
            return best;
        var here = from?.To ?? _freeAt;
        var routes = _taxis.Between(here, to?.From ?? (_isMissing ? here : _home));
        foreach (var taxis in routes.SelectMany(route => Timings(route, from, to)))
        {
            if (Lawful(from, taxis, to) is not { } found || best.Exists(other => other.IsNoWorseThan(found)))
                continue;
            best.RemoveAll(found.IsNoWorseThan);
            best.Add(found);
        }

        return best;
    }

    // Taxis leave at once, unless the break is taken before one. It then lasts as long as it can before a train, and
    // no longer than it must before going home.
    private IEnumerable<TimedStep[]> Timings(TimedStep[] route, TimedStep? from, TimedStep? to)
    {
        var soonest = TaxiRoutes.Leaving(route, Math.Max(ReadyAfter(from), _notBefore));
        yield return soonest;
        for (int place = 0; place < route.Length; place++)
        {
            int arrived = place == 0 ? ReadyAfter(from) : soonest[place - 1].Arrives;
            int leaves = to is { } train
                ? train.Leaves - _changeTimes.Between(_index, route[^1], train) - soonest[^1].Arrives
                    + soonest[place].Leaves
                : arrived + _rules.BreakTime;
            if (leaves > soonest[place].Leaves)
                yield return [.. soonest[..place], .. TaxiRoutes.Leaving(route[place..], leaves)];
        }
    }

    private Connection? Lawful(TimedStep? from, TimedStep[] taxis, TimedStep? to)
    {
        TimedStep[] steps = to is { } next ? [.. taxis, next] : taxis;
        var previous = from ?? (Fixed is [.., var last] ? last : null);
        var station = previous?.To ?? _freeAt;
        var first = previous;
        foreach (var (place, step) in steps.Index())
        {
            bool endsDuty = to is null && place == steps.Length - 1;
            bool isBarred = step.IsTaxi && !_rules.MayTakeTaxi && !endsDuty && !_taxis.IsPlanned(step);
            if (_isMissing || isBarred || step.From != station || step.Leaves < _notBefore || !Follows(previous, step))
                return null;
            (previous, station) = (step, step.To);
        }

        double cost = CostOf(first, steps);
        int? breakEnd = LastBreakEnd(ReadyAfter(from), steps);
        if (to is not null)
            return new Connection(from, taxis, to, cost, breakEnd, BreakDue: null);

        int end = previous?.Arrives ?? Duty.Start.Seconds;
        bool mayEndHere = (station == _home || _isMissing) && !(previous is { } leg && _reliefs.MustStayOn(leg));
        if (!mayEndHere || !MayLastUntil(end))
            return null;
        int due = end - _allowance.LongestStretch;
        bool needsNoMore = end <= _homeByTaxi || due <= Duty.Start.Seconds || _pastBreakEnd >= due || breakEnd >= due;
        cost += _rules.Costs.Overtime * Math.Max(0, end - Duty.End.Seconds);
        return new Connection(from, taxis, To: null, cost, BreakEnd: null, needsNoMore ? null : due);
    }

    private bool Follows(TimedStep? previous, TimedStep step)
    {
        if (previous is not { } before)
            return step.Leaves >= Duty.Start.Seconds && (step.IsTaxi || _reliefs.MayGetOn(step));
        if (_reliefs.Continues(before, step))
            return true;
        return !_reliefs.MustStayOn(before) && (step.IsTaxi
            || (_reliefs.MayGetOn(step) && step.Leaves - before.Arrives >= _changeTimes.Between(_index, before, step)));
    }

    private int? LastBreakEnd(int ready, IEnumerable<TimedStep> steps)
    {
        int? end = null;
        foreach (var step in steps)
        {
            bool isInTime = ready <= Duty.Start.Seconds + _allowance.LongestStretch;
            if (isInTime && step.Leaves - ready >= _rules.BreakTime && _allowance.MayRestAt(step.From))
                end = step.Leaves;
            ready = step.Arrives;
        }

        return end;
    }

    private bool MayLastUntil(int time) => time <= _homeByTaxi
        || (time <= Duty.End.Seconds + _rules.MostOvertime && time <= Duty.Start.Seconds + _allowance.LongestDuty);

    private int ReadyAfter(TimedStep? step) =>
        step?.Arrives ?? (Fixed is [.., var last] ? last.Arrives : Duty.Start.Seconds);
}

using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Says whether the steps of a duty are lawful, and prices them.</summary>
internal sealed class DutyOptions
{
    /// <summary>It outweighs all else, so a pin is missed only if no duty could keep it.</summary>
    public const double MissedPin = 1_000_000;

    /// <summary>No train is kept waiting for its own late crew for longer than so many seconds.</summary>
    private const int LongestWait = 3600;

    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly CrewRules _rules;
    private readonly ChangePlaces _places;
    private readonly TaskNetwork _network;
    private readonly CrewRequest _request;
    private readonly ILookup<string, (int Task, bool Forbidden)> _pins;

    public DutyOptions(Day day, DutyDay duties, ChangePlaces places, TaskNetwork network, CrewRequest request)
    {
        _day = day;
        _duties = duties;
        _rules = duties.Roster.Rules;
        _places = places;
        _network = network;
        _request = request;
        Prices = new TaskPrices(day, request.WaitPrice);
        _pins = (from pin in day.Scenario.CrewPins
                 from task in TasksOf(pin)
                 select (pin.Duty, Entry: (task.Number, pin.Forbidden)))
            .Distinct().ToLookup(pin => pin.Duty, pin => pin.Entry);
    }

    public TaskPrices Prices { get; }

    public CrewRules Rules => _rules;

    /// <summary>The first time at which a person can take a train that they have not been told of.</summary>
    public int NoticeEnds => _day.Conditions.Now + _request.Notice;

    /// <summary>The tasks that a pin concerns.</summary>
    public IEnumerable<CrewTask> TasksOf(CrewPin pin) => _duties.Finder.LegsOf(pin.Legs)
        .Select(leg => _network.WorkOn(_duties.LeadOf(leg))).OfType<CrewTask>().DistinctBy(task => task.Number);

    /// <summary>The numbers of the tasks that the duty must work.</summary>
    public int[] PinnedTo(CrewMember member) => _pins.Count == 0
        ? []
        : [.. _pins[member.Duty.Id].Where(pin => !pin.Forbidden).Select(pin => pin.Task)];

    /// <summary>
    /// The pins whose legs the option does not work. That includes those of a train which has left with another crew.
    /// </summary>
    public IEnumerable<CrewPin> PinsBrokenBy(DutyOption option) => _day.Scenario.CrewPins
        .Where(pin => pin.Duty == option.Member.Duty.Id && !pin.Forbidden)
        .Where(pin => _duties.Finder.LegsOf(pin.Legs).Select(_duties.LeadOf)
            .Where(leg => _day.Leaves(leg) && !_day.Conditions.HasLeft(leg))
            .Any(leg => !Array.Exists(option.Steps, step => step.Leg == leg && step.Kind == DutyPartKind.Work)));

    /// <summary>The legs on which a person who comes on this one can stay with the unit.</summary>
    public CallIndex[] OnwardFrom(CallIndex leg) => leg.IsNone ? [] : _places.Onward(leg);

    public bool MayWork(CrewMember member, CrewTask task) =>
        Array.TrueForAll(task.Legs, member.Knows) && !IsForbidden(member, task.Number);

    public double PriceOfStarting(CrewMember member, CallIndex leg, DutyPartKind kind) =>
        member.PlannedSteps.Contains((leg, kind)) ? 0 : _rules.Costs.NewPart;

    /// <summary>Whether a person only stays where they are in going from one leg to the next.</summary>
    public bool IsSamePart(CallIndex leg, DutyPartKind kind, CallIndex next, DutyPartKind nextKind) =>
        leg.Exists && kind == nextKind && _places.LeadsOn(leg, next);

    /// <summary>What any new version of the duty costs, before it does anything more.</summary>
    public double PriceOfChanging(CrewMember member) =>
        _rules.Costs.ChangedDuty + PriceOfAdvising(member) + PriceOfJourneys(member, member.Settled)
        + (MissedPin * PinnedTo(member).Length);

    /// <summary>The version as an option, or null if it is no longer lawful.</summary>
    public DutyOption? Keeping(CrewMember member, TimedDuty version) =>
        version.Misfit is null && (IsUndisturbed(member, version) || IsLawful(member, version.Steps))
            ? Of(member, version.Steps)
            : null;

    /// <summary>The same if its trains wait for the person, wherever they would come too late.</summary>
    public DutyOption? Waiting(CrewMember member, TimedDuty version)
    {
        if (!_request.MayWait || !Array.TrueForAll(version.Steps, step => step.Runs))
            return null;
        TimedStep[] steps = [.. version.Steps];
        int delay = 0;
        for (int index = member.Settled.Length; index < steps.Length; index++)
        {
            var step = steps[index];
            TimedStep? before = index == 0 ? null : steps[index - 1];
            int late = Math.Max(0, ReadyFor(member, before, step) - step.Leaves);
            if (step.IsTaxi)
                delay = late;
            else if (index == member.Settled.Length || !Continues(before!.Value, step))
                delay = step.Kind == DutyPartKind.Work ? late : 0;
            if (delay > LongestWait)
                return null;
            steps[index] = step with { Leaves = step.Leaves + delay, Arrives = step.Arrives + delay };
        }

        return Keeping(member, version with { Steps = steps });
    }

    /// <summary>Prices steps that are known to be lawful.</summary>
    public DutyOption Of(CrewMember member, TimedStep[] steps)
    {
        List<int> tasks = [];
        List<Hold> waits = [];
        double costOfWaits = 0;
        double cost = steps is [.., var last] ? member.PriceOfEnding(last.Arrives) : 0;
        for (int index = member.Settled.Length; index < steps.Length; index++)
        {
            var step = steps[index];
            if (step.Kind != DutyPartKind.Work || _network.WorkOn(step.Leg) is not { } task || task.Legs[0] != step.Leg)
                continue;
            tasks.Add(task.Number);
            int delay = step.Leaves - task.Leaves;
            int carried = delay > 0 && index > 0 && Continues(steps[index - 1], step)
                ? steps[index - 1].Leaves - _day.Departure[steps[index - 1].Leg]
                : 0;
            if (delay <= carried)
                continue;
            costOfWaits += Prices.OfWaiting(task, delay);
            waits.Add(new Hold(step.Leg, EventKind.Departure, step.Leaves, Constraint.Crew));
        }

        bool isChanged = !AreSame(steps, member.Planned);
        int missedPins = PinnedTo(member).Except(tasks).Count();
        cost += isChanged ? _rules.Costs.ChangedDuty + PriceOfJourneys(member, steps) : 0;
        if (!AreSame(steps, member.InForce))
            cost += isChanged ? PriceOfAdvising(member) : _request.NewAdvice;
        return new DutyOption(member, steps, [.. tasks], cost + costOfWaits + (MissedPin * missedPins))
        {
            IsChanged = isChanged,
            Waits = waits,
            CostOfWaits = costOfWaits,
            MissesPin = missedPins > 0,
        };
    }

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

    private static bool AreSame(TimedStep[] steps, TimedDuty version) =>
        version.Misfit is null && version.Steps.Length == steps.Length && StartsWith(steps, version.Steps)
        && KeepsTaxiTimes(steps, version.Steps);

    // A taxi waits for a late train by itself. For it to leave at any other time, the person must be told.
    private static bool KeepsTaxiTimes(TimedStep[] steps, TimedStep[] told)
    {
        for (int index = 0; index < steps.Length; index++)
        {
            int ready = index == 0 ? 0 : steps[index - 1].Arrives;
            if (steps[index].IsTaxi && steps[index].Leaves != Math.Max(ready, told[index].Leaves))
                return false;
        }

        return true;
    }

    private static bool StartsWith(TimedStep[] steps, TimedStep[] first)
    {
        if (ReferenceEquals(steps, first))
            return true;
        for (int index = 0; index < first.Length; index++)
        {
            if (index == steps.Length || !steps[index].IsSameAs(first[index]))
                return false;
        }

        return true;
    }

    private double PriceOfAdvising(CrewMember member) =>
        _request.Withdrawal > _request.NewAdvice && member.HasChangeAhead ? _request.Withdrawal : _request.NewAdvice;

    private int ChangeTime(CrewMember member, in TimedStep from, in TimedStep to)
    {
        if (from.IsTaxi)
            return member.TaxiBetween(from.From, from.To).ChangeTime;
        bool isShort = to.Leaves < from.Arrives + _rules.ChangeTime;
        return isShort && member.QuickChanges.TryGetValue(from.Leg, out var quick) && quick.Leg == to.Leg
            ? quick.Seconds
            : _rules.ChangeTime;
    }

    private bool StaysWithUnit(CallIndex from, CallIndex to) =>
        _places.After(from) == to || _places.Onward(from).Contains(to);

    private bool Continues(in TimedStep step, in TimedStep next) =>
        !step.IsTaxi && step.Kind == next.Kind && _places.After(step.Leg) == next.Leg;

    private bool IsForbidden(CrewMember member, int task) =>
        _pins.Count > 0 && _pins[member.Duty.Id].Contains((task, true));

    private double PriceOfJourneys(CrewMember member, TimedStep[] steps)
    {
        double price = 0;
        for (int index = 0; index < steps.Length; index++)
        {
            var step = steps[index];
            if (step.IsTaxi)
            {
                price += member.TaxiBetween(step.From, step.To).Price;
                continue;
            }

            price += member.PlannedLegs.Contains(step.Leg) ? 0 : _rules.Costs.NewLeg;
            if (index == 0 || !IsSamePart(steps[index - 1].Leg, steps[index - 1].Kind, step.Leg, step.Kind))
                price += PriceOfStarting(member, step.Leg, step.Kind);
        }

        return price;
    }

    // What a planned duty already does is allowed, so most duties of a day need no closer look.
    private bool IsUndisturbed(CrewMember member, TimedDuty version)
    {
        if (!ReferenceEquals(version, member.Planned) || !ReferenceEquals(version, member.InForce) || member.IsAbsent
            || _pins.Contains(member.Duty.Id) || !StartsWith(version.Steps, member.Settled))
        {
            return false;
        }

        foreach (var step in version.Steps.AsSpan(Math.Max(0, member.Settled.Length - 1)))
        {
            bool isOnTime = !step.IsTaxi && _day.Rows[step.Leg] is { IsNewPath: false } leg
                && step.Leaves == leg.Departure && step.Arrives == _day.Rows[step.Leg.Next].Arrival;
            if (!isOnTime || _day.Railway.Timetable.Formations.Of(step.Leg) is not [])
                return false;
        }

        return member.Settled is [] || member.MayEndAt(version.Steps[^1].Arrives, member.RestedAfter(version.Steps));
    }

    private bool IsLawful(CrewMember member, TimedStep[] steps)
    {
        int settled = member.Settled.Length;
        if (!StartsWith(steps, member.Settled))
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
            if (step.Leaves < ReadyFor(member, before, step) || (getsOn && !_places.MayGetOn(step.Leg, step.Kind))
                || (getsOff && !_places.MayGetOff(step.Leg, step.Kind)))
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
            return _rules.MayTakeTaxi || isLast || member.TaxiBetween(step.From, step.To).IsPlanned;
        if (_day.Conditions.HasLeft(step.Leg))
            return false;
        return step.Kind == DutyPartKind.Ride
            ? _rules.MayRide || member.PlannedLegs.Contains(step.Leg)
            : member.Knows(step.Leg) && !IsForbidden(member, _network.WorkOn(step.Leg)?.Number ?? -1);
    }
}

using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Turns the lawful versions of a duty into options, each with its price.</summary>
internal sealed class DutyOptions(
    Day day, ChangePlaces places, TaskNetwork network, DutyLaw law, DutyPins pins, CrewRequest request)
{
    /// <summary>It outweighs all else, so a pin is missed only if no duty could keep it.</summary>
    public const double MissedPin = 1_000_000;

    /// <summary>No train is kept waiting for its own late crew for longer than so many seconds.</summary>
    private const int LongestWait = 3600;

    private readonly CrewCosts _costs = law.Rules.Costs;

    public TaskPrices Prices { get; } = new(day, request);

    public DutyLaw Law => law;

    public DutyPins Pins => pins;

    public double PriceOfStarting(CrewMember member, CallIndex leg, DutyPartKind kind) =>
        member.PlannedSteps.Contains((leg, kind)) ? 0 : _costs.NewPart;

    /// <summary>Whether a person only stays where they are in going from one leg to the next.</summary>
    public bool IsSamePart(CallIndex leg, DutyPartKind kind, CallIndex next, DutyPartKind nextKind) =>
        leg.Exists && kind == nextKind && places.LeadsOn(leg, next);

    /// <summary>What any new version of the duty costs, before it does anything more.</summary>
    public double PriceOfChanging(CrewMember member) =>
        _costs.ChangedDuty + PriceOfTelling(withdraws: member.HasChangeAhead)
        + PriceOfJourneys(member, member.Settled) + (MissedPin * pins.TasksOf(member).Length);

    /// <summary>The version as an option, or null if it is no longer lawful.</summary>
    public DutyOption? Keeping(CrewMember member, TimedDuty version) =>
        law.Allows(member, version) ? Of(member, version.Steps) : null;

    /// <summary>The same if its trains wait for the person, wherever they would come too late.</summary>
    public DutyOption? Waiting(CrewMember member, TimedDuty version)
    {
        if (!request.MayWait || !Array.TrueForAll(version.Steps, step => step.Runs))
            return null;
        TimedStep[] steps = [.. version.Steps];
        int delay = 0;
        for (int index = member.Settled.Length; index < steps.Length; index++)
        {
            var step = steps[index];
            TimedStep? before = index == 0 ? null : steps[index - 1];
            int late = Math.Max(0, law.ReadyFor(member, before, step) - step.Leaves);
            if (step.IsTaxi)
                delay = late;
            else if (index == member.Settled.Length || !law.Continues(before!.Value, step))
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
            if (step.Kind != DutyPartKind.Work || network.WorkOn(step.Leg) is not { } task || task.Legs[0] != step.Leg)
                continue;
            tasks.Add(task.Number);
            int delay = step.Leaves - task.Leaves;
            int carried = delay > 0 && index > 0 && law.Continues(steps[index - 1], step)
                ? steps[index - 1].Leaves - day.Departure[steps[index - 1].Leg]
                : 0;
            if (delay <= carried)
                continue;
            costOfWaits += Prices.OfWaiting(task, delay);
            waits.Add(new Hold(step.Leg, EventKind.Departure, step.Leaves, Constraint.Crew));
        }

        bool isChanged = !DutyVersions.AreSame(steps, member.Planned);
        int missedPins = pins.TasksOf(member).Except(tasks).Count();
        cost += isChanged ? _costs.ChangedDuty + PriceOfJourneys(member, steps) : 0;
        double costOfAdvice = DutyVersions.AreSame(steps, member.InForce)
            ? 0
            : PriceOfTelling(withdraws: isChanged ? member.HasChangeAhead : member.HasFirmChange);
        return new DutyOption(member, steps, [.. tasks], cost + costOfWaits + costOfAdvice + (MissedPin * missedPins))
        {
            IsChanged = isChanged,
            Waits = waits,
            CostOfWaits = costOfWaits,
            CostOfAdvice = costOfAdvice,
            MissesPin = missedPins > 0,
        };
    }

    private double PriceOfTelling(bool withdraws) => Math.Max(request.NewAdvice, withdraws ? request.Withdrawal : 0);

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

            price += member.PlannedLegs.Contains(step.Leg) ? 0 : _costs.NewLeg;
            if (index == 0 || !IsSamePart(steps[index - 1].Leg, steps[index - 1].Kind, step.Leg, step.Kind))
                price += PriceOfStarting(member, step.Leg, step.Kind);
        }

        return price;
    }
}

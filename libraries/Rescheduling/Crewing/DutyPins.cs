using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>The tasks that pins give to each duty, and those that they keep it off.</summary>
internal sealed class DutyPins(Day day, DutyDay duties, TaskNetwork network)
{
    private readonly ILookup<string, (int Task, bool Forbidden)> _pins = (
        from pin in day.Scenario.CrewPins
        from leg in duties.Finder.LegsOf(pin.Legs)
        let task = network.WorkOn(duties.LeadOf(leg))
        where task is not null
        select (pin.Duty, Entry: (task.Number, pin.Forbidden))).Distinct().ToLookup(pin => pin.Duty, pin => pin.Entry);

    public bool Concern(CrewMember member) => _pins.Contains(member.Duty.Id);

    /// <summary>The numbers of the tasks that the duty must work.</summary>
    public int[] TasksOf(CrewMember member) => _pins.Count == 0
        ? []
        : [.. _pins[member.Duty.Id].Where(pin => !pin.Forbidden).Select(pin => pin.Task)];

    public bool Forbid(CrewMember member, int task) =>
        _pins.Count > 0 && _pins[member.Duty.Id].Contains((task, true));

    /// <summary>
    /// The pins whose legs the option does not work. That includes those of a train which has left with another crew.
    /// </summary>
    public IEnumerable<CrewPin> BrokenBy(DutyOption option) => day.Scenario.CrewPins
        .Where(pin => pin.Duty == option.Member.Duty.Id && !pin.Forbidden)
        .Where(pin => duties.Finder.LegsOf(pin.Legs).Select(duties.LeadOf)
            .Where(leg => day.Leaves(leg) && !day.Conditions.HasLeft(leg))
            .Any(leg => !Array.Exists(option.Steps, step => step.Leg == leg && step.Kind == DutyPartKind.Work)));
}

namespace RailOps.Model;

/// <summary>A duty works the legs that are pinned to it, and none that are forbidden it.</summary>
internal sealed class CrewPinRules(Day day, DutyDay duties, DutyFindings findings)
{
    private readonly ILookup<string, CrewPin> _pins = day.Scenario.CrewPins.ToLookup(pin => pin.Duty);

    public void Check(WorkedDuty duty)
    {
        foreach (var pin in _pins[duty.Duty.Id])
        {
            var worked = duty.Steps.Skip(pin.Forbidden ? duty.FirstFree : 0)
                .Where(step => step.Kind == DutyPartKind.Work).Select(step => step.Leg).ToHashSet();
            var broken = duties.Finder.LegsOf(pin.Legs).Select(duties.LeadOf)
                .Where(leg => day.Leaves(leg) && !day.Conditions.HasLeft(leg))
                .FirstOrDefault(leg => worked.Contains(leg) == pin.Forbidden, CallIndex.None);
            if (broken.IsNone)
                continue;
            var step = duties.StepOn(broken, DutyPartKind.Work);
            string fault = pin.Forbidden
                ? $"works {findings.Journey(step)}, though a pin forbids that"
                : $"does not work {findings.Journey(step)}, though that is pinned";
            findings.Add(RuleNames.CrewPin, duty, fault, step);
        }
    }
}

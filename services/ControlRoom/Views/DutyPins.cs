using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.ControlRoom.Views;

/// <summary>The pins that say yes or no to the change of a duty.</summary>
internal static class DutyPins
{
    /// <summary>
    /// They keep the duty's new work or, if it has none, keep it from the trains that it gives up. There are none if it
    /// only loses cancelled trains or travels otherwise, or if its person is absent and so has no choice.
    /// </summary>
    public static CrewPin[] For(PlanAction action, Scene scene)
    {
        if (action.Kind != PlanAction.Types.Kind.Duty || scene.Crews.Find(action.Duty) is not { } duty)
            return [];
        if (Pins(duty.TakenOver, forbidden: false) is [_, ..] taken)
            return taken;
        return duty.IsMissing ? [] : Pins(duty.GivenUp.Where(step => !(step.Leaves < duty.LateUntil)), forbidden: true);

        CrewPin[] Pins(IEnumerable<TimedStep> steps, bool forbidden) =>
        [
            .. scene.Crews.StretchesOf(steps.Where(step => step.Runs && !duty.HasBegun(step)))
                .Select(legs => new CrewPin(action.Duty, legs, forbidden)),
        ];
    }

    public static CrewPin[] Against(PlanAction action, Scene scene) => [.. For(action, scene).Select(Opposite)];

    public static CrewPin Opposite(CrewPin pin) => pin with { Forbidden = !pin.Forbidden };
}

using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>Why a duty is changed. These reasons name other duties, so they are for controllers only.</summary>
internal sealed class DutyReasons(Day day, Causes causes)
{
    /// <summary>A duty may take work from many others, and nobody reads them all.</summary>
    private const int MostNamed = 3;

    private CrewBoard Board => causes.Crews.Board;

    public string Of(CrewDuty duty)
    {
        string[] reasons = [.. Pins(duty), .. OwnFault(duty), .. TakenOver(duty)];
        return reasons is [] ? HandedOver(duty) ?? Travel(duty) : string.Join("; ", reasons);
    }

    // A pin that the planned duty keeps as well is no reason to change it.
    private IEnumerable<string> Pins(CrewDuty duty) =>
        from pin in day.Scenario.CrewPins
        where pin.Duty == duty.Duty.Id
        let changed = pin.Forbidden ? duty.GivenUp : duty.TakenOver
        where Board.LegsOf(pin.Legs).Intersect(changed.Select(step => step.Leg)).Any()
        select $"it is pinned that {Describe(pin, day.Railway)}";

    private IEnumerable<string> OwnFault(CrewDuty duty)
    {
        if (causes.Crews.Faults.Of(duty) is not { } fault)
            yield break;
        var origin = fault.LateEvent < 0 ? null : causes.Trace(fault.LateEvent).FirstOrDefault()?.Origin;
        yield return origin is null ? fault.Text : $"{fault.Text}, owing to {origin}";
    }

    private IEnumerable<string> TakenOver(CrewDuty duty)
    {
        var sources = duty.TakenOver.GroupBy(step => Board.PlannedOn(step.Leg, duty.Duty.Role))
            .Where(work => work.Key != duty)
            .OrderBy(work => work.All(duty.HasBegun)).ToList();
        foreach (var work in sources.Take(MostNamed))
        {
            yield return work.Key is { } other
                ? $"it takes over {TrainsOf(work)} from {other.Name}{Plight(other, work)}"
                : $"no planned duty works {TrainsOf(work)}";
        }

        if (sources.Count > MostNamed)
            yield return $"it has work from {Duties(sources.Count - MostNamed, "other")} too";
    }

    private string Plight(CrewDuty other, IEnumerable<TimedStep> work)
    {
        if (causes.Crews.Faults.Of(other) is { } fault)
            return $", {fault.Brief}";
        bool isRefused = day.Scenario.CrewPins.Any(pin => pin.Forbidden && pin.Duty == other.Duty.Id
            && Board.LegsOf(pin.Legs).Intersect(work.Select(step => step.Leg)).Any());
        return isRefused ? ", which is pinned not to work it"
            : other.TakenOver is [] ? ""
            : $", which is needed for {TrainsOf(other.TakenOver)}";
    }

    private string? HandedOver(CrewDuty duty)
    {
        var takers = duty.GivenUp.Where(step => step.Runs)
            .SelectMany(step => Board.WorkersOf(step.Leg), (step, taker) => (Step: step, Taker: taker))
            .Where(work => work.Taker.Duty.Role == duty.Duty.Role)
            .GroupBy(work => work.Taker, work => work.Step)
            .Select(work => $"{work.Key.Name} works {TrainsOf(work)} in its place")
            .Take(MostNamed).ToList();
        return takers is [] ? null : List(takers);
    }

    // Its work is as planned, so only the way to it or from it differs.
    private static string Travel(CrewDuty duty) => duty.GivenUp is []
        ? "its work is as planned, and it gets there or home another way"
        : $"its {duty.Duty.Role} cannot get to all of its work";

    private string TrainsOf(IEnumerable<TimedStep> steps) =>
        List([.. steps.Select(step => day.NumberAt(step.Leg)).Distinct()]);
}

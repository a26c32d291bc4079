using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Model;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// The stored contingency plans that fit the disruptions of a what-if, each planned under its own patterns.
/// </summary>
internal sealed class StoredPlanTrials(Trial trial, Func<Scenario, Scenario> supposed)
{
    private readonly List<(string Name, List<Pin> Pins)> _fitting = [];

    /// <summary>Sentences on the plans that fit but are not offered, and on the rows that were left out.</summary>
    public List<string> Remarks { get; } = [];

    /// <summary>What following each of them would change.</summary>
    public IEnumerable<Func<Scenario, Scenario>> Changes => _fitting.Select(plan => Following(plan.Pins));

    public async Task FindAsync(ContingencyPlans stored)
    {
        var scenario = supposed(trial.Situation.Scenario);
        List<(ContingencyPlan Plan, Disruption Disruption)> fits = [];
        foreach (var disruption in scenario.Disruptions.Where(IsStillToPlan))
            fits.AddRange((await stored.ForAsync(disruption, trial.Day)).Select(plan => (plan, disruption)));
        foreach (var disruptions in fits.GroupBy(fit => fit.Plan, fit => fit.Disruption))
            Take(disruptions.Key, disruptions);
        trial.AllowFor(_fitting.Count);

        if (_fitting.Count > 0 && await stored.IdleRowsOnAsync(trial.Day.Timetable) is [var first, ..] idle)
        {
            Remarks.Add(
                $"Rows of the stored plans that fit no train of this day are left out ({idle.Count}),"
                    + $" such as {first}.");
        }
    }

    /// <summary>RailOps fills in what the patterns leave open, such as which unit works which train.</summary>
    public IEnumerable<ComparedPlan> Plan(TrialSearch search)
    {
        foreach (var (name, pins) in _fitting)
        {
            var change = Following(pins);
            if (trial.Objection(change) is { } objection)
                Refuse(name, objection);
            else if (trial.Plan(change, search) is { } tried)
                yield return new ComparedPlan(tried, trial) { Stored = name, StoredPins = pins };
            else
                Refuse(name, trial.Conflict(change));
        }
    }

    // The live state also has the disruptions that have just been cleared, and the works of later days.
    private bool IsStillToPlan(Disruption disruption) => disruption.End > trial.Situation.Scenario.Now
        && PlannedDay.WhyBeyond(
            trial.Day.Instant(disruption.Start.Seconds), trial.Situation.Snapshot.Now, trial.Day) is null;

    private void Take(ContingencyPlan plan, IEnumerable<Disruption> disruptions)
    {
        try
        {
            var pins = disruptions.SelectMany(disruption => plan.PinsFor(disruption, trial.Day.Railway)).ToList();
            pins.ForEach(pin => pin.Validate(trial.Day.Railway, ""));
            _fitting.Add((plan.Name, pins));
        }
        catch (ModelException error)
        {
            Refuse(plan.Name, $"It does not fit this day: {error.Cause}.");
        }
    }

    private void Refuse(string name, string why) => Remarks.Add($"The stored plan {name} cannot be followed. {why}");

    private Func<Scenario, Scenario> Following(List<Pin> pins) => scenario =>
    {
        var changed = supposed(scenario);
        return changed with { Pins = [.. changed.Pins.Union(pins)] };
    };
}

using RailOps.Formats;
using RailOps.Model;
using RailOps.Passengers;
using RailOps.Rescheduling;

namespace RailOps.Cli.Contingency;

/// <summary>A stored plan that fits a scenario, and what comes of following it.</summary>
/// <param name="Scenario">The scenario with the plan's pins.</param>
internal sealed record PlanTrial(string Name, Scenario Scenario)
{
    /// <summary>It is null until the plan has been tried, and if its pins cannot be given to these trains.</summary>
    public Outcome? Outcome { get; private init; }

    public Impact? Impact { get; private init; }

    /// <summary>Why it gives no plan, or null if it gives one.</summary>
    public string? Failure { get; private init; } = "it was not tried";

    /// <summary>A trial for each plan that is for one of the scenario's disruptions.</summary>
    public static List<PlanTrial> Fitting(IEnumerable<ContingencyPlan> plans, Railway railway, Scenario scenario) =>
    [
        .. from plan in plans
           let disruptions = scenario.Disruptions.Where(disruption => plan.Fits(disruption, railway))
           where disruptions.Any()
           let pins = disruptions.SelectMany(disruption => plan.PinsFor(disruption, railway))
           select new PlanTrial(plan.Name, scenario with { Pins = [.. scenario.Pins.Union(pins)] }),
    ];

    /// <summary>The place in the list of the trial that a person names.</summary>
    /// <exception cref="UsageException">No plan of that name fits.</exception>
    public static int IndexOf(string typed, List<PlanTrial> trials)
    {
        var names = new Names("fitting plan", trials.Select(trial => trial.Name));
        string name = names.Find(typed) ?? throw new UsageException($"--adopt: {names.Explain(typed)}");
        return trials.FindIndex(trial => trial.Name == name);
    }

    public PlanTrial Tried(Func<Scenario, (Outcome Outcome, Impact? Impact)> search)
    {
        try
        {
            var (outcome, impact) = search(Scenario);
            return this with { Outcome = outcome, Impact = impact, Failure = outcome.Failure?.Message };
        }
        catch (ModelException error)
        {
            return this with { Failure = error.Cause };
        }
    }
}

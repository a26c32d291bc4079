using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>A cost to set beside the plan's.</summary>
internal sealed record Yardstick(string Name, double Cost, bool IsLowerBound = false)
{
    public string Compare(double planCost) =>
        Math.Abs(planCost - Cost) < 0.005 ? (IsLowerBound ? "the plan is optimal" : "the plan costs the same")
        : IsLowerBound ? $"no plan is more than {Words.Percent(1 - (Cost / planCost))} cheaper"
        : planCost < Cost ? $"the plan costs {Words.Percent(1 - (planCost / Cost))} less"
        : $"the plan costs {Words.Number(planCost - Cost)} more";
}

/// <summary>Why a train is late arriving at the call with that place in its route, if that is known.</summary>
internal delegate string? DelayReason(string train, int call);

/// <summary>Everything there is to tell about a plan. The terminal summary and the HTML report are two views of it.</summary>
internal sealed class Briefing
{
    /// <param name="verdict">Saves checking the plan again.</param>
    /// <exception cref="ModelException">The scenario does not fit the railway.</exception>
    public Briefing(Railway railway, Scenario scenario, Plan plan, Verdict? verdict = null, DelayReason? reason = null)
    {
        (Railway, Scenario, Plan) = (railway, scenario, plan);
        Day = Day.Of(railway, scenario, plan);
        Verdict = verdict ?? Checker.Check(Day);
        Reason = reason;
    }

    public Railway Railway { get; }

    public Scenario Scenario { get; }

    public Plan Plan { get; }

    public Day Day { get; }

    public Verdict Verdict { get; }

    public IReadOnlyList<Yardstick> Yardsticks { get; init; } = [];

    public Actions Actions => field ??= new Actions(Day, Reason);

    public Indicators Indicators => field ??= Indicators.Of(Day, Verdict);

    public IReadOnlyList<DisruptedPlace> Places => field ??= [.. Scenario.Disruptions.Select(one => new DisruptedPlace(one, Day))];

    /// <summary>What went wrong, a line for each thing.</summary>
    public IEnumerable<string> Situation => Scenario.Disruptions
        .Select(disruption => Words.Describe(disruption, Railway))
        .Concat(Scenario.Delays.Count > 0 ? [Words.Count(Scenario.Delays.Count, "reported delay")] : [])
        .DefaultIfEmpty("No disruption");

    private DelayReason? Reason { get; }
}

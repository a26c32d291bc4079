using RailOps.Model;
using RailOps.Reporting;
using RailOps.Rescheduling;

namespace RailOps.Cli.Output;

internal static class Outcomes
{
    /// <summary>
    /// Gives an outcome's plan with its reasons, beside what it is compared with. The outcome must have a plan.
    /// </summary>
    public static Briefing Brief(this Outcome outcome, Railway railway, Scenario scenario)
    {
        var briefing = new Briefing(railway, scenario, outcome.Plan!, outcome.Verdict)
        {
            Yardsticks = [.. Yardsticks(outcome)],
        };
        return briefing.Explained(new Reasons(briefing.Day, Wait.Of(outcome.Bindings, briefing.Day.Railway)));
    }

    private static IEnumerable<Yardstick> Yardsticks(Outcome outcome)
    {
        if (outcome.DispatcherCost is { } dispatcher)
            yield return new("Dispatcher", dispatcher);
        if (outcome.WaitCost is { } wait)
            yield return new("Wait", wait);
        if (outcome.LowerBound is { } bound)
        {
            double shown = bound == outcome.Verdict?.Cost ? bound : Math.Floor(bound);
            yield return new("Lower bound", shown, IsLowerBound: true) { LeavesPathsOut = outcome.BoundLeavesPathsOut };
        }
    }
}

using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Simulation;

namespace RailOps.Tests.Live;

/// <summary>A finished simulation, with every plan that was published on the way.</summary>
internal sealed record Run(Plan Plan, Day Day, Verdict Verdict, IReadOnlyList<PublishedPlan> Published, RunLog Log)
{
    public IEnumerable<PlanSummary> Summaries => Published.Select(plan => plan.Summary);

    /// <summary>In this process, under a work limit.</summary>
    public static async Task<Run> Of(Railway railway, Scenario scenario, string until, params string[] settings)
    {
        await using var host =
            await AllInOne.StartAsync(AllInOne.Isolated.With("Control:WorkLimit", 40).With(settings));
        using var connection = host.Connect();
        return await Over(connection, railway, scenario, until);
    }

    /// <summary>The day as run must be whole and valid, and every version must have come, in order.</summary>
    public static async Task<Run> Over(
        RailOpsClient connection, Railway railway, Scenario scenario, string until, Action<PlanSummary>? onPlan = null)
    {
        var simulator = new Simulator(railway, scenario, connection) { Date = Rig.Date };
        List<PublishedPlan> published = [];
        List<string> failures = [];
        simulator.Updated += update =>
        {
            if (update.Plan is null)
            {
                failures.Add(update.Failure.Message);
                return;
            }

            published.Add(update.Plan);
            onPlan?.Invoke(update.Plan.Summary);
        };
        var plan = await simulator.RunAsync(
            ServiceTime.Parse(until), CancellationToken.None, TestContext.Current.CancellationToken);
        Assert.True(
            failures.Count == 0 && plan is not null, $"{railway.Name}: {failures.FirstOrDefault() ?? "no whole day"}");
        var verdict = Checker.Check(railway, scenario, plan);
        Assert.True(verdict.Valid, $"{railway.Name}: {(verdict.Valid ? "" : verdict.Violations[0].Message)}");
        Assert.All(published.Zip(published.Skip(1)), pair =>
            Assert.Equal(pair.First.Summary.Version + 1, pair.Second.Summary.Version));
        return new Run(plan, Day.Of(railway, scenario, plan), verdict, published, simulator.Log);
    }
}

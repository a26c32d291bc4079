using RailOps.Reporting;
using RailOps.Reporting.Html;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Offering;
using RailOps.Synthetic;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Reporting;

public sealed class RandomPlanTests
{
    [Fact]
    public void Random_plans_are_explained_and_read_the_same_among_paths_that_they_do_not_use()
    {
        HashSet<ActionKind> kinds = [];
        for (int seed = 0; seed < 120; seed++)
        {
            var random = RandomDraws.Seeded(~seed);
            var (railway, scenario) = RandomCase.Generate(seed, seed % 15 == 0 ? CaseSize.Medium : CaseSize.Small);
            railway = RandomLevers.WithPortions(railway, random);
            scenario = scenario with
            {
                Pins = new RandomLevers(random, railway, scenario).Pin() is { } pin ? [pin] : [],
            };
            var outcome = new Rescheduler(railway)
                .Solve(Solver.Ask(scenario, 5), TestContext.Current.CancellationToken);

            // A random pin may leave no plan to tell of.
            if (outcome.Plan is null && scenario.Pins is not [])
                continue;
            var briefing = Bypass.Explained(outcome, railway, scenario);
            var offered = PathOffers.With(briefing.Day.Railway, PathOffers.For(railway, scenario, Method.Auto));
            var live = new Briefing(offered, scenario, briefing.Plan.OnPaths(offered).Plan);
            string page = HtmlReport.Page(briefing).ToString();

            Assert.True(page == HtmlReport.Page(live).ToString(), $"seed {seed}");
            Assert.DoesNotMatch("~[0-9a-f]{8}", page);
            Assert.All(briefing.Plan.Reasons, reason => Assert.True(
                reason.Text != "" && !reason.Text.Contains("no reason given", StringComparison.Ordinal),
                $"seed {seed}: {reason}"));
            kinds.UnionWith(briefing.Plan.Reasons.Select(reason => reason.Action));
        }

        Assert.Subset(
            kinds,
            new HashSet<ActionKind>
            {
                ActionKind.Diversion,
                ActionKind.EmptyRun,
                ActionKind.AddedStop,
                ActionKind.Uncoupling,
            });
    }
}

using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;
using RailOps.Synthetic;

namespace RailOps.Tests.Exact;

public class NationalTests
{
    [Theory]
    [InlineData("late-10")]
    [InlineData("dordrecht-40")]
    [InlineData("deventer-closed")]
    public void Neighbourhoods_keep_a_known_plan_valid_and_above_the_lower_bound(string name)
    {
        var (day, draft) = Load(name);
        var random = new Random(1);
        double known = day.Accept(draft).Cost;
        for (int round = 0; round < 5; round++)
            draft = day.SolveAround(draft, Area.Around(day.Instance, draft, random, 100)).Draft!;
        double cost = day.Accept(draft).Cost;
        Assert.InRange(cost, 0, known);
        Assert.InRange(day.Bound(), cost / 3, cost);
    }

    [Fact]
    public void The_whole_of_a_national_railway_is_its_reduced_area_and_proves_nothing()
    {
        var (day, draft) = Load("single-line-60");
        var result = day.SolveWhole(0.1, start: draft);
        Assert.InRange(Area.Whole(day.Instance, draft).Size, 1, day.Instance.Rows.Length / 50);
        Assert.False(result.Proves);
        Assert.InRange(day.Accept(result.Draft).Cost, day.Bound(), day.Accept(draft).Cost);
    }

    private static (Case Day, Draft Known) Load(string name)
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var scenario = ScenarioFile.Read(Places.Shared($"data/nl/scenarios/{name}.json"), railway);
        var day = new Case(railway, new Request(scenario.AtPublishedPrices()));
        return (
            day, PlanFile.Read(Places.Shared($"data/nl/plans/{name}.json.gz"), railway)
                .ToDraft(day.Instance.Prepared, name));
    }
}

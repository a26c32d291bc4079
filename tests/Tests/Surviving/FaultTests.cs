using RailOps.Cluster;
using RailOps.Cluster.Faults;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Surviving;

public class FaultTests
{
    [Fact]
    public async Task Nothing_acknowledged_is_lost_and_no_plan_is_invalid_through_one_fault_of_each_kind()
    {
        await using var servers = await Servers.StartAsync(installed: true);
        Assert.SkipWhen(servers is null, "needs rabbitmq-server and redis-server");
        var start = ServiceTime.At(8, 0);
        var scenario = new Scenario(start + -10)
        {
            Disruptions = [new Blockade("ash", "mar", start, start + (4 * 3600))],
        };
        var run = new FaultRun(Solver.Sample, scenario, AppContext.BaseDirectory, seed: 1)
        {
            LongestOutage = TimeSpan.FromSeconds(1),
            LeaseSeconds = 2,
            Tell = TestContext.Current.TestOutputHelper!.WriteLine,
        };

        var (survival, day) = await run.RunAsync(servers, count: null);

        Assert.Empty(survival.Breaches);
        Assert.Equal(19, survival.Recoveries.DistinctBy(one => one.Fault).Count());
        Assert.Empty(((string[])["disruptions", "pins", "actions"]).Except(survival.Writes.Keys));
        Assert.True(survival is { Reports: > 0, Plans: > 19, Meddled: > 24 });
        Assert.True(day is not null && Checker.Check(Solver.Sample, scenario, day).Valid);
    }
}

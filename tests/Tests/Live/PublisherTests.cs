using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;
using static RailOps.Tests.Live.Rig;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>The test takes the lead from the partitioner, and proposes plans itself.</summary>
public sealed class PublisherTests : IAsyncLifetime
{
    private Rig _rig = null!;
    private long _token;

    private Archive Archive => _rig.Part<Archive>();

    public async ValueTask InitializeAsync()
    {
        _rig = await Start();
        await _rig.Part<ZonePartitioner.Leadership>().StopAsync(Stop);
        _token = (await Archive.Store.AcquireAsync(Logs.Leader, "test", TimeSpan.FromHours(1)))!.Value;
    }

    public ValueTask DisposeAsync() => _rig.DisposeAsync();

    [Fact]
    public async Task A_plan_is_published_once_with_its_difference()
    {
        var proposal = await Proposal(await _rig.Send("7:51"), Checking.TinyLine.ShortTurned());
        var published = Assert.IsType<PlanPublished>(await Ask(proposal));

        Assert.Equal(2, published.Plan);
        Assert.Contains("Turn/2030-06-03/up1/1/2030-06-03/down1", published.Announced);
        Assert.True(await Ask(proposal) is PlanRefused { Outdated: true });

        Assert.IsType<PlanPublished>(await Ask(await Proposal(await _rig.Send("7:52"), new Plan())));
        var withdrawn = (await _rig.Plan()).Summary.Difference.Withdrawn;
        Assert.Equal(
            (2, 2),
            (withdrawn.Count(action => action.Kind == Kind.Turn),
                withdrawn.Count(action => action.Kind == Kind.Cancellation)));
    }

    [Fact]
    public async Task An_invalid_plan_is_refused()
    {
        var refused = await Refused(await Proposal(await _rig.Send("7:51", Blocked("B", "C", "9:00")), new Plan()));

        Assert.False(refused.Outdated);
        Assert.StartsWith("The checker refused the plan", refused.Reason);
    }

    [Fact]
    public async Task A_plan_that_a_disruption_has_overtaken_is_refused()
    {
        var proposal = await Proposal(await _rig.Send("7:51"), new Plan());
        await _rig.Send("7:51:01", Blocked("B", "C", "9:00"));

        Assert.Equal("the disruptions or the day changed in step 3", (await Refused(proposal)).Reason);
    }

    [Fact]
    public async Task A_plan_of_a_replaced_leader_is_refused()
    {
        var proposal = await Proposal(await _rig.Send("7:51"), new Plan());

        Assert.True((await Refused(proposal with { FencingToken = _token - 1 })).Outdated);
        Assert.IsType<PlanPublished>(await Ask(proposal));
    }

    [Fact]
    public async Task A_worker_drops_a_job_that_has_expired_has_its_plan_or_is_from_a_replaced_leader()
    {
        var job = new ZoneJob
        {
            Step = 99,
            Zone = 1,
            Level = ZoneLevel.Meso,
            FencingToken = _token,
            Deadline = DateTimeOffset.UtcNow.AddMinutes(5),
            Horizon = default,
            Work = 1,
            Number = 1,
            Folder = "nowhere",
            Start = "",
        };
        var worker = _rig.Part<ZoneSolver.Worker>();

        Assert.Null(await worker.SolveAsync(job with { Deadline = DateTimeOffset.UtcNow }, null, Stop));
        Assert.Null(await worker.SolveAsync(job with { FencingToken = _token - 1 }, null, Stop));
        await Assert.ThrowsAsync<KeyNotFoundException>(() => worker.SolveAsync(job, null, Stop));
        worker.GiveUp(100);
        Assert.Null(await worker.SolveAsync(job with { Step = 1 }, null, Stop));
    }

    private async Task<PlanProposed> Proposal(Receipt receipt, Plan plan)
    {
        StoredPlan stored = (await Archive.SituationAsync(receipt.Step)).Day.Store(plan);
        stored.BasedOn = await Archive.Store.LastAsync(Logs.Plans);
        stored.Summary = new PlanSummary { Step = receipt.Step };
        await Archive.PutAsync($"proposal/{receipt.Step}", stored, null);
        return new PlanProposed(receipt.Step, _token, $"proposal/{receipt.Step}");
    }

    private Task<BusMessage?> Ask(PlanProposed proposal) => _rig.Part<Messenger>()
        .AskAsync<PlanProposed, PlanPublished, PlanRefused>(Queues.Publisher, proposal, TimeSpan.FromMinutes(1), Stop);

    private async Task<PlanRefused> Refused(PlanProposed proposal)
    {
        var refused = Assert.IsType<PlanRefused>(await Ask(proposal));
        Assert.Equal(1, await Archive.Store.LastAsync(Logs.Plans));
        return refused;
    }
}

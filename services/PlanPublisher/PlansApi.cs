using Grpc.Core;
using Microsoft.Extensions.Hosting;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.PlanPublisher;

internal sealed class PlansApi(Archive archive, Watchers watchers, IHostApplicationLifetime lifetime) : Plans.PlansBase
{
    /// <summary>The store is looked at this often even without news, in case the broker has lost some.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(2);

    /// <summary>Readers leave at least half of the cores to checking and publishing.</summary>
    private static readonly SemaphoreSlim Turns = new(Math.Max(1, Environment.ProcessorCount / 2));

    public override async Task<PublishedPlan> GetPlan(GetPlanRequest request, ServerCallContext context) =>
        await Turns.InTurnAsync(
            async () => Spell(await RequireAsync(request), whole: true, context), context.CancellationToken);

    public override async Task<PassengerNews> GetPassengerNews(GetPlanRequest request, ServerCallContext context) =>
        await Turns.InTurnAsync(async () => await NewsOfAsync(await RequireAsync(request)), context.CancellationToken);

    public override async Task WatchPlans(
        WatchPlansRequest request, IServerStreamWriter<PlanUpdate> responseStream, ServerCallContext context)
    {
        using var stop =
            CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
        var news = watchers.Join();
        try
        {
            await context.WriteResponseHeadersAsync([]);
            long latest = await archive.Store.LastAsync(Logs.Plans);
            long sent = request.AfterVersion > 0 ? Math.Min(request.AfterVersion, latest) : latest - 1;
            while (!stop.IsCancellationRequested)
            {
                latest = await archive.Store.LastAsync(Logs.Plans);
                for (sent = Math.Max(sent, Math.Max(0, latest - Publisher.PlansKept)); sent < latest; sent++)
                {
                    var plan = await Turns.InTurnAsync(
                        async () => await archive.FindPlanAsync(sent + 1) is { } found
                            ? Spell(found, request.Whole, context)
                            : null,
                        context.CancellationToken);
                    if (plan is not null)
                        await responseStream.WriteAsync(new PlanUpdate { Plan = plan }, context.CancellationToken);
                }

                using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
                patience.CancelAfter(BetweenLooks);
                await ((Task)news.Reader.WaitToReadAsync(patience.Token).AsTask())
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (news.Reader.TryRead(out var failure) && failure is not null)
                    await responseStream.WriteAsync(new PlanUpdate { Failure = failure }, context.CancellationToken);
            }
        }
        finally
        {
            watchers.Leave(news);
        }
    }

    private static PublishedPlan Spell(PlanInStore plan, bool whole, ServerCallContext context)
    {
        bool seesDuties = context.GetHttpContext().User.IsInRole(Roles.Controller);
        var summary = seesDuties ? plan.Stored.Summary : plan.Stored.Summary.WithoutDuties();
        if (!whole)
            return new PublishedPlan { Summary = summary };
        return Telemetry.InSpan(
            "spell plan out", () => plan.Day.Publish(summary, seesDuties ? plan.Plan : plan.Plan with { Duties = [] }));
    }

    private async Task<PassengerNews> NewsOfAsync(PlanInStore plan) =>
        Announcements.NewsOf(plan, await archive.SituationOfAsync(plan));

    private async Task<PlanInStore> RequireAsync(GetPlanRequest request)
    {
        long latest = await archive.Store.LastAsync(Logs.Plans);
        return await archive.FindPlanAsync(request.Version == 0 ? latest : request.Version)
            ?? throw new RpcException(new Status(
                StatusCode.NotFound,
                latest == 0
                    ? "no plan has been published yet"
                    : $"plan {request.Version} is not stored; the latest is {latest}"));
    }
}

using Grpc.Core;
using Microsoft.Extensions.Hosting;
using RailOps.Contracts;
using RailOps.Operations;

namespace RailOps.PlanPublisher;

internal sealed class PlansApi(Archive archive, Watchers watchers, IHostApplicationLifetime lifetime) : Plans.PlansBase
{
    /// <summary>The store is looked at this often even without news, in case the broker has lost some.</summary>
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(2);

    public override async Task<PublishedPlan> GetPlan(GetPlanRequest request, ServerCallContext context)
    {
        long latest = await archive.Store.LastAsync(Logs.Plans);
        return await FindAsync(request.Version == 0 ? latest : request.Version, whole: true) ?? throw new RpcException(new Status(
            StatusCode.NotFound,
            latest == 0 ? "no plan has been published yet" : $"plan {request.Version} is not stored; the latest is {latest}"));
    }

    public override async Task WatchPlans(
        WatchPlansRequest request, IServerStreamWriter<PlanUpdate> responseStream, ServerCallContext context)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, lifetime.ApplicationStopping);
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
                    if (await FindAsync(sent + 1, request.Whole) is { } plan)
                        await responseStream.WriteAsync(new PlanUpdate { Plan = plan }, context.CancellationToken);
                }

                using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop.Token);
                patience.CancelAfter(BetweenLooks);
                await ((Task)news.Reader.WaitToReadAsync(patience.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                if (news.Reader.TryRead(out var failure) && failure is not null)
                    await responseStream.WriteAsync(new PlanUpdate { Failure = failure }, context.CancellationToken);
            }
        }
        finally
        {
            watchers.Leave(news);
        }
    }

    private async Task<PublishedPlan?> FindAsync(long version, bool whole)
    {
        try
        {
            return await archive.PlanAsync(version) is not { } found ? null
                : whole ? found.Day.Publish(found.Stored.Summary, found.Plan)
                : new PublishedPlan { Summary = found.Stored.Summary };
        }
        catch (KeyNotFoundException)
        {
            return null;
        }
    }
}

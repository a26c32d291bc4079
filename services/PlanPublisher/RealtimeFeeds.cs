using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.PlanPublisher;

/// <summary>
/// The plan in force as GTFS-Realtime. A feed is written once for all who ask, and its timestamp rises whenever it
/// changes.
/// </summary>
internal sealed class RealtimeFeeds(Archive archive, TimeProvider time)
{
    private const string Protobuf = "application/x-protobuf";
    private const int RefreshSeconds = 15;

    private readonly Lock _lock = new();
    private Written? _last;

    public static void Map(IEndpointRouteBuilder routes)
    {
        var feeds = routes.MapGroup("/gtfs-rt").WithTags("Passengers").RequireAuthorization(Roles.Viewer);
        feeds
            .MapGet("/trip-updates", (RealtimeFeeds feeds) => feeds.AnswerAsync(written => written.TripUpdates))
            .WithSummary("The trains that differ from the timetable, as GTFS-Realtime")
            .Produces<byte[]>(200, Protobuf)
            .ProducesProblem(503);
        feeds.MapGet("/alerts", (RealtimeFeeds feeds) => feeds.AnswerAsync(written => written.Alerts))
            .WithSummary("The open disruptions, diversions and added stops, as GTFS-Realtime")
            .Produces<byte[]>(200, Protobuf).ProducesProblem(503);
    }

    private async Task<IResult> AnswerAsync(Func<Written, byte[]> choose)
    {
        if (await archive.LatestPlanAsync() is not { } plan)
            return Results.Problem("no plan has been published yet", statusCode: 503);
        var situation = await archive.SituationAsync(await archive.Store.LastAsync(Logs.Snapshots));
        long now = situation.Snapshot.ClockFromFeed
            ? situation.Snapshot.Now.Seconds
            : time.GetUtcNow().ToUnixTimeSeconds();
        var planned = await archive.SituationOfAsync(plan);
        lock (_lock)
        {
            if (_last is null || plan.Version > _last.Version || now >= _last.Stamp + RefreshSeconds)
            {
                long stamp = Math.Max(Math.Max(now, plan.Stored.Summary.Now.Seconds), (_last?.Stamp ?? 0) + 1);
                _last = Write(plan, planned, situation, stamp);
            }

            return Results.Bytes(choose(_last), Protobuf);
        }
    }

    // The alerts are of the latest situation, since a disruption is news before it has a plan.
    private static Written Write(PlanInStore plan, Situation planned, Situation latest, long now)
    {
        var news = Announcements.TrainsOf(plan, planned).ToList();
        var updates = RealtimeWriter.TripUpdates(planned.Day, news, planned.Snapshot.Now.Seconds, now);
        var open = from one in latest.Disruptions
                   where one.State.Cleared is null
                   let expected = one.State.ExpectedEnd ?? one.State.Declaration.EstimatedEnd
                   select new AlertSubject(one.State.Declaration.Id, one.Model, expected?.Seconds);
        var latestNews = latest.Day == planned.Day ? news : Announcements.TrainsOf(plan, latest);
        var alerts = new AlertWriter(latest.Day, latestNews, now).Entities(open, endIsKnown: false);
        return new(
            plan.Version, now, RealtimeWriter.Feed(updates, now).ToByteArray(),
            RealtimeWriter.Feed(alerts, now).ToByteArray());
    }

    private sealed record Written(long Version, long Stamp, byte[] TripUpdates, byte[] Alerts);
}

using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RailOps.ControlRoom.Sources;
using RailOps.ControlRoom.Views;
using RailOps.Feeds.GtfsRealtime;
using RailOps.Formats;
using RailOps.Operations;

namespace RailOps.ControlRoom.Web;

/// <summary>The routes that give the plan which is published for the works of a date.</summary>
internal static class PublishedRoutes
{
    private const string Protobuf = "application/x-protobuf", Json = "application/json";

    public static void Map(RouteGroupBuilder api)
    {
        var published = api.MapGroup("/published");
        published.MapGet("/plan", async (Scenes scenes, Audience audience, DateOnly date) =>
                PlanFileOf(await scenes.PublishedAsync(date), audience))
            .WithSummary("The plan that is published for a date, as a plan file").Produces<object>(200, Json);
        published.MapGet(
            "/report",
            async (
                Scenes scenes, PassengerEstimates estimates, Audience audience, HttpResponse response, DateOnly date) =>
                ViewRoutes.Document(
                    response, await (await scenes.PublishedAsync(date)).ReportAsync(estimates, audience)))
            .WithSummary("Its printable report").Produces<string>(200, "text/html");
        published.MapGet(
            "/trip-updates", (Scenes scenes, TrackerLink tracker, DateOnly date) =>
                FeedAsync(scenes, tracker, date, TripUpdates))
            .WithSummary("Its trains that differ from the timetable, as GTFS-Realtime").Produces<byte[]>(200, Protobuf);
        published.MapGet(
            "/alerts", (Scenes scenes, TrackerLink tracker, DateOnly date) => FeedAsync(scenes, tracker, date, Alerts))
            .WithSummary("Its works, as GTFS-Realtime").Produces<byte[]>(200, Protobuf);
    }

    private static IResult PlanFileOf(Scene scene, Audience audience)
    {
        var file = new MemoryStream();
        var plan = scene.Briefing.Explained(scene.Reasons).Plan;
        PlanFile.Write(file, audience.SeesDuties ? plan : plan with { Duties = [] }, scene.Railway);
        return Results.Bytes(file.ToArray(), Json);
    }

    private static async Task<IResult> FeedAsync(
        Scenes scenes, TrackerLink tracker, DateOnly date, Func<Scene, long, IEnumerable<FeedEntity>> entities)
    {
        var scene = await scenes.PublishedAsync(date);
        long now = (await tracker.RequirePublishingAsync()).Now.Seconds;
        return Results.Bytes(RealtimeWriter.Feed(entities(scene, now), now).ToByteArray(), Protobuf);
    }

    private static IEnumerable<FeedEntity> TripUpdates(Scene scene, long now) =>
        RealtimeWriter.TripUpdates(scene.Operating, Announcements.TrainsOf(scene.Plan), now, now);

    private static IEnumerable<FeedEntity> Alerts(Scene scene, long now)
    {
        var works = from one in scene.Situation.Disruptions
                    select new AlertSubject(
                        one.State.Declaration.Id, one.Model, one.State.Declaration.EstimatedEnd?.Seconds);
        return new AlertWriter(scene.Operating, Announcements.TrainsOf(scene.Plan), now)
            .Entities(works, endIsKnown: true);
    }
}

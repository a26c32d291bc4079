using System.Globalization;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using RailOps.Charts.Drawing;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Sources;
using RailOps.ControlRoom.Views;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Reporting.Html;
using RailOps.Storage;

namespace RailOps.ControlRoom.Web;

/// <summary>The routes that change nothing.</summary>
internal static class ViewRoutes
{
    private const string Svg = "image/svg+xml", Html = "text/html";
    private const int MostWaiting = 200;

    public static void Map(RouteGroupBuilder api)
    {
        // Views that take a core to make leave at least half of the cores to the control loop.
        var dear = api.MapGroup("")
            .InTurns(Math.Max(1, Environment.ProcessorCount / 2), MostWaiting, "the control room is too busy");
        PublishedRoutes.Map(dear);
        MapDuties(dear.MapGroup("/crews").RequireAuthorization(Roles.Controller));
        api.MapGet("/network", async (Scenes scenes) => await scenes.NetworkAsync(await scenes.RequireAsync()))
            .WithSummary("Stations with their places on the map, sections and control areas");
        api.MapGet("/plan", async (Scenes scenes, Audience audience) =>
            (await scenes.RequireAsync()).ViewFor(audience))
            .WithSummary(
                "The plan in force: indicators, actions with their reasons, patterns, and where the trains are");
        api.MapGet("/status", (Statuses statuses, Audience audience) => statuses.NowAsync(audience))
            .WithSummary("The clock, alarms, disruptions, pins, feeds, and what has been done about each action");
        api.MapGet("/live", (HttpContext context, Broadcaster broadcaster) => broadcaster.ServeAsync(context))
            .WithSummary("A WebSocket that sends {\"plan\": …} for each new plan, and {\"status\": …} twice a second");
        dear.MapGet("/changes", async (Scenes scenes, Archive archive, Audience audience, long? since) =>
                await ChangesView.OfAsync(await scenes.RequireAsync(), since, archive, audience))
            .WithSummary("What has changed since a version; by default the one before");
        api.MapGet("/search", async (Scenes scenes, Audience audience, string q, int? most) =>
            Found.In(await scenes.RequireAsync(), q, most, audience))
            .WithSummary(
                "Stations, trains and, for a controller, duties by a part of their name, the best first:"
                    + " ten, or as many as asked for");
        api.MapGet("/train-names", async (Scenes scenes) => TrainNames((await scenes.RequireAsync()).Railway))
            .WithSummary("By id, what people call each train whose name is not its id");
        api.MapGet("/late-trains", async (Scenes scenes) => (await scenes.RequireAsync()).DelayedTrains)
            .WithSummary("Every train with a late arrival still to come, the latest first");
        api.MapGet("/lost-service", async (Scenes scenes) => (await scenes.RequireAsync()).View.LostService)
            .WithSummary("The stations that lose their trains and for how long, and the buses that this calls for");
        api.MapGet("/train", async (Scenes scenes, Audience audience, string id, int? call) =>
            TrainView.Of(await scenes.RequireAsync(), id, call, audience))
            .WithSummary(
                "A train's calls, and the chain from its delay back to the cause: at a call, or where it is latest");
        api.MapGet("/station", async (Scenes scenes, string id, int? most) =>
            StationView.Of(await scenes.RequireAsync(), id, most))
            .WithSummary("The trains that stand at a station or are still to come: all, or as many as asked for");
        dear.MapGet("/diagram", async (Scenes scenes, string[] via, string? train, [AsParameters] Frame frame) =>
                Results.Text(
                    await (await scenes.RequireAsync()).Charts.DiagramAsync(via, train, frame), Svg, Encoding.UTF8))
            .WithSummary("A time-distance diagram through two or more stations, or along a train")
            .Produces<string>(200, Svg);
        dear.MapGet("/platforms", async (Scenes scenes, string station, [AsParameters] Frame frame) =>
                Results.Text(
                    await (await scenes.RequireAsync()).Charts.PlatformsAsync(station, frame), Svg, Encoding.UTF8))
            .WithSummary("A station's platform occupation").Produces<string>(200, Svg);
        dear.MapGet("/blocking-times", async (Scenes scenes, string station, [AsParameters] Frame frame) =>
                Results.Text(
                    await (await scenes.RequireAsync()).Charts.BlockingAsync(station, frame), Svg, Encoding.UTF8))
            .WithSummary("The blocking times at a station that is given in detail, and on its lines")
            .Produces<string>(200, Svg);
        dear.MapGet("/duties", async (Scenes scenes, [AsParameters] Frame frame) =>
                Results.Text(await (await scenes.RequireAsync()).Charts.DutiesAsync(frame), Svg, Encoding.UTF8))
            .WithSummary("What each unit works").Produces<string>(200, Svg);
        dear.MapGet(
            "/report", async (Scenes scenes, PassengerEstimates estimates, Audience audience, HttpResponse response) =>
                Document(response, await (await scenes.RequireAsync()).ReportAsync(estimates, audience)))
            .WithSummary("The printable report of the plan in force").Produces<string>(200, Html);
        dear.MapGet("/passengers", async (Scenes scenes, PassengerEstimates passengerEstimates) =>
                await (await scenes.RequireAsync()).PassengersAsync(passengerEstimates))
            .WithSummary("What the plan in force does to passengers, and the trains that gain the most");
        dear.MapGet("/audit", (Audit audit, Audience audience, DateTimeOffset? since, int? most, string? before) =>
            audit.ReadAsync(audience, since, most, before))
            .WithSummary("Who did what and when, newest first; before the line with an id, for the next page");
        api.MapGet("/set-aside", (Archive archive, string feed) => SetAsideView.ReadAsync(archive, feed))
            .WithSummary("The last messages of a feed that could not be used, with the reasons, newest first");
        dear.MapGet(
            "/handover",
            async (Scenes scenes, Statuses statuses, Audit audit, Audience audience, HttpResponse response,
                DateTimeOffset? since) =>
                Document(
                    response, await Handover.OfAsync(await scenes.RequireAsync(), statuses, audit, audience, since)))
            .WithSummary("A shift handover: what is open, and the log of the last eight hours or since a time")
            .Produces<string>(200, Html);
    }

    private static void MapDuties(RouteGroupBuilder crews)
    {
        crews.MapGet("/duty", async (Scenes scenes, string id) => DutyView.Of(await scenes.RequireAsync(), id))
            .WithSummary("For a controller: a duty as the plan in force has it, beside the planned one");
        crews.MapGet("/sheet", async (Scenes scenes, Demo demo, HttpResponse response, string id) =>
                Document(response, SheetOf(await scenes.RequireAsync(), id, isDemo: demo.View is not null)))
            .WithSummary("For a controller: a duty as a page to print for its person").Produces<string>(200, Html);
        crews.MapGet("/chart", CrewChartAsync)
            .WithSummary("For a controller: a row for each duty, changed ones first. X-Total-Count says how many fit")
            .Produces<string>(200, Svg);
    }

    private static async Task<IResult> CrewChartAsync(
        Scenes scenes, HttpResponse response, [AsParameters] DutyFilter filter, [AsParameters] Frame frame)
    {
        var (chart, duties) = await (await scenes.RequireAsync()).Charts.CrewsAsync(filter, frame);
        response.Headers["X-Total-Count"] = duties.ToString(CultureInfo.InvariantCulture);
        return Results.Text(chart, Svg, Encoding.UTF8);
    }

    private static Markup SheetOf(Scene scene, string typed, bool isDemo)
    {
        var duty = scene.FindDuty(typed, "id");
        string kind = isDemo ? "generated duties · " : scene.Summary.Shadow ? "shadow mode, advice only · " : "";
        string why = duty.IsChanged ? scene.Reasons.Of(duty) : "";
        return DutySheet.Page(duty, scene.Crews, scene.Day, why, $"{kind}plan {scene.Plan.Version}");
    }

    private static Dictionary<string, string> TrainNames(Railway railway) => railway.Trains
        .Where(train => train.Replaces is null)
        .Select(train => KeyValuePair.Create(train.Id, railway.NameOfTrain(train.Id)))
        .Where(named => named.Key != named.Value)
        .ToDictionary();

    // These pages carry their styles with them, so that they can be saved.
    public static IResult Document(HttpResponse response, Markup page)
    {
        response.Headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'";
        return Results.Text(page.ToString(), Html, Encoding.UTF8);
    }
}

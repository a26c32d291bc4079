using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using RailOps.ControlRoom.Live;
using RailOps.ControlRoom.Sources;
using RailOps.ControlRoom.Views;
using RailOps.ControlRoom.Web;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Planning;
using RailOps.Storage;

namespace RailOps.ControlRoom;

/// <param name="demo">Lets the page pause and speed up the trains.</param>
/// <param name="demoPlans">The contingency plans of the demo's railway.</param>
internal sealed class RoomService(IDemoClock? demo = null, Document? demoPlans = null) : IService
{
    public string Name => "ControlRoom";

    public int UsualPort => 5400;

    public void Configure(ServiceSetup setup)
    {
        var settings = setup.Settings<RoomSettings>();
        setup.Services.AddSingleton(new PassengerEstimates(settings))
            .AddSingleton(new ContingencyPlans(settings, demoPlans));
        setup.Settings<ControlSettings>();
        setup.AddArchive();
        setup.Listen<RoomListener>();
        setup.Services.AddSingleton<TrackerLink>().AddSingleton<Scenes>().AddSingleton<Statuses>()
            .AddSingleton<Broadcaster>()
            .AddDeciding().AddSingleton<Audit>()
            .AddSingleton(new Demo(demo)).AddHostedService(services => services.GetRequiredService<Broadcaster>());
        setup.Services.AddProblemDetails().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        setup.Services.ConfigureHttpJsonOptions(options =>
        {
            var json = options.SerializerOptions;
            json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
            json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            json.NumberHandling = JsonNumberHandling.Strict;
            json.RespectNullableAnnotations = true;
            json.RespectRequiredConstructorParameters = true;
            json.AllowDuplicateProperties = false;
        });
        setup.Services.AddOpenApi(api => api.AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "RailOps control room";
            document.Servers = [];
            return Task.CompletedTask;
        }));
    }

    public void Use(IApplicationBuilder pipeline) => pipeline.UseWhen(
        Guard.Concerns, room => room.UseMiddleware<Problems>().UseMiddleware<Guard>().UseWebSockets());

    public void Map(IEndpointRouteBuilder routes)
    {
        var api = routes.MapGroup("/api").ProducesProblem(400).ProducesProblem(404).ProducesProblem(409)
            .ProducesProblem(503);
        api.ProducesProblem(401).ProducesProblem(403).ProducesProblem(429);
        ViewRoutes.Map(api.MapGroup("").WithTags("See").RequireAuthorization(Roles.Viewer));
        DecisionRoutes.Map(
            api.MapGroup("").WithTags("Decide").RequireAuthorization(Roles.Controller),
            routes.ServiceProvider.GetRequiredService<RoomSettings>());
        KeeperRoutes.Map(api.MapGroup("").WithTags("Keep"));
        routes.MapOpenApi().RequireAuthorization(Roles.Viewer);
        PageFiles.Map(routes);
    }
}

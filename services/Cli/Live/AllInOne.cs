using Microsoft.Extensions.DependencyInjection;
using RailOps.ControlRoom;
using RailOps.ControlRoom.Sources;
using RailOps.DisruptionPredictor;
using RailOps.FeedGateway;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.PlanPublisher;
using RailOps.Simulation;
using RailOps.StateTracker;
using RailOps.ZonePartitioner;
using RailOps.ZoneSolver;

namespace RailOps.Cli.Live;

/// <summary>Every service in this process.</summary>
internal static class AllInOne
{
    public const int UsualPort = 5400;

    /// <summary>
    /// The settings for a tracker whose clock a simulator sets, and whose predictor is never given up on.
    /// </summary>
    public static Dictionary<string, string?> Simulated =>
        SettingsReader.None.With("Tracker:Clock", "feed").With("Tracker:PredictorSeconds", 60);

    /// <summary>
    /// The settings for a simulation that is a system of its own, whatever servers the environment names.
    /// </summary>
    public static Dictionary<string, string?> Isolated => Simulated
        .With("Host:RabbitMq", "").With("Host:Redis", "").With("Host:Data", "").With("Tracker:Railway", "")
        .With("Tracker:Policy", "").With("Tracker:Learned", "").With("Tracker:Crews", "").With("Tracker:Shadow", false)
        .With("Host:Address", "127.0.0.1").With("Host:Port", 0).With("Host:GrpcPort", 0)
        .With("Logging:LogLevel:RailOps", "Warning")
        .With("Worker:WarmUp", false).With("Control:WarmUp", false)
        .With("Access:RequestsPerSecond", 1_000_000).With("Access:ChangesPerMinute", 60_000)
        .With("Control:MostSeconds", 3600);

    /// <exception cref="SettingException">A setting is wrong, or a port or the data folder is in use.</exception>
    public static Task<ServiceHost> StartAsync(
        IReadOnlyDictionary<string, string?> settings, IDemoClock? demo = null, Document? demoPlans = null) =>
            ServiceHost.StartAsync(
            "railops",
            SettingsReader.From(settings),
            UsualPort,
            new TrackerService(),
            new PredictorService(),
            new PartitionerService(),
            new SolverService(),
            new PublisherService(),
            new RoomService(demo, demoPlans),
            new GatewayService());

    public static RailOpsClient Connect(this ServiceHost host) =>
        new(
            Reachable(host.Grpc),
            Reachable(host.Grpc),
            host.Services.GetRequiredService<Tokens>().Own,
            host.Services.GetRequiredService<Certificates>().IsOwn);

    /// <summary>An address that means every interface is reached through loopback.</summary>
    public static Uri Reachable(Uri address) =>
        address.Host is "0.0.0.0" or "[::]" ? new UriBuilder(address) { Host = "localhost" }.Uri : address;
}

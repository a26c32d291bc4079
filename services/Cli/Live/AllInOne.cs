using RailOps.DisruptionPredictor;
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

    /// <summary>For a tracker whose clock a simulator sets, and whose predictor is never given up on.</summary>
    public static Dictionary<string, string?> Simulated => new(StringComparer.OrdinalIgnoreCase)
    {
        ["Tracker:Clock"] = "feed",
        ["Tracker:PredictorSeconds"] = "60",
    };

    /// <exception cref="SettingException">A setting is wrong, or a port or the data folder is in use.</exception>
    public static Task<ServiceHost> StartAsync(IReadOnlyDictionary<string, string?> settings) => ServiceHost.StartAsync(
        "railops",
        SettingsReader.From(settings),
        UsualPort,
        new TrackerService(),
        new PredictorService(),
        new PartitionerService(),
        new SolverService(),
        new PublisherService(),
        new ReportPage());

    public static Connection Connect(this ServiceHost host) => new(Reachable(host.Grpc), Reachable(host.Grpc));

    /// <summary>An address that means every interface is reached through loopback.</summary>
    public static Uri Reachable(Uri address) =>
        address.Host is "0.0.0.0" or "[::]" ? new UriBuilder(address) { Host = "localhost" }.Uri : address;
}

using RailOps.Model;
using RailOps.Simulation;

namespace RailOps.Cluster.Faults;

/// <summary>The topology of Compose, with a standby partitioner, on servers that nothing else uses.</summary>
internal sealed class Stage : IDisposable
{
    private readonly Deployment _system;
    private readonly string _berths = Path.GetTempFileName();

    public Stage(Servers servers, Railway railway, string folder, string[] settings)
    {
        Berths.WriteMap(_berths, railway);
        Servers = servers;
        _system = new Deployment(servers, folder, ["Tracker:Clock=feed", .. settings]);
        Parts = new()
        {
            ["tracker"] = Of("StateTracker"),
            ["predictor"] = Of("DisruptionPredictor"),
            ["first partitioner"] = Of("ZonePartitioner"),
            ["second partitioner"] = Of("ZonePartitioner"),
            ["macro worker"] = Of("ZoneSolver", "Worker:Levels=macro"),
            ["meso worker"] = Of("ZoneSolver", "Worker:Levels=meso"),
            ["publisher"] = Of("PlanPublisher"),
            ["gateway"] = Of(
                "FeedGateway", "Feeds:td:Kind=describer", $"Feeds:td:Source={servers.Stomp}",
                $"Feeds:td:Berths={_berths}"),
            ["room"] = Of("ControlRoom"),
        };
        Room = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Parts["room"].Http };

        Part Of(string service, params string[] own) => new(_system, servers, service, own);
    }

    public Servers Servers { get; }

    public Dictionary<string, Part> Parts { get; }

    public HttpClient Room { get; }

    public string Name => _system.Name;

    public RailOpsClient Connect() => new(Parts["tracker"].Grpc, Parts["publisher"].Grpc) { Patience = Child.Patience };

    /// <summary>
    /// Plans come without workers or a predictor, so they alone would not show that these have reconnected.
    /// </summary>
    /// <exception cref="TimeoutException">One has died, or does not get ready.</exception>
    public Task ReadyAsync() => Task.WhenAll(Parts.Values.Select(part => Deployment.ReadyAsync(part.Child)));

    public async Task<Part> LeaderAsync()
    {
        for (; ; await Task.Delay(100))
        {
            foreach (var part in Parts.Values.Where(part => part.Service == "ZonePartitioner"))
            {
                if (await Metrics.SumAsync(Room, part.Http, "railops_leader") == 1)
                    return part;
            }
        }
    }

    public void Dispose()
    {
        _system.Dispose();
        Room.Dispose();
        File.Delete(_berths);
        Parts.Values.ToList().ForEach(part => part.Dispose());
    }
}

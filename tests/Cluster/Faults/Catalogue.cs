using RailOps.Simulation;

namespace RailOps.Cluster.Faults;

/// <summary>
/// Does something bad, runs what is to go on meanwhile, and ends at the moment when the part is back.
/// </summary>
internal delegate Task Fault(Func<Task> meanwhile);

/// <summary>
/// Every kind of fault. A service is back when its process is started, and a server when it takes connections.
/// </summary>
internal sealed class Catalogue(Stage stage, Pace pace, TimeSpan lease, Random random)
{
    private const int BurstFactor = 10;

    private readonly Mischief _mischief = new(stage.Servers.RabbitMq, stage.Name, random);

    /// <summary>How many messages were duplicated, held back or made up.</summary>
    public int Meddled { get; private set; }

    public (string Name, Fault Do)[] All =>
    [
        .. stage.Parts.Where(part => part.Value.Service != "ZonePartitioner")
            .Select(part => ($"kill the {part.Key}", (Fault)(meanwhile => KillAsync(part.Value, meanwhile)))),
        ("kill the leader", async meanwhile => await KillAsync(await stage.LeaderAsync(), meanwhile)),
        ("kill RabbitMQ", stage.Servers.RestartRabbitAsync),
        ("kill Redis", stage.Servers.RestartRedisAsync),
        ("pause the leader", PauseAsync),
        ("cut the bus", meanwhile => CutAsync(part => part.ToBus, meanwhile)),
        ("cut the store", meanwhile => CutAsync(part => part.ToStore, meanwhile)),
        ("duplicate", async meanwhile => Meddled += await _mischief.DuplicateAsync(meanwhile)),
        ("delay", async meanwhile => Meddled += await _mischief.HoldAsync(meanwhile, shuffle: false)),
        ("reorder", async meanwhile => Meddled += await _mischief.HoldAsync(meanwhile, shuffle: true)),
        ("poison", PoisonAsync),
        ("burst", BurstAsync),
    ];

    private static async Task KillAsync(Part part, Func<Task> meanwhile)
    {
        part.Child.Kill();
        await meanwhile();
        part.Start();
    }

    private async Task PauseAsync(Func<Task> meanwhile)
    {
        var leader = (await stage.LeaderAsync()).Child;
        leader.Signal("STOP");
        await Task.WhenAll(meanwhile(), Task.Delay(1.5 * lease));
        leader.Signal("CONT");
    }

    private async Task CutAsync(Func<Part, Relay> cable, Func<Task> meanwhile)
    {
        var cut = stage.Parts.Values.OrderBy(_ => random.Next()).Take(1 + random.Next(stage.Parts.Count))
            .Select(cable).ToList();
        cut.ForEach(relay => relay.Cut());
        await meanwhile();
        cut.ForEach(relay => relay.Restore());
    }

    private async Task PoisonAsync(Func<Task> meanwhile)
    {
        Meddled += await _mischief.PoisonAsync();
        await meanwhile();
    }

    // The trains run ten times as fast, and ten viewers ask for the plan twice a second.
    private async Task BurstAsync(Func<Task> meanwhile)
    {
        pace.Speed *= BurstFactor;
        for (var outage = Task.WhenAll(meanwhile(), Task.Delay(lease)); !outage.IsCompleted; await Task.Delay(500))
            await Task.WhenAll(Enumerable.Range(0, BurstFactor).Select(_ => stage.Room.GetByteArrayAsync("api/plan")));
        pace.Speed /= BurstFactor;
    }
}

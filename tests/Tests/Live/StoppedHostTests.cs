using RailOps.Hosting;

namespace RailOps.Tests.Live;

// Alone, since the telemetry of a running host listens to the whole process.
[CollectionDefinition(nameof(StoppedHostTests), DisableParallelization = true)]
[Collection(nameof(StoppedHostTests))]
public class StoppedHostTests
{
    [Fact]
    public async Task What_a_host_has_stored_in_memory_is_freed_when_it_stops()
    {
        var store = await Task.Run(StoreOfAStoppedHost);

        for (int looks = 0; store.IsAlive && looks < 50; looks++)
        {
            await Task.Delay(200, Rig.Stop);
            GC.Collect();
        }

        Assert.False(store.IsAlive);
    }

    private static async Task<WeakReference> StoreOfAStoppedHost()
    {
        await using var rig = await Rig.Start();
        await rig.Step("7:55");
        return new(rig.Part<IStateStore>());
    }
}

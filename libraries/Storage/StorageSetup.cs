using Microsoft.Extensions.DependencyInjection.Extensions;
using RailOps.Hosting;

namespace RailOps.Storage;

public static class StorageSetup
{
    /// <summary>Services in one process share it, and so read each record only once.</summary>
    public static void AddArchive(this ServiceSetup setup) => setup.Services.TryAddSingleton<Archive>();
}

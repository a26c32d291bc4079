using Microsoft.Extensions.DependencyInjection.Extensions;
using RailOps.Hosting;

namespace RailOps.Operations;

internal static class OperationsSetup
{
    /// <summary>Services in one process share these, and so read each record and set each step up only once.</summary>
    public static void AddArchive(this ServiceSetup setup)
    {
        setup.Services.TryAddSingleton<Archive>();
        setup.Services.TryAddSingleton<DaySession>();
        setup.Services.TryAddSingleton<StepFolders>();
    }
}

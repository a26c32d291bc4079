using Microsoft.Extensions.DependencyInjection.Extensions;
using RailOps.Hosting;
using RailOps.Storage;

namespace RailOps.Planning;

public static class PlanningSetup
{
    /// <summary>Services in one process share these, and so set each step up only once.</summary>
    public static void AddPlanning(this ServiceSetup setup)
    {
        setup.AddArchive();
        setup.Services.TryAddSingleton<DaySession>();
        setup.Services.TryAddSingleton<StepFolders>();
    }
}

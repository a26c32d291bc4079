using System.ComponentModel.DataAnnotations;
using RailOps.Contracts;

namespace RailOps.ZoneSolver;

internal enum WorkerLevels
{
    Both,
    Macro,
    Meso,
}

internal sealed class WorkerSettings
{
    /// <summary>Jobs at once. Each holds its own copy of the day.</summary>
    [Range(1, 256)]
    public int Threads { get; set; } = Math.Min(Environment.ProcessorCount, 8);

    public WorkerLevels Levels { get; set; } = WorkerLevels.Both;

    /// <summary>The zones that it takes jobs for; all, if not given.</summary>
    [RegularExpression(@"\s*\d{1,4}(\s*,\s*\d{1,4})*\s*", ErrorMessage = "must be zone numbers such as 1,3")]
    public string? Zones { get; set; }

    /// <summary>Whether it loads the day and rehearses before its first job.</summary>
    public bool WarmUp { get; set; } = true;

    public bool Takes(int zone) =>
        zone == ZoneJob.WholeRailway || Zones?.Split(',').Select(int.Parse).Contains(zone) != false;
}

namespace RailOps.ZonePartitioner;

internal enum StepOutcome
{
    Published,

    /// <summary>The step is worth trying again, on its snapshot or on a later one.</summary>
    Overtaken,

    /// <summary>The snapshot has no plan, and the last plan stays in force.</summary>
    Failed,
}

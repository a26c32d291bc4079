namespace RailOps.Cli;

internal static class Startup
{
    /// <summary>
    /// Nearly all that is allocated before the first plan stays in use, so a collection then frees nothing and delays
    /// the plan by a sixth. Collecting starts by itself once this much has been allocated.
    /// </summary>
    public static void PostponeGarbageCollection()
    {
        try
        {
            GC.TryStartNoGCRegion(totalSize: 200_000_000, lohSize: 130_000_000);
        }
        catch (ArgumentOutOfRangeException)
        {
            // The heap has a lower limit than that, so it is collected as usual.
        }
    }
}

using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Compares the steps of two versions of a duty.</summary>
internal static class DutyVersions
{
    public static bool AreSame(TimedStep[] steps, TimedDuty version) =>
        version.Misfit is null && version.Steps.Length == steps.Length && StartsWith(steps, version.Steps)
        && KeepsTaxiTimes(steps, version.Steps);

    public static bool StartsWith(TimedStep[] steps, TimedStep[] first)
    {
        if (ReferenceEquals(steps, first))
            return true;
        for (int index = 0; index < first.Length; index++)
        {
            if (index == steps.Length || !steps[index].IsSameAs(first[index]))
                return false;
        }

        return true;
    }

    // A taxi waits for a late train by itself. For it to leave at any other time, the person must be told.
    private static bool KeepsTaxiTimes(TimedStep[] steps, TimedStep[] told)
    {
        for (int index = 0; index < steps.Length; index++)
        {
            int ready = index == 0 ? 0 : steps[index - 1].Arrives;
            if (steps[index].IsTaxi && steps[index].Leaves != Math.Max(ready, told[index].Leaves))
                return false;
        }

        return true;
    }
}

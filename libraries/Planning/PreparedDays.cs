using System.Runtime.CompilerServices;
using RailOps.Operations;
using RailOps.Rescheduling.Problem;

namespace RailOps.Planning;

/// <summary>Prepares each operating day for the solver once, and keeps that for as long as the day is in use.</summary>
public static class PreparedDays
{
    private static readonly ConditionalWeakTable<OperatingDay, Lazy<PreparedRailway>> Known = [];

    extension(OperatingDay day)
    {
        public PreparedRailway Prepared => Known.GetValue(day, key => new(() => new(key.Railway))).Value;
    }
}

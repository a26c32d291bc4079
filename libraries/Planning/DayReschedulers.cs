using System.Runtime.CompilerServices;
using RailOps.Operations;
using RailOps.Rescheduling;

namespace RailOps.Planning;

/// <summary>Prepares each operating day for the solver once, and keeps that for as long as the day is in use.</summary>
public static class DayReschedulers
{
    private static readonly ConditionalWeakTable<OperatingDay, Lazy<Rescheduler>> Prepared = [];

    extension(OperatingDay day)
    {
        public Rescheduler Rescheduler => Prepared.GetValue(day, key => new(() => new Rescheduler(key.Railway))).Value;
    }
}

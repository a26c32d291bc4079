using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Operations;

/// <summary>Why a plan's events are late, as it is stored.</summary>
internal static class WaitRecords
{
    /// <summary>What a train waited for longer ago than this explains no delay that is left.</summary>
    private const int Memory = 4 * 3600;

    public static Dictionary<int, Wait> Read(this Waits? waits) => (waits?.Events ?? []).Index()
        .ToDictionary(entry => entry.Item, entry => new Wait((Constraint)waits!.Causes[entry.Index], waits.Afters[entry.Index]));

    /// <summary>The solver's bindings for what is to come, and the last plan's for what has happened since.</summary>
    /// <param name="bindings">Null if the last plan is kept as it is.</param>
    public static Waits Of(Situation situation, IReadOnlyList<Binding>? bindings, PlanInStore? last)
    {
        var waits = Wait.Of(bindings ?? [], situation.Day.Railway);
        foreach (var (id, wait) in last?.Day.Key.Equals(situation.Day.Key) == true ? last.Stored.Waits.Read() : [])
        {
            var seen = situation.Past[Events.RowOf(id)];
            int time = Events.KindOf(id) == EventKind.Arrival ? seen.Arrival : seen.Departure;
            if (time == TimetableRow.NoTime ? bindings is null : time > situation.Scenario.Now.Seconds - Memory)
                waits[id] = wait;
        }

        return new Waits
        {
            Events = { waits.Keys },
            Causes = { waits.Values.Select(wait => (WaitCause)wait.Constraint) },
            Afters = { waits.Values.Select(wait => wait.After) },
        };
    }
}

using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Operations;

/// <summary>
/// Why a plan's events are late, as it is stored. The solver knows only what an event still waits for, so each plan
/// takes over from the last one what has been waited for until now.
/// </summary>
public static class WaitRecords
{
    private const int Lasting = -1;

    public static WaitLog Read(this Waits? stored, OperatingDay day) => stored is null
        ? WaitLog.None
        : new([.. stored.Events.Select((_, entry) => WaitAt(stored, entry))])
        {
            Ended = [.. stored.Ended.Select(state => ToModel(state, day))],
        };

    /// <param name="bindings">Null if the last plan is kept as it is.</param>
    public static Waits Of(Situation situation, IReadOnlyList<Binding>? bindings, PlanInStore? last)
    {
        var ahead = Wait.Of(bindings ?? [], situation.Day.Railway).All;
        var history = last is null ? null : new WaitHistory(situation, last);
        List<Wait> waits = [.. history?.Before(ahead) ?? [], .. bindings is null ? history?.Lasting() ?? [] : ahead];
        return new Waits
        {
            Events = { waits.Select(wait => wait.Event) },
            Causes = { waits.Select(wait => (WaitCause)wait.Constraint) },
            Afters = { waits.Select(wait => wait.After) },
            Untils = { waits.Select(wait => wait.Until ?? Lasting) },
            Places = { waits.Select(wait => wait.Place) },
            Ended = { history?.Ended() ?? [] },
        };
    }

    // The first release stored neither places nor ends.
    private static Wait WaitAt(Waits stored, int entry) =>
        new(stored.Events[entry], (Constraint)stored.Causes[entry], stored.Afters[entry])
        {
            Place = stored.Places.Count > 0 ? stored.Places[entry] : stored.Events[entry],
            Until = stored.Untils.Count > 0 && stored.Untils[entry] != Lasting ? stored.Untils[entry] : null,
        };

    private static Disruption ToModel(DisruptionState state, OperatingDay day)
    {
        int start = day.Seconds(state.Declaration.Start);
        return state.Declaration.ToModel(day, new(start), new(Math.Max(start, day.Seconds(state.Cleared))))!;
    }
}

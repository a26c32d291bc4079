using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>The plan in force by timetable row, or the timetable if there is none yet.</summary>
internal sealed class Expectation
{
    private readonly Dictionary<int, UnitLink> _linkAt = [];

    public Expectation(OperatingDay day, PlanInStore? plan)
    {
        (Version, JournalEntry) = (plan?.Version ?? 0, plan?.Stored.JournalEntry ?? 0);
        Plan = Day.Of(day.Railway, new Scenario(default), plan?.On(day) ?? new Plan());
        foreach (var link in Plan.Links)
            _linkAt[link.ArrivalRow] = _linkAt[link.DepartureRow] = link;
    }

    public long Version { get; }

    /// <summary>The last entry that the plan knew of.</summary>
    public long JournalEntry { get; }

    public Day Plan { get; }

    /// <summary>The turn or turnaround that a row is either end of.</summary>
    public UnitLink? LinkAt(int row) => _linkAt.GetValueOrDefault(row);
}

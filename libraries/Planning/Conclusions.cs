using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Rescheduling.Control;

namespace RailOps.Planning;

/// <summary>Takes what the solver proposes to the checker and to the store.</summary>
public static class Conclusions
{
    /// <summary>The scenario that a conclusion is judged by: it allows the gaps, and lacks the broken pins.</summary>
    public static Scenario For(this Scenario scenario, Conclusion conclusion) => scenario with
    {
        CrewGaps = conclusion.CrewGaps,
        CrewPins = [.. scenario.CrewPins.Except(conclusion.BrokenCrewPins)],
    };

    /// <summary>The conclusion's plan with all that it says of crews. Its summary has nothing else yet.</summary>
    public static StoredPlan Store(this Situation situation, Conclusion conclusion)
    {
        var day = situation.Day;
        var plan = day.Store(conclusion.Plan);
        plan.Uncrewed.AddRange(conclusion.Uncrewed.Select(day.RecordOfUncrewed));
        plan.Summary = new PlanSummary
        {
            Crews = day.Roster is null ? null : new() { Gaps = { conclusion.CrewGaps.Select(day.Record) } },
            BrokenDutyPins =
            {
                from entry in situation.DutyPins
                where conclusion.BrokenCrewPins.Contains(entry.Pin)
                let cause = $"No lawful duty was found in which {Words.Describe(entry.Pin, day.Railway)}."
                select new BrokenPin { Id = entry.Id, Cause = cause },
            },
        };
        return plan;
    }

    /// <summary>The record of a leg that is left out for want of a crew.</summary>
    public static EventTime RecordOfUncrewed(this OperatingDay day, CallIndex leg) => new()
    {
        Train = day.Runs[day.Rows[leg].Train],
        Call = day.CallOf(leg),
        Departure = true,
        Cause = WaitCause.Crew,
    };
}

using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Judges and prices a plan. It shares no logic with the solver, so it is a second opinion on it.</summary>
public static class Checker
{
    /// <exception cref="ModelException">
    /// The scenario does not fit the railway. A plan never throws: its faults are violations.
    /// </exception>
    public static Verdict Check(Railway railway, Scenario scenario, Plan plan) =>
        Check(Day.Of(railway, scenario, plan));

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Verdict Check(Day day)
    {
        var findings = new ViolationList(day);
        TimeRules.Check(day, findings);
        LegRules.Check(day, findings);
        HeadwayRules.Check(day, findings);
        MeetingRules.Check(day, findings);
        UnitRules.Check(day, findings);
        PlatformRules.Check(day, findings);
        BlockingRules.Check(day, findings);
        YardRules.Check(day, findings);
        StandstillRules.Check(day, findings);
        CommitmentRules.Check(day, findings);
        return Pricing.Price(day) with { Violations = findings.Violations };
    }
}

using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Judges and prices a plan. It shares no logic with the solver, so it is a second opinion on it.</summary>
public static class Checker
{
    private const int CallsWorthTwoCores = 20_000;

    /// <exception cref="ModelException">
    /// The scenario does not fit the railway. A plan never throws: its faults are violations.
    /// </exception>
    public static Verdict Check(Railway railway, Scenario scenario, Plan plan) =>
        Check(Day.Of(railway, scenario, plan));

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Verdict Check(Day day)
    {
        var onLines = new ViolationList(day);
        var inStations = new ViolationList(day);
        var ofCrews = new ViolationList(day);
        Verdict? priced = null;
        CrewVerdict? crews = null;
        var cores = new ParallelOptions { MaxDegreeOfParallelism = day.Rows.Length < CallsWorthTwoCores ? 1 : 2 };
        Parallel.Invoke(
            cores,
            () => CheckLines(day, onLines),
            () =>
            {
                CheckStations(day, inStations);
                priced = Pricing.Price(day);
            },
            () => crews = CrewCheck.Check(day, ofCrews));
        return priced! with
        {
            Violations = [.. day.Misfits, .. onLines.Violations, .. inStations.Violations, .. ofCrews.Violations],
            Crews = crews,
        };
    }

    private static void CheckLines(Day day, ViolationList findings)
    {
        TimeRules.Check(day, findings);
        LegRules.Check(day, findings);
        HeadwayRules.Check(day, findings);
        MeetingRules.Check(day, findings);
        PathRules.Check(day, findings);
    }

    private static void CheckStations(Day day, ViolationList findings)
    {
        UnitRules.Check(day, findings);
        PlatformRules.Check(day, findings);
        FormationRules.Check(day, findings);
        BlockingRules.Check(day, findings);
        YardRules.Check(day, findings);
        StandstillRules.Check(day, findings);
        CommitmentRules.Check(day, findings);
    }
}

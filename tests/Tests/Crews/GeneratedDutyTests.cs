using RailOps.Synthetic;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Crews;

public sealed class GeneratedDutyTests
{
    [Fact]
    public void Every_leg_has_a_driver_and_no_duty_needs_more_than_the_default_rules_allow()
    {
        var roster = GeneratedDuties.For(WholeSample, withConductors: true);
        var timetable = WholeSample.Timetable;
        var legs = timetable.AllCalls.Where(leg => timetable.Rows[leg] is { IsLast: false, IsOptional: false })
            .ToList();
        int conducted = legs.Count(leg => roster.Staffing[GeneratedDuties.Conductor].PlannedDutyOn(leg) is not null);

        Assert.All(legs, leg => Assert.NotNull(roster.Staffing[Duty.Driver].PlannedDutyOn(leg)));
        Assert.InRange(conducted, 1, legs.Count - 1);
        Assert.All(roster.Allowances, allowance => Assert.Equal(roster.Rules.LongestDuty, allowance.LongestDuty));
        Assert.All(roster.Allowances, allowance => Assert.Equal(roster.Rules.LongestStretch, allowance.LongestStretch));
        Assert.Contains(roster.Duties, duty => duty.Parts is []);
        CrewLine.AssertValid(new Scenario(new ServiceTime(0)) { Crews = roster }, new Plan());
    }

    [Fact]
    public void The_seed_decides_the_duties()
    {
        var (railway, _) = RandomCase.Generate(1, CaseSize.Medium);

        Assert.Equal(PartsFor(seed: 1), PartsFor(seed: 1));
        Assert.NotEqual(PartsFor(seed: 1), PartsFor(seed: 2));

        DutyPart[] PartsFor(int seed) => [.. GeneratedDuties.For(railway, seed).Duties.SelectMany(duty => duty.Parts)];
    }
}

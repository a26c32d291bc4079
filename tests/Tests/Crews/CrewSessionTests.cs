using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using static RailOps.Tests.Crews.CrewLine;

namespace RailOps.Tests.Crews;

/// <summary>What a step of a running railway makes of duties that it is given.</summary>
public sealed class CrewSessionTests
{
    private static readonly StabilityRules Usual = new() { TurnGain = 600, WithdrawalGain = 3600 };

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    // The stand-by has been told to take the second round at 9:15, though nothing calls for that any more.
    [Theory]
    [InlineData("7:30", 0, 1200)]
    [InlineData("8:20", 2, 0)]
    public void A_needless_change_is_taken_back_only_while_it_is_provisional(string now, int changed, double advice)
    {
        var scenario = Crewed() with { Now = ServiceTime.Parse(now), DutiesInForce = Shared.Duties };
        var session = SessionFor(scenario, Shared);
        Assert.True(session.Repair(new RepairOptions(DisruptionChange.Unchanged), Stop));

        var conclusion = session.Propose(isAnswer: true, Stop);

        Assert.Equal((changed, advice), (conclusion.Plan.Duties.Count, conclusion.PriceOfCrewAdvice));
        AssertValid(scenario, conclusion.Plan);
    }

    // The plan in force cancels the loop for no reason, and a suggestion may have it run.
    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public void The_duties_of_a_suggestion_count_only_if_its_trains_are_taken(bool isCheaper, int changed)
    {
        var cancelled = Plain.Trains.Where(train => train.Stock == "DMU").Select(train =>
            new PlannedTrain(train.Id, [.. train.Calls.Select(call => new PlannedCall(call.Station, null, null))]));
        var scenario = Crewed();
        var session = SessionFor(scenario, isCheaper ? new Plan { Trains = [.. cancelled] } : new Plan());
        var options = new RepairOptions(DisruptionChange.Unchanged)
        {
            Suggestion = new(SessionFor(scenario, new Plan()).Instance.StartingPlan, Shared.Duties),
        };
        Assert.True(session.Repair(options, Stop));

        var plan = session.Propose(isAnswer: false, Stop).Plan;

        Assert.Empty(plan.Trains);
        Assert.Equal(changed, plan.Duties.Count);
    }

    [Fact]
    public void Notice_does_not_keep_a_train_waiting_for_hours_where_it_could_be_cancelled()
    {
        var scenario = Crewed(new CrewRules { MostOvertime = 4 * 3600 }) with
        {
            Now = ServiceTime.At(10, 58),
            CrewAbsences = [new("diesel", ServiceTime.At(13, 30))],
        };
        var session = SessionFor(scenario, new Plan(), Usual with { TurnNotice = 300 });
        Assert.True(session.Repair(new RepairOptions(DisruptionChange.Unchanged), Stop));

        var plan = session.Propose(isAnswer: true, Stop).Plan;

        Assert.Null(plan.Trains.Single(train => train.Id == "loop1").Calls[0].Departure);
        AssertValid(scenario, plan);
    }

    private static PlanningSession SessionFor(Scenario scenario, Plan inForce, StabilityRules? rules = null) =>
        new(new Rescheduler(Plain).Prepared, new Request(scenario) { Start = inForce, Stability = rules ?? Usual });
}

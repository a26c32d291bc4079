using RailOps.Rescheduling;
using RailOps.Rescheduling.Pinning;
using RailOps.Rescheduling.Problem;
using static RailOps.Tests.Solving.Loops;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>Cuts at a station where the train calls twice.</summary>
public sealed class RevisitTests
{
    private static readonly Turn Takeover = new("B", "one", "two");

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.WholeMilp)]
    public void A_train_that_cannot_reach_where_it_reverses_turns_into_its_own_way_back(Method method)
    {
        var outcome = Refereed(Reversing, Ask(BranchClosed, 2_000) with { Method = method });

        Assert.Equal([new Turn("B", "out", "out")], outcome.Plan!.Turns);
        Assert.Equal(2 * 3600, outcome.Verdict!.Cost);
    }

    [Theory]
    [InlineData(Method.Auto)]
    [InlineData(Method.WholeMilp)]
    public void A_train_on_a_loop_turns_at_its_second_visit(Method method)
    {
        var outcome = Refereed(Circling, Ask(StemClosed, 2_000) with { Method = method });

        Assert.Equal([Takeover], outcome.Plan!.Turns);
        Assert.Equal((3 * 3600) + 7200, outcome.Verdict!.Cost);
    }

    [Fact]
    public void A_late_train_takes_the_turn_time_to_reverse()
    {
        var late = new Scenario(ServiceTime.At(7, 55)) { Delays = [new(DelayKind.LateDeparture, "out", "A", 600)] };

        var reversal = Refereed(Reversing, Ask(late)).Plan!.Trains.Single().Calls[2];

        Assert.Equal(late.Policy.TurnTime, reversal.Departure!.Value.Seconds - reversal.Arrival!.Value.Seconds);
    }

    [Fact]
    public void A_pin_finds_the_visit_at_which_the_turn_can_be_made()
    {
        var calm = Ask(StemClosed with { Disruptions = [] });

        Assert.Contains(Takeover, Refereed(Circling, calm.Fixing(Takeover)).Plan!.Turns);
        Assert.DoesNotContain(Takeover, Refereed(Circling, Ask(StemClosed).Forbidding(Takeover)).Plan!.Turns);
    }

    [Theory]
    [InlineData("8:15", null)]
    [InlineData("8:45", "one has already left B")]
    public void A_pin_on_a_turn_or_a_shunt_is_objected_to_only_once_the_last_visit_is_over(string now, string? cause)
    {
        var objections = new Objections(
            new Instance(new PreparedRailway(Circling), new Request(new Scenario(ServiceTime.Parse(now)))));

        Assert.Equal(cause, objections.To(new Pin(Takeover, Forbidden: false)));
        Assert.Equal(cause, objections.To(new Pin(new Shunt("B", "one", ShuntDirection.Stable), Forbidden: false)));
    }

    [Fact]
    public void A_second_end_at_one_station_cannot_be_stated_if_it_needs_an_entry()
    {
        var instance = new Instance(new PreparedRailway(Circling), new Request(StemClosed));
        var draft = new Draft(instance.Prepared);
        draft[new CallIndex(4)] =
            draft[new CallIndex(4)] with { Departure = TimetableRow.NoTime, Link = Link.Turn(new CallIndex(7)) };
        Assert.True(Revisits.CanState(instance, [new CallIndex(1), new CallIndex(4)], row => draft[row]));

        draft[new CallIndex(1)] = draft[new CallIndex(1)] with { Departure = TimetableRow.NoTime, Link = Link.Stable };
        Assert.False(Revisits.CanState(instance, [new CallIndex(1), new CallIndex(4)], row => draft[row]));
    }

    // The referee knows no pins, so it judges the plan without them.
    private static Outcome Refereed(Railway railway, Request request)
    {
        var outcome = new Rescheduler(railway).Solved(railway, request);
        var ruling = Referee.Judge([(railway, request.Scenario with { Pins = [] }, outcome.Plan!)])[0];
        Assert.Equal((true, outcome.Verdict!.Cost), (ruling.Valid, ruling.Cost));
        return outcome;
    }
}

using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

/// <summary>The unit of up1 fails at Brook, and can be moved again at 8:15.</summary>
public class WithdrawnUnitTests
{
    private static Draft PutAway =>
        Edit().With(new Cancellation("up1", "B", "C"), new Shunt("B", "up1", ShuntDirection.ToYard));

    [Fact]
    public void It_may_go_to_a_yard() =>
        Accepts(Failure(leavesService: true), PutAway.With(new Cancellation("down2", "C", "A")));

    [Fact]
    public void It_does_not_go_on_with_its_train() =>
        AssertOnlyAFitUnitMay(Edit().Leave("up1", "B", 180), "standstill");

    [Fact]
    public void It_does_not_turn_into_another() => AssertOnlyAFitUnitMay(
        Edit().With(
            new Cancellation("up1", "B", "C"), new Cancellation("down2", "C", "B"), new Turn("B", "up1", "down2"))
            .Platform("down2", "B", "1").Platform("up2", "B", "2"),
        "standstill");

    [Fact]
    public void It_does_not_come_out_of_the_yard_again() => AssertOnlyAFitUnitMay(
        PutAway.With(new Cancellation("down2", "C", "B"), new Shunt("B", "down2", ShuntDirection.FromYard)), "yard");

    private static void AssertOnlyAFitUnitMay(Plan plan, string rule)
    {
        Accepts(Failure(leavesService: false), plan);
        Assert.Equal([rule], Broken(Failure(leavesService: true), plan));
    }

    private static Scenario Failure(bool leavesService) => new(At("8:11"))
    {
        Disruptions = [new TrainFailure("up1", "B", At("8:11"), At("8:15")) { LeavesService = leavesService }],
    };
}

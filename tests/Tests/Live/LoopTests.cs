using static RailOps.Tests.Solving.Loops;

namespace RailOps.Tests.Live;

/// <summary>
/// The tracker commits a turn by train and station, and every later step has to find the visit that it means.
/// </summary>
public sealed class LoopTests
{
    [Fact]
    public async Task A_train_that_cannot_reach_where_it_reverses_turns_into_its_own_way_back()
    {
        var run = await Run.Of(Reversing, BranchClosed, "8:50");

        Assert.Equal([new Turn("B", "out", "out")], run.Plan.Turns);
        Assert.Equal(2 * 3600, run.Verdict.Cost);
    }

    [Fact]
    public async Task A_train_on_a_loop_turns_at_its_second_visit()
    {
        var run = await Run.Of(Circling, StemClosed, "9:30");

        Assert.Equal([new Turn("B", "one", "two")], run.Plan.Turns);
        Assert.Equal((3 * 3600) + 7200, run.Verdict.Cost);
        Assert.Equal(run.Verdict.Cost, run.Summaries.Last().Cost);
    }
}

using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Live;

/// <summary>Blockades that end at another time than was expected.</summary>
public sealed class UnknownEndTests
{
    [Fact]
    public async Task The_loop_runs_a_valid_day_through_a_blockade_whose_end_is_only_forecast()
    {
        var scenario = new Scenario(At("7:59")) { Disruptions = [new Blockade("ash", "mar", At("8:00"), At("8:30"))] };
        await using var rig = await Rig.Bare("Control:StepSeconds=300");
        var simulator =
            new Simulation.Simulator(Solver.Sample, scenario, rig.Connection) { Date = Rig.Date, Cause = "unheard of" };
        List<Contracts.DisruptionState> states = [];
        simulator.Updated += update => states.AddRange(update.Plan.Summary.Disruptions);

        var day = await simulator.RunAsync(At("8:40"), CancellationToken.None, Rig.Stop);

        Accepts(scenario, day!, Solver.Sample);
        Assert.Null(states[0].Declaration.EstimatedEnd);
        Assert.Equal(
            (3600, 0), ((states[0].ExpectedEnd - states[0].Declaration.Start).Seconds, simulator.Log.FailedSteps));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(0, true)]
    public async Task A_cancelled_train_runs_after_all_if_the_line_reopens_during_its_reprieve(
        int minutes, bool cancelled)
    {
        var leg = Solver.Sample.Timetable.FindRow("109", "ash");
        var reopens = new ServiceTime(Solver.Sample.Timetable.Rows[leg].Departure + 150);
        var scenario = new Scenario(At("7:59"))
        {
            Disruptions = [new Blockade("ash", "mar", At("8:00"), reopens) { EstimatedEnd = At("10:00") }],
        };

        var run = await Run.Of(Solver.Sample, scenario, $"{reopens + 120}", $"Control:ReprieveMinutes={minutes}");

        Assert.Contains(run.Summaries.SelectMany(plan => plan.Actions), action =>
            action is { Kind: Contracts.PlanAction.Types.Kind.Cancellation, Train.Id: "109", Provisional: true });
        Assert.Equal(cancelled, run.Day.IsCancelled(leg));
    }
}

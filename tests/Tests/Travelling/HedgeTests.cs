using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Tests.Live;
using RailOps.Tests.Solving;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Travelling;

public class HedgeTests
{
    [Theory]
    [InlineData(0.999, true)]
    [InlineData(0.5, false)]
    public void A_train_is_kept_running_only_if_an_early_end_is_likely_enough(double early, bool keptRunning)
    {
        var pins = Choose(new Future(early, [Until("8:13")]), new Future(1 - early, [Until("14:00")]));

        Assert.Contains(new Pin(new Cancellation("up1", "B", "C"), Forbidden: keptRunning), pins);
    }

    [Fact]
    public void Nothing_is_pinned_where_every_end_calls_for_the_same() =>
        Assert.Empty(Choose(new Future(0.5, [Until("13:00")]), new Future(0.5, [Until("14:00")])));

    [Fact]
    public async Task The_loop_runs_a_valid_day_through_a_blockade_whose_end_is_only_forecast()
    {
        var scenario = new Scenario(At("7:59")) { Disruptions = [new Blockade("ash", "mar", At("8:00"), At("8:30"))] };
        await using var rig = await Rig.Bare("Control:Hedge=true", "Control:StepSeconds=300", "Control:HedgeWork=6");
        var simulator = new Simulation.Simulator(Solver.Sample, scenario, rig.Connection) { Date = Rig.Date, Cause = "unheard of" };
        List<Contracts.DisruptionState> states = [];
        simulator.Updated += update => states.AddRange(update.Plan.Summary.Disruptions);

        var day = await simulator.RunAsync(At("8:40"), CancellationToken.None, Rig.Stop);

        Accepts(scenario, day!, Solver.Sample);
        Assert.Null(states[0].Declaration.EstimatedEnd);
        Assert.Equal((3600, 0), ((states[0].ExpectedEnd - states[0].Declaration.Start).Seconds, simulator.Log.FailedSteps));
    }

    [Theory]
    [InlineData(10, false)]
    [InlineData(0, true)]
    public async Task A_cancelled_train_runs_after_all_if_the_line_reopens_during_its_reprieve(int minutes, bool cancelled)
    {
        int leg = Solver.Sample.Timetable.FindRow("109", "ash");
        var reopens = new ServiceTime(Solver.Sample.Timetable.Rows[leg].Departure + 150);
        var scenario = new Scenario(At("7:59"))
        {
            Disruptions = [new Blockade("ash", "mar", At("8:00"), reopens) { EstimatedEnd = At("10:00") }],
        };

        var run = await Live.Run.Of(Solver.Sample, scenario, $"{reopens + 120}", $"Control:ReprieveMinutes={minutes}");

        Assert.Contains(run.Summaries.SelectMany(plan => plan.Actions), action =>
            action is { Kind: Contracts.PlanAction.Types.Kind.Cancellation, Train.Id: "109", Provisional: true });
        Assert.Equal(cancelled, run.Day.IsCancelled(leg));
    }

    private static Blockade Until(string end) => new("B", "C", At("8:05"), At(end));

    private static List<Pin> Choose(params Future[] futures)
    {
        var request = new Request(new Scenario(At("8:05"))) { Continuity = new Continuity() };
        return new Hedge(new Rescheduler(Line), request, [true, true, true, true], work: 30, Rig.Stop).Choose(futures, At("8:15").Seconds);
    }
}

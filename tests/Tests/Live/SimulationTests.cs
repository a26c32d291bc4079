using System.Collections.Concurrent;
using System.Diagnostics;
using RailOps.Contracts;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Synthetic;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Live;

public class SimulationTests
{
    /// <summary>Set RAILOPS_CASES for a longer search for faults.</summary>
    internal static readonly int Cases = int.Parse(Environment.GetEnvironmentVariable("RAILOPS_CASES") ?? "12", null);

    [Theory]
    [InlineData("auto", false)]
    [InlineData("auto", true)]
    [InlineData("dispatcher", true)]
    public async Task Every_random_day_as_run_is_valid(string method, bool medium)
    {
        for (int seed = 0; seed < Cases; seed++)
        {
            var (railway, scenario) = RandomCase.Generate(seed, medium ? CaseSize.Medium : CaseSize.Small);
            var until = scenario.Now + 3600;

            // A file may price only the categories that the railway has.
            var prices = scenario.Policy.CostsByCategory.Where(price =>
                railway.Trains.Any(train => train.Category == price.Key));
            scenario = scenario with { Policy = scenario.Policy with { CostsByCategory = prices.ToDictionary() } };
            var run =
                await Run.Of(
                    railway, scenario, $"{until}", $"Control:Method={method}", "Control:WorkLimit=4",
                    "Control:IterationWork=2");
            bool refused = method == "auto" && run.Summaries.Any(plan => plan.Figures.Stop == "no search");
            Assert.False(refused, $"seed {seed}: the checker refused what the workers found");
        }
    }

    [Fact]
    public async Task The_referee_accepts_the_day_of_each_method_and_the_search_beats_the_baselines()
    {
        var scenario = Solver.Ask("blockade").Scenario;
        List<Run> runs = [];
        foreach (string method in (string[])["auto", "milp", "dispatcher", "wait"])
        {
            runs.Add(await Run.Of(
                Solver.Sample, scenario, "8:06", $"Control:Method={method}",
                $"Control:WorkLimit={(method == "milp" ? 2000 : 100)}"));
        }

        Assert.Contains(runs[1].Summaries, plan => plan.Figures is { JobsAnswered: > 0, Gain: > 0 });
        Assert.True(runs[0].Verdict.Cost < runs[2].Verdict.Cost && runs[2].Verdict.Cost < runs[3].Verdict.Cost);
        var rulings = Referee.Judge(runs.Select(run => (Solver.Sample, scenario, run.Plan)));
        Assert.Equal(runs.Select(run => $"valid, at {run.Verdict.Cost}"), rulings.Select(ruling => $"{ruling}"));
    }

    [Fact]
    public async Task A_run_is_the_same_with_any_number_of_workers()
    {
        var scenario = Solver.Ask("morning").Scenario;
        var one = await Run.Of(Solver.Sample, scenario, "8:15", "Worker:Threads=1");
        var three = await Run.Of(Solver.Sample, scenario, "8:15", "Worker:Threads=3");

        Assert.Equal(one.Plan.Text(), three.Plan.Text());
    }

    [Fact]
    public async Task Jobs_of_one_queue_are_solved_side_by_side()
    {
        var jobs = new ConcurrentBag<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is "RailOps" or "MassTransit",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = jobs.Add,
        };
        ActivitySource.AddActivityListener(listener);

        // Late trains all over the railway give several zones something to decide.
        var late = Solver.Sample.Trains
            .Where(train =>
                train.Calls[0].Departure >= ServiceTime.At(8, 0) && train.Calls[0].Departure < ServiceTime.At(8, 15))
            .Select(train => new Delay(DelayKind.LateDeparture, train.Id, train.Calls[0].Station, 720));
        var scenario = Solver.Ask("blockade").Scenario with { Delays = [.. late] };

        await Run.Of(
            Solver.Sample, scenario, "8:15", "Worker:Threads=2", "Control:WorkLimit=200", "Control:WorkBetweenSteps=0");

        var steps = jobs.Where(job => job.OperationName == "solve zone")
            .GroupBy(job => (job.TraceId, job.GetTagItem("railops.level")))
            .Select(step => step.OrderBy(job => job.StartTimeUtc).ToList());
        Assert.Contains(steps.SelectMany(step => step.Zip(step.Skip(1))), pair =>
            pair.Second.StartTimeUtc < pair.First.StartTimeUtc + pair.First.Duration);
    }

    [Fact]
    public async Task Several_workers_on_one_place_each_get_the_full_work_and_find_a_plan_that_is_no_dearer()
    {
        var one = await FirstAnswer(searches: 1);
        var four = await FirstAnswer(searches: 4);

        Assert.Equal(4 * one.Figures.JobsAnswered, four.Figures.JobsAnswered);
        Assert.True(four.Figures.Gain >= one.Figures.Gain && four.Figures.Gain > 0);

        static async Task<PlanSummary> FirstAnswer(int searches)
        {
            await using var rig = await Rig.Start(
                Solver.Sample, "Control:WorkLimit=10", "Control:MostIterations=1", $"Control:Searches={searches}");
            return (await rig.Step("7:51", Rig.Blocked("ash", "mar", "10:00"))).Summary;
        }
    }

    [Fact]
    public void A_schedule_that_is_laid_out_again_forgets_the_trains_that_are_over()
    {
        var step = new PlanningSession(
            new PreparedRailway(Solver.Sample), new Request(new Scenario(ServiceTime.At(12, 0))) { Stability = new() });
        var fresh = new Schedule(step.Instance);
        var used = new Schedule(step.Instance);
        Assert.True(
            step.Instance.IsOver[0] && fresh.Lay(step.Instance.StartingPlan) && used.Lay(step.Instance.StartingPlan));
        used.Graph.Touched.Add(Ids.Stay(CallIndex.First));

        used.Lay(step.Instance.StartingPlan);

        Assert.Equal(fresh.Layout.TouchedRows(), used.Layout.TouchedRows());
    }

    [Fact]
    public async Task The_controller_hears_of_nothing_before_it_happens()
    {
        var scenario = Solver.Ask("morning").Scenario with { Now = ServiceTime.Parse("7:50"), Delays = [] };
        var run = await Run.Of(Solver.Sample, scenario, "8:02");

        Assert.Equal(10, run.Summaries.TakeWhile(plan => plan is { Cost: 0, Disruptions.Count: 0 }).Count());
        Assert.Equal(
            50 * 60, (run.Published[10].Summary.Disruptions[0].ExpectedEnd - run.Published[10].Summary.Now).Seconds);
    }

    [Theory]
    [InlineData("Control:MostIterations=1", "iterations")]
    [InlineData("Control:LeastImprovement=1", "improvement")]
    [InlineData("Control:MostSeconds=0", "time")]
    public async Task Each_stop_criterion_ends_a_step(string setting, string stop)
    {
        await using var rig =
            await Rig.Start(
                Solver.Sample, "Control:WorkLimit=", "Control:ResponseSeconds=600", "Control:LeastImprovement=0",
                setting);
        var figures = (await rig.Step("7:51", Rig.Blocked("ash", "mar", "10:00"))).Summary.Figures;

        Assert.Equal((stop, stop == "time" ? 0 : 1), (figures.Stop, figures.Iterations));
    }

    [Fact]
    public async Task A_search_without_end_yields_to_a_newer_snapshot_and_one_that_is_asked_for_is_brief()
    {
        await using var rig =
            await Rig.Start(
                Solver.Sample, "Control:WorkLimit=", "Control:IterationWork=1000000", "Control:MostSeconds=3600");
        var first = await rig.Step("7:51", Rig.Blocked("ash", "mar", "10:00"));
        var train = Solver.Sample.Trains.First(train => train.Calls[0].Departure > ServiceTime.At(8, 30));
        var late = new DelayReport
        {
            Kind = DelayReport.Types.Kind.LateDeparture,
            Train = new() { Id = train.Id },
            Station = train.Calls[0].Station,
            Seconds = 300,
        };

        long endless = (await rig.Send("7:52", late)).Step;
        await Task.Delay(500, Rig.Stop);
        late.Seconds = 400;
        await rig.Connection.SendAsync(new() { Author = "test", Urgent = true, Delays = { late } }, Rig.Stop);
        var plan = await rig.Plan();

        Assert.Equal((endless + 1, first.Summary.Version + 2), (plan.Summary.Step, plan.Summary.Version));
        Assert.NotEqual(0, plan.Summary.Figures.Jobs);
    }
}

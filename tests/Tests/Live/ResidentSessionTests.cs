using Microsoft.Extensions.DependencyInjection;
using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;
using RailOps.Storage;
using RailOps.Synthetic;

namespace RailOps.Tests.Live;

/// <summary>
/// A graph that has lived through other steps is just what a cold load makes, and searches the same way.
/// </summary>
public sealed class ResidentSessionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, SimulationTests.Cases / 2)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_resident_graph_equals_a_cold_load_in_whatever_order_the_steps_come(int seed)
    {
        var steps = await StepsOfARandomDay(seed);
        var random = new Random(seed);
        Schedule? resident = null;
        foreach (var (day, request) in steps.Concat(steps.OrderBy(_ => random.Next())))
        {
            var instance = new Instance(day.Prepared, request);
            var draft = Reconciliation.Of(instance, instance.StartingPlan);
            var cold = new Schedule(instance);
            resident = new Schedule(instance, resident);

            Assert.Equal(cold.Lay(draft), resident.Lay(draft));
            if (cold.Loadable)
                Assert.Equal(Described(cold), Described(resident));

            // The next step finds the graph as a search has left it.
            resident.ResolveConflicts(draft, Rule.Cheapest, Rig.Stop);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public async Task A_job_takes_the_same_work_on_a_graph_that_has_done_another_for_the_same_step(int seed)
    {
        foreach (var (day, request) in await StepsOfARandomDay(seed))
        {
            var instance = new Instance(day.Prepared, request);
            var used = new Schedule(instance);
            used.ResolveConflicts(Reconciliation.OfTimetable(instance), Rule.Cheapest, Rig.Stop);
            used.ForgetJobs();

            Assert.Equal(WorkOfJob(new Schedule(instance)), WorkOfJob(used));
        }

        // The first build is given up half way, and the second must lift what it has left.
        static long WorkOfJob(Schedule schedule)
        {
            var draft = Reconciliation.Of(schedule.Instance, schedule.Instance.StartingPlan);
            schedule.Random.Seed(0, stream: 0);
            schedule.Graph.Work = 0;
            schedule.Below(cost: 1, draft, Rule.Cheapest, Rig.Stop);
            schedule.ResolveConflicts(draft, Rule.Cheapest, Rig.Stop);
            return schedule.Graph.Work;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public async Task A_session_that_stays_open_finds_the_plans_that_new_ones_do(int seed)
    {
        var open = new DaySession();
        int compared = 0;
        foreach (var (day, request) in await StepsOfARandomDay(seed))
        {
            PlanningSession[] sessions = [open.Fork(day, request), new(day.Prepared, request)];
            if (!Array.TrueForAll(
                sessions, session => session.Repair(new RepairOptions(DisruptionChange.Unchanged), Rig.Stop)))
            {
                continue;
            }

            foreach (var session in sessions)
                session.Improve(ZoneTask.Everywhere(session.Instance, work: 2), Rig.Stop);

            Assert.Equal(sessions[1].Cost, sessions[0].Cost);
            Assert.Empty(sessions[1].Best.Draft.RowsThatDiffer(sessions[0].Best.Draft));
            compared++;
        }

        Assert.InRange(compared, 30, int.MaxValue);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(11)]
    [InlineData(17)]
    [InlineData(23)]
    public async Task A_zones_search_leaves_the_frozen_trains_alone_and_gives_a_valid_plan_whatever_its_graph_held(
        int seed)
    {
        var open = new DaySession();
        var random = new Random(seed);
        int frozen = 0;
        foreach (var (day, request) in await StepsOfARandomDay(seed))
        {
            var session = open.Fork(day, request);
            if (!session.Repair(new RepairOptions(DisruptionChange.Unchanged), Rig.Stop))
                continue;
            bool[] zone = [.. day.Railway.Stations.Select(_ => random.Next(4) == 0)];
            var task = ZoneTask.Everywhere(session.Instance, work: 2) with { Stations = zone };
            var problem = ZoneProblem.Of(session.Instance, session.Best, task);
            var trains = TrainIndex.Range(0, day.Runs.Count)
                .Where(train => problem.IsSettled[train] && !problem.IsOver[train]).ToList();

            var found = session.Search(task, Rig.Stop);

            var cold = new PlanningSession(day.Prepared, request) { Best = session.Best }.Search(task, Rig.Stop);
            Assert.Empty(cold.Draft.RowsThatDiffer(found.Draft));
            Assert.All(trains, train => Assert.True(found.Draft.Agrees(session.Best.Draft, train)));
            Assert.Empty(Checker.Check(day.Railway, request.Scenario, found.Draft.ToPlan(day.Prepared)).Violations);
            frozen += trains.Count;
        }

        Assert.InRange(frozen, 1, int.MaxValue);
    }

    internal static List<object> Described(Schedule schedule)
    {
        // A graph that has held a longer timetable has room to spare.
        int size = 2 * schedule.Instance.Rows.Length;
        var graph = schedule.Graph;
        var events = Enumerable.Range(0, size).Select(id => graph.EventAt(id)).Select(point =>
            (point.Time, point.Earliest, point.GuideTime, point.Standing, point.Weight, point.Fixed, point.Previous,
                point.Next));

        // The free places count too, since they decide the order of the arcs to come.
        var arcs = graph.Arcs.ToArray().Select(arc => (arc.Kind, arc.From, arc.To, arc.Gap));
        return
        [
            graph.Cost,
            .. events.Index().Cast<object>(),
            .. Enumerable.Range(0, size)
                .Select(id => (object)(id, graph.CostAt(id, graph.EventAt(id).Time + 7200))),
            .. Enumerable.Range(0, size).Select(id => (object)(id, graph.ActivityAt(id))),
            .. arcs.Cast<object>(),
            .. schedule.Layout.TouchedRows().Order().Cast<object>(),
            .. graph.Occupancy.Queues().Select(queue => string.Join(' ', queue)),
        ];
    }

    private static async Task<List<(OperatingDay Day, Request Request)>> StepsOfARandomDay(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, seed % 6 == 5 ? CaseSize.Medium : CaseSize.Small);
        await using var host = await AllInOne.StartAsync(
            AllInOne.Isolated.With(["Control:WorkLimit=2", "Control:IterationWork=2", "Control:WorkBetweenSteps=2"]));
        using var connection = host.Connect();
        var archive = host.Services.GetRequiredService<Archive>();
        List<(OperatingDay, Request)> steps = [];

        // The simulator waits for this, so the step's snapshot is still in the store.
        await Run.Over(connection, railway, scenario, $"{scenario.Now + 2700}", summary =>
            AddAsync(summary).GetAwaiter().GetResult());
        return steps;

        async Task AddAsync(PlanSummary summary)
        {
            var situation = await archive.SituationAsync(summary.Step);
            var brief = new ControlSettings().Brief(summary.Step, summary.Version - 1);
            steps.Add((situation.Day, situation.Request(brief, await archive.PlanAsync(brief.Announced))));
        }
    }
}

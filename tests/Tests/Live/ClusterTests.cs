using RailOps.Cluster;
using RailOps.Contracts;
using RailOps.Simulation;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Live;

/// <summary>The services as separate processes, on RabbitMQ and Redis.</summary>
public class ClusterTests(ServerFixture servers)
{
    private const string Chatty = "Logging:LogLevel:RailOps=Debug";

    private static readonly Scenario Morning = Solver.Ask("morning").Scenario;

    [Fact]
    public async Task Plans_keep_coming_and_nothing_is_lost_when_a_worker_the_leader_and_the_tracker_are_killed()
    {
        using var system = await Deploy("Control:LeaseSeconds=2", "Control:ResponseSeconds=5", "Control:MostSeconds=5");
        string port = $"Host:GrpcPort={Servers.FreePort()}";
        var (tracker, first, publisher) = await system.StartCoreAsync(port);
        await first.Child.SaysAsync("Leading, with token 1");
        var others = await Task.WhenAll(
            system.StartAsync("ZonePartitioner"), system.StartAsync("ZoneSolver", Chatty),
            system.StartAsync("ZoneSolver"));
        var second = others[0];
        var doomed = others[1];
        using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc) { Patience = TimeSpan.FromSeconds(90) };

        var workerKilled = KillAtFirstJob(doomed.Child);
        Task? trackerBack = null;
        var run = await Run.Over(connection, Solver.Sample, Morning, "8:25", plan =>
        {
            if (plan.Version == 10)
                first.Child.Kill();
            if (plan.Version == 18)
            {
                tracker.Child.Kill();
                trackerBack = system.StartAsync("StateTracker", port);
            }
        });

        Assert.True(workerKilled.IsCompletedSuccessfully && trackerBack is { IsFaulted: false });
        Assert.NotEqual(0, second.Child.Count("Leading, with token"));
        Assert.Equal((28, 0), (run.Log.StepSeconds.Count, run.Log.FailedSteps));
        Assert.Contains(run.Summaries.Skip(10), plan => plan.Figures.JobsAnswered > 0);
        await AssertEveryReportIsKnown(connection, run.Day);

        static async Task KillAtFirstJob(Child worker)
        {
            await worker.SaysAsync("solving zone");
            worker.Kill();
        }
    }

    [Fact]
    public async Task Without_a_worker_steps_still_end_and_one_that_joins_takes_only_its_zones()
    {
        using var system = await Deploy("Control:WorkLimit=40", "Control:MostSeconds=4");
        var (tracker, _, publisher) = await system.StartCoreAsync();
        using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc);
        Instance[] workers = [];
        var run = await Run.Over(connection, Solver.Sample, Morning, "8:08", plan =>
        {
            if (plan.Version == 3)
                workers = Task.WhenAll(Worker("5"), Worker("1,2,3,4")).GetAwaiter().GetResult();
        });

        Assert.True(
            run.Published[2].Summary is { Mode: ControlMode.Disruption, Figures: { Jobs: > 0, JobsAnswered: 0 } });
        Assert.Contains(
            run.Summaries.Skip(3), plan => plan.Figures.Jobs > 1 && plan.Figures.JobsAnswered == plan.Figures.Jobs);
        Assert.Equal(0, workers.Sum(worker => worker.Child.Count("Step 3: solving")));
        Assert.Equal(
            [false, true],
            workers.Select(worker =>
                Enumerable.Range(1, 4).Any(zone => worker.Child.Count($"solving zone {zone}") > 0)));

        Task<Instance> Worker(string zones) => system.StartAsync("ZoneSolver", Chatty, $"Worker:Zones={zones}");
    }

    [Fact]
    public async Task One_trace_runs_from_a_report_through_the_workers_to_the_plan_that_one_process_makes_too()
    {
        using var collector = new TraceCollector();
        using var system = await Deploy("Control:WorkLimit=40");
        system.Environment["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
        system.Environment["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        system.Environment["OTEL_BSP_SCHEDULE_DELAY"] = "100";
        var (tracker, _, publisher) = await system.StartCoreAsync();
        await Task.WhenAll(
            system.StartAsync("ZoneSolver", "Worker:Levels=macro"),
            system.StartAsync("ZoneSolver", "Worker:Levels=meso"));
        using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc);
        var run = await Run.Over(connection, Solver.Sample, Morning, "8:04");

        Assert.Equal((await Run.Of(Solver.Sample, Morning, "8:04")).Plan.Text(), run.Plan.Text());
        int jobs = run.Summaries.Sum(plan => plan.Figures.Jobs);
        await publisher.Child.UntilAsync(
            () => Task.FromResult(AreJobsTraced() && Published().Count() == run.Published.Count),
            "export an unbroken trace for every job and plan");
        Assert.Contains(
            collector.Spans.GroupBy(span => span.Trace, span => span.Service),
            services => services.Distinct().Order().SequenceEqual(
                ["DisruptionPredictor", "PlanPublisher", "StateTracker", "ZonePartitioner", "ZoneSolver"]));

        // The search that follows the last plan adds jobs that no plan counts.
        bool AreJobsTraced()
        {
            int rooted = Rooted("solve zone").Count();
            return rooted >= jobs && rooted == collector.Spans.Count(span => span.Name == "solve zone");
        }

        // A proposal that is not answered at once is sent again.
        IEnumerable<Span> Published() => Rooted("publish plan").DistinctBy(span => span.Trace);

        IEnumerable<Span> Rooted(string name) =>
            collector.Spans.Where(span => span.Name == name && collector.RootOf(span)?.Name == "take reports");
    }

    private static async Task AssertEveryReportIsKnown(RailOpsClient connection, Day day)
    {
        var request = new GetStateRequest
        {
            Trains = { day.Railway.Trains.Select(train => new TrainRun { Id = train.Id }) },
        };
        var state = await connection.Tracking.GetStateAsync(request, cancellationToken: Rig.Stop);
        int from = Morning.Now.Seconds;
        int until = ServiceTime.Parse("8:25").Seconds;
        var known =
            state.Trains.SelectMany(train =>
                train.Calls.Select(call => (train.Train.Id, call.Station, Time: call.Departure?.Seconds)));
        var left = CallIndex.Range(0, day.Rows.Length)
            .Where(row => day.Departure[row] >= from && day.Departure[row] < until)
            .Select(
                row =>
                    (day.TrainOf(row).Id, day.Rows[row].Call.Station,
                        (long?)state.Now.Seconds - until + day.Departure[row]))
            .ToList();
        int events = left.Count + Enumerable.Range(0, day.Rows.Length)
            .Count(row =>
                day.Arrival[row] >= from && day.Arrival[row] < until && day.Arrival[row] != day.Departure[row]);

        Assert.NotEmpty(left);
        Assert.Empty(left.Except(known));
        Assert.Equal(events, state.Reports.Used);
    }

    private async Task<Deployment> Deploy(params string[] settings) =>
        new(await servers.Get(), AppContext.BaseDirectory,
            [
                "Tracker:Clock=feed", "Tracker:PredictorSeconds=30", .. settings,
            ]);
}

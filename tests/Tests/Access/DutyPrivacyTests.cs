using System.Collections.Concurrent;
using System.Diagnostics;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Simulation;
using RailOps.Storage;
using RailOps.Tests.Live;
using static RailOps.Tests.Access.Callers;
using static RailOps.Tests.Live.CrewedLine;

namespace RailOps.Tests.Access;

/// <summary>Runs a railway whose duties and people all have a mark, and looks for that in all that comes out.</summary>
public sealed class DutyPrivacyTests
{
    private readonly ConcurrentQueue<string> _open = [];

    [Fact]
    public async Task Only_controllers_hear_of_duties()
    {
        using var spans = ListenToSpans();
        await using var rig = await StartWith(
            WithStandBy,
            [.. Callers.Tokens, "Logging:LogLevel:RailOps=Trace", "Logging:LogLevel:Default=Trace",
                "Logging:Console:LogLevel:Default=None"]);
        using var log = new Recorder(_open);
        rig.Part<ILoggerFactory>().AddProvider(log);
        using var viewer = rig.As(SecretOf(Roles.Viewer));
        using var feed = rig.As(SecretOf(Roles.Feed));
        using var controller = rig.As(SecretOf(Roles.Controller));
        rig.IsFeed = true;

        var plan = await rig.Step("7:51", Missing(Second), Late(First, "8:05"), Pinned(Spare, "up1"), Missing(Mark));
        await rig.Step("7:52", Done(plan.Summary.Actions.Single(action => action.Duty == Spare)));
        Assert.Contains(Spare, $"{await controller.Plans.GetPlanAsync(new(), cancellationToken: Rig.Stop)}");
        Assert.Contains(Second, $"{await controller.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop)}");
        await LookAsync(rig, viewer, feed);
        await rig.Step("7:53", Back(Second), Rig.Blocked("B", "C", "8:15"));
        await LookAsync(rig, viewer, feed);
        await rig.Step("7:54", Missing(Second));
        await rig.Load(Line);
        await rig.Plan();
        await LookAsync(rig, viewer, feed);
        await rig.Load(Line, crews: WithStandBy);
        await WatchAllAsync(viewer, (await rig.Plan()).Summary.Version);
        await AskAsControllerAsync(rig, controller);
        await ProposeUncrewedAsync(rig);

        var audit = (await rig.Part<IStateStore>().ReadAsync(Logs.Audit, 1, int.MaxValue))
            .SelectMany(entry => Envelopes.Open<AuditRecord>(entry.Value).Record.Lines).ToList();
        Assert.Equal(7, audit.Count(line => line.NamesDuty));
        audit.FindAll(line => !line.NamesDuty).ForEach(line => _open.Enqueue($"{line}"));
        Assert.All(
            (string[])["Refused the plan", "control step", "railops_plan_changed_duties", "its driver", "has no duty"],
            expected => Assert.Contains(_open, text => text.Contains(expected, StringComparison.Ordinal)));
        Assert.DoesNotContain(_open, text => text.Contains(Mark, StringComparison.OrdinalIgnoreCase));
    }

    // The questions and the refusals have names, which the servers must not repeat in their logs.
    private static async Task AskAsControllerAsync(Rig rig, RailOpsClient controller)
    {
        string token = SecretOf(Roles.Controller);
        using var sheet = await rig.Call(token, $"api/crews/sheet?id={Spare}");
        using var chart = await rig.Call(token, $"api/crews/chart?q={Spare}&most={Mark}");
        using var unknown = await rig.Call(token, "api/crews/back", new { duty = Mark });
        using var unreadable = await rig.Call(token, "api/crews/absences", new { absence = Mark });
        HttpResponseMessage[] answers = [sheet, chart, unknown, unreadable];
        Assert.Equal([200, 400, 400, 400], answers.Select(answer => (int)answer.StatusCode));

        var request = new LoadTimetableRequest
        {
            Railway = ByteString.CopyFrom(OutputFile.Packed(stream => RailwayFile.Write(stream, Line))),
            Crews = { ["duties.csv"] = ByteString.CopyFromUtf8($"duty,train\nup1,{First}") },
        };
        var refusal = await Assert.ThrowsAsync<RpcException>(() =>
            controller.Tracking.LoadTimetableAsync(request, cancellationToken: Rig.Stop).ResponseAsync);
        Assert.Contains(First, refusal.Status.Detail);
    }

    // The checker's own words for what is wrong with this plan name the missing driver.
    private async Task ProposeUncrewedAsync(Rig rig)
    {
        await rig.Part<ZonePartitioner.Leadership>().StopAsync(Rig.Stop);
        var archive = rig.Part<Archive>();
        var inForce = (await archive.LatestPlanAsync())!;
        var stored = new StoredPlan(inForce.Stored) { BasedOn = inForce.Version };
        stored.Summary.Step = (await rig.Send("7:56", Missing(First))).Step;
        await archive.PutAsync("proposal/test", stored, null);
        var answer = await rig.Part<Messenger>().AskAsync<PlanProposed, PlanPublished, PlanRefused>(
            Queues.Publisher, new(stored.Summary.Step, 0, "proposal/test"), TimeSpan.FromMinutes(1), Rig.Stop);
        Assert.True(answer is PlanRefused { IsOfCrews: true }, $"{answer}");
        _open.Enqueue($"{answer}");
    }

    private async Task LookAsync(Rig rig, RailOpsClient viewer, RailOpsClient feed)
    {
        _open.Enqueue($"{await viewer.Plans.GetPlanAsync(new(), cancellationToken: Rig.Stop)}");
        _open.Enqueue($"{await viewer.Plans.GetPassengerNewsAsync(new(), cancellationToken: Rig.Stop)}");
        _open.Enqueue($"{await viewer.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop)}");
        _open.Enqueue($"{await feed.Tracking.GetStateAsync(new(), cancellationToken: Rig.Stop)}");
        foreach (string path in (string[])["gtfs-rt/trip-updates", "gtfs-rt/alerts", "metrics"])
        {
            using var answer = await rig.Call(SecretOf(Roles.Viewer), path);
            _open.Enqueue(await answer.EnsureSuccessStatusCode().Content.ReadAsStringAsync(Rig.Stop));
        }
    }

    private async Task WatchAllAsync(RailOpsClient viewer, long last)
    {
        foreach (bool whole in (bool[])[false, true])
        {
            using var call =
                viewer.Plans.WatchPlans(new() { AfterVersion = 1, Whole = whole }, cancellationToken: Rig.Stop);
            while (call.ResponseStream.Current?.Plan.Summary.Version != last)
            {
                Assert.True(await call.ResponseStream.MoveNext(Rig.Stop));
                _open.Enqueue($"{call.ResponseStream.Current}");
            }
        }
    }

    private ActivityListener ListenToSpans()
    {
        var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is Telemetry.Name or "MassTransit",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
            ActivityStopped = span => _open.Enqueue(
                $"{span.DisplayName} {span.StatusDescription} "
                    + string.Join(' ', span.TagObjects.Concat(span.Events.SelectMany(one => one.Tags)))),
        };
        ActivitySource.AddActivityListener(listener);
        return listener;
    }

    private sealed class Recorder(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception,
            Func<TState, Exception?, string> formatter) => lines.Enqueue($"{formatter(state, exception)} {exception}");

        public void Dispose()
        {
        }
    }
}

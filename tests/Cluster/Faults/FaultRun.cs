using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using Grpc.Core;
using RailOps.Contracts;
using RailOps.Feeds.Stomp;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Planning;
using RailOps.Simulation;
using RailOps.Storage;

namespace RailOps.Cluster.Faults;

/// <param name="Seconds">
/// From the part's return until the stream and the control room had the plan of a step begun after it.
/// </param>
internal sealed record Recovery(string Fault, double Seconds);

/// <param name="Breaches">Each promise that was broken, and after which fault.</param>
/// <param name="Writes">How many of each kind were acknowledged.</param>
internal sealed record Survival(
    List<Recovery> Recoveries, List<string> Breaches, int Plans, int Reports, Dictionary<string, int> Writes,
    int Meddled);

/// <summary>
/// Simulated trains run into a blockade while a controller works and one fault follows another. The seed fixes the
/// faults, their order and their lengths, but not where in a step each falls.
/// </summary>
internal sealed class FaultRun(Railway railway, Scenario scenario, string folder, int seed)
{
    /// <summary>What is measured before any fault, for comparison.</summary>
    public const string Baseline = "no fault";

    private const double Speed = 10, SlowStep = 1.5;

    private readonly Random _random = new(seed);

    public TimeSpan LongestOutage { get; init; } = TimeSpan.FromSeconds(6);

    public double LeaseSeconds { get; init; } = new ControlSettings().LeaseSeconds;

    public Action<string> Tell { get; init; } = _ => { };

    /// <param name="count">Null for each kind once.</param>
    /// <returns>Also the day as it was run; null if no plan got every train home.</returns>
    public async Task<(Survival Survival, Plan? Day)> RunAsync(Servers servers, int? count)
    {
        using var stage = new Stage(servers, railway, folder, [$"Control:LeaseSeconds={LeaseSeconds}"]);
        stage.Parts.Values.OrderBy(_ => _random.Next()).ToList().ForEach(part => part.Start());
        await stage.ReadyAsync();
        using var store = Stores.Open(new() { Redis = servers.Redis, Name = stage.Name }, new Certificates(new()));
        using var feed = stage.Connect();
        using var observer = stage.Connect();
        using var over = new CancellationTokenSource();
        using var gone = new CancellationTokenSource();
        var witness = new Witness(new Archive(store, new Identity("witness"), TimeProvider.System));
        var controller = new Controller(stage.Room, railway, new Random(seed));
        var pace = new Pace(Speed) { Paused = true };
        var describer = new SideFeed(StompLogin.At(new Uri(servers.Stomp)), witness.Heard);
        var simulator = new Simulator(railway, scenario, feed)
        {
            Pace = pace,
            Describer = describer,
            Patience = TimeSpan.FromSeconds(1),
            Date = new(2030, 6, 3),
        };
        simulator.Acknowledged += batch => batch.Reports.ToList().ForEach(witness.Heard);
        simulator.Acknowledged += _ => describer.Release();
        _ = describer.RunAsync(gone.Token);
        var trains = simulator.RunAsync(ServiceTime.At(23, 0), over.Token, gone.Token);
        _ = observer.WatchAsync(whole: false, See, gone.Token);
        try
        {
            await UntilAsync(
                async () => witness.Latest.Version > 0 && await controller.SwitchToApprovalAsync(), "a first plan");
            await UntilAsync(async () =>
                (await Ask(new())).Feeds is [{ Link: FeedStatus.Types.Link.Connected }], "the describer's feed");
            pace.Paused = false;
            await UntilAsync(() => Task.FromResult(witness.Latest.Mode == ControlMode.Disruption), "the blockade");

            // The baseline is not to be the first steps of cold processes.
            await SufferAsync(meanwhile => meanwhile(), TimeSpan.Zero);
            var catalogue = new Catalogue(stage, pace, TimeSpan.FromSeconds(LeaseSeconds), _random);
            var recoveries = new List<Recovery>();
            var breaches = new List<string>();
            foreach (var (name, fault) in Deal(catalogue.All, count).Prepend((Baseline, meanwhile => meanwhile())))
            {
                recoveries.Add(new(name, await SufferAsync(fault, LongestOutage * _random.NextDouble())));
                await stage.ReadyAsync();
                breaches.AddRange(
                    (await AuditAsync()).Select(breach => $"after fault {recoveries.Count - 1}, {name}: {breach}"));
                Tell($"{name}: {recoveries[^1].Seconds:0.0} s, {breaches.Count} breaches");
            }

            pace.Paused = true;
            await Task.Delay(2 * simulator.Patience);
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < Child.Patience && await IsUnderWayAsync();)
                await Task.Delay(250);
            await witness.CompareStoredAsync();
            await witness.CompareReportsAsync(Ask);
            breaches.AddRange(witness.Breaches);
            var survival = new Survival(
                recoveries, breaches, witness.Plans, witness.Reports, controller.Acknowledged, catalogue.Meddled);
            simulator.Patience = Child.Patience;
            await over.CancelAsync();
            return (survival, await trains);
        }
        catch (TimeoutException late)
        {
            var logs = stage.Parts.SelectMany(part =>
                part.Value.Child.Lines.TakeLast(8).Select(line => $"{part.Key}: {line}"));
            throw new TimeoutException(string.Join('\n', logs.Prepend(late.Message)));
        }
        finally
        {
            await gone.CancelAsync();
        }

        void See(PlanUpdate update)
        {
            if (update.Plan?.Summary is not { } plan)
                return;
            controller.See(plan);
            if (plan.Figures is { Seconds: > SlowStep } slow)
            {
                Tell($"  step {plan.Step}: {slow.Seconds:0.0} s, {slow.Iterations} iterations ({slow.Stop}),"
                    + $" cost {plan.Cost:0}");
            }

            witness.See(plan);
        }

        Task<TrackerState> Ask(GetStateRequest request) =>
            observer.PersistAsync(async () => await observer.Tracking.GetStateAsync(request), gone.Token);

        async Task<bool> IsUnderWayAsync() => !describer.IsIdle || (await Ask(new())).Reports.Used < witness.Reports;

        // The controller's last write has just been acknowledged and its step is under way when the fault strikes.
        async Task<double> SufferAsync(Fault fault, TimeSpan outage)
        {
            await controller.WorkAsync();
            var working = Task.CompletedTask;
            await fault(() =>
            {
                working = controller.WorkAsync();
                return Task.Delay(outage);
            });
            var back = Stopwatch.StartNew();
            long step =
                (await observer.SendAsync(new ReportBatch { Author = "fault run", Urgent = true }, gone.Token)).Step;
            await UntilAsync(() => Task.FromResult(witness.Latest.Step >= step), $"a plan of step {step}");
            long version = witness.Latest.Version;
            await UntilAsync(
                async () => (await stage.Room.GetFromJsonAsync<JsonElement>("api/plan")).GetProperty("version")
                    .GetInt64() >= version,
                "that plan in the control room");
            double seconds = back.Elapsed.TotalSeconds;
            await working;
            return seconds;
        }

        async Task<List<string>> AuditAsync()
        {
            List<string> losses = [];
            await UntilAsync(
                async () =>
                {
                    var state = await Ask(new());
                    long version = await store.LastAsync(Logs.Plans);
                    await UntilAsync(
                        () => Task.FromResult(witness.Latest.Version >= version), $"plan {version} in the stream");
                    await witness.JudgePlansAsync();
                    losses = await controller.LossesAsync(state);
                    return true;
                },
                "an audit");
            return losses;
        }

        async Task UntilAsync(Func<Task<bool>> holds, string what)
        {
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < Child.Patience; await Task.Delay(50))
            {
                await (trains.IsFaulted ? trains : Task.CompletedTask);
                try
                {
                    if (await holds())
                        return;
                }
                catch (Exception error) when (error is HttpRequestException or RpcException || Stores.IsOutage(error))
                {
                    // It may still be on its way back.
                }
            }

            throw new TimeoutException($"There was no {what}.");
        }
    }

    // Like a pack of cards, so that every kind comes about as often.
    private List<(string Name, Fault Do)> Deal((string, Fault)[] kinds, int? count) =>
        [
            .. Enumerable.Repeat(kinds, count ?? 1).SelectMany(pack => pack.OrderBy(_ => _random.Next()))
                .Take(count ?? kinds.Length),
        ];
}

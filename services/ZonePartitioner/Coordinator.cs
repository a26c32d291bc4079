using System.Diagnostics;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Planning;
using RailOps.Storage;

namespace RailOps.ZonePartitioner;

/// <summary>
/// While this instance leads, takes a step on the latest snapshot, skipping any that it has fallen behind on. It goes
/// by the store, so a lost message or a change of leader costs only time.
/// </summary>
internal sealed partial class Coordinator(
    Archive archive, Leadership leadership, StepPlanner planner, Messenger messenger, ControlSettings settings,
    StepMetrics metrics,
    SearchBetweenSteps between, ILogger<Coordinator> log)
    : RepeatingService(log)
{
    private const int MostRefusals = 16;

    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ForPublisher = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private StepCancellation? _current;
    private SnapshotTaken? _latest;
    private long _failed;
    private int _overtaken;

    public void Hear(SnapshotTaken taken)
    {
        lock (_lock)
        {
            _latest = taken;
            _current?.Hear(taken);
        }

        Wake();
    }

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        if (leadership.Token is not { } token)
            return BetweenLooks;
        long step = await archive.Store.LastAsync(Logs.Snapshots);
        var announced = await archive.LatestPlanAsync();
        if (step <= Math.Max(_failed, announced?.Stored.Summary.Step ?? 0))
            return BetweenLooks;

        var clock = Stopwatch.StartNew();
        var situation = await archive.SituationAsync(step);
        using var activity = Telemetry.Resume("control step", situation.Trace)?.SetTag("railops.step", step);
        using var cancellation = new StepCancellation(situation, settings);
        using var draining = stopping.Register(cancellation.Drain);
        lock (_lock)
        {
            _current = cancellation;
            if (_latest?.Step == step + 1)
                cancellation.Hear(_latest);
        }

        try
        {
            // Disruptions that change faster than steps end would otherwise leave the railway without any new plan.
            var attempt = new StepAttempt(situation, announced, token, clock, cancellation.Stop)
            {
                Enough = cancellation.Enough,
                Hurried = _overtaken > 1,
            };
            attempt = await WithSearchResultAsync(attempt);
            var outcome = await TakeStepAsync(attempt);
            bool isOvertaken = outcome == StepOutcome.Overtaken;
            _overtaken = isOvertaken ? _overtaken + 1 : 0;
            if (outcome == StepOutcome.Failed)
                _failed = step;
            metrics.Ended(clock.Elapsed, outcome);
            return isOvertaken && !cancellation.Stop.IsCancellationRequested ? BetweenLooks : TimeSpan.Zero;
        }
        finally
        {
            lock (_lock)
                _current = null;
        }
    }

    // Under a work limit the wait for the search stands for the time between two steps, which is no part of either.
    private async Task<StepAttempt> WithSearchResultAsync(StepAttempt attempt)
    {
        if (settings.WorkLimit is null)
            return attempt with { Found = await between.EndAsync(attempt) };
        attempt.Clock.Stop();
        long start = Stopwatch.GetTimestamp();
        var found = await between.EndAsync(attempt);
        attempt.Clock.Start();
        return attempt with { Found = found, Waited = Stopwatch.GetElapsedTime(start) };
    }

    private async Task<StepOutcome> TakeStepAsync(StepAttempt attempt)
    {
        long step = attempt.Situation.Step;
        string failure;
        try
        {
            var planned = await planner.PlanAsync(attempt);
            var (plan, reason) = planned;
            if (attempt.Stop.IsCancellationRequested)
                return StepOutcome.Overtaken;
            failure = reason;
            if (plan is not null)
            {
                string key = $"proposal/{step}-{Guid.NewGuid():N}";
                await archive.PutAsync(key, plan, 6 * ForPublisher);
                var answer = await Messenger.InsistAsync(
                    ForPublisher, left => messenger.AskAsync<PlanProposed, PlanPublished, PlanRefused>(
                        Queues.Publisher, new PlanProposed(step, attempt.Token, key), left, attempt.Stop));
                if (answer is PlanPublished)
                    await between.StartAsync(attempt, planned);
                if (answer is not PlanRefused { Outdated: false } refused)
                    return answer is PlanPublished ? StepOutcome.Published : StepOutcome.Overtaken;

                // A fault in a worker's search must not cost the step, so the step is taken again without the workers.
                if (plan.Summary.Figures.Jobs > 0 || attempt.Found?.Plan is not null)
                    return await TakeStepAsync(attempt with { Hurried = true, Found = null });

                // No train is to be set aside for a fault in the duties.
                if (refused.IsOfCrews && !attempt.WithoutCrews)
                    return await TakeStepAsync(attempt with { Hurried = true, Found = null, WithoutCrews = true });

                // The solver may also accept a past that the checker does not. The trains at fault are then set aside.
                TrainIndex[] atFault =
                    [.. refused.Trains.Select(id => attempt.Situation.Day.Railway.Timetable.Find(id, "train"))];
                if (attempt.Refused.Count < MostRefusals)
                {
                    return await TakeStepAsync(
                        attempt with { Hurried = true, Found = null, Refused = [.. attempt.Refused, atFault] });
                }

                failure = refused.Reason;
            }
        }
        catch (ModelException error)
        {
            failure = $"The snapshot is unsound: {error.Message}";
        }

        Failed(step, failure);
        await messenger.TellAsync(new StepFailed(step, failure));
        return StepOutcome.Failed;
    }

    [LoggerMessage(LogLevel.Error, "Step {Step} has no plan. {Reason}")]
    private partial void Failed(long step, string reason);
}

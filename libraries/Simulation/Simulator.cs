using System.Diagnostics;
using System.Threading.Channels;
using Google.Protobuf;
using Grpc.Core;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.Simulation;

/// <summary>A simulation that cannot start, or cannot end in a whole day. The message is for its user.</summary>
public sealed class SimulationException(string message) : Exception(message);

/// <summary>
/// Runs simulated trains against a RailOps whose clock follows its feed. The railway's clock stands still while a step
/// is being taken, so a run does not depend on the speed of the machine.
/// </summary>
public sealed class Simulator(Railway railway, Scenario truth, RailOpsClient connection)
{
    /// <summary>How many steps beyond the end it waits for a plan that gets every train home.</summary>
    private const int MostExtraSteps = 30;

    private readonly Channel<PlanUpdate> _updates = Channel.CreateUnbounded<PlanUpdate>();

    /// <summary>The railway's own, unless given.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>The timetable is loaded for the later days too, so that works on those can be planned.</summary>
    public bool RepeatsDaily { get; init; }

    /// <summary>Both ends must place the day alike, so a railway without a time zone is given one.</summary>
    public TimeZoneInfo Zone { get; } = LoadedTimetable.ZoneOf(railway.Name, railway.TimeZone ?? "UTC");

    /// <summary>How fast the clock runs. Null is as fast as the services go.</summary>
    public Pace? Pace { get; init; }

    /// <summary>If given, movements go out as berth steps and not as reports.</summary>
    public IDescriber? Describer { get; init; }

    /// <summary>
    /// If given, disruptions are declared with it, and with an end only where the scenario has an estimate.
    /// </summary>
    public string? Cause { get; init; }

    /// <summary>How long trains wait for a step before they go on without its plan.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(90);

    /// <summary>Raised for each plan and each failed step.</summary>
    public event Action<PlanUpdate>? Updated;

    /// <summary>Raised for each batch that has had its receipt.</summary>
    public event Action<ReportBatch>? Acknowledged;

    public RunLog Log { get; } = new();

    /// <summary>
    /// The day as it was run, with the last plan for the rest. That plan is made knowing all of the scenario, so that
    /// the whole can be judged against it. Null if the controller finds none.
    /// </summary>
    /// <param name="hurry">Ends the run at the time that it has reached.</param>
    /// <exception cref="SimulationException">The system cannot be simulated against.</exception>
    public async Task<Plan?> RunAsync(ServiceTime until, CancellationToken hurry, CancellationToken stop = default)
    {
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var day = await PrepareAsync(stop);
            _ = connection.WatchAsync(whole: true, update => _updates.Writer.TryWrite(update), watching.Token);
            return await RunAsync(day, until.Seconds, hurry, stop);
        }
        catch (RpcException error) when (error.StatusCode is StatusCode.Unauthenticated or StatusCode.PermissionDenied)
        {
            throw new SimulationException(
                "RailOps refused: put a token with the roles feed and controller in RAILOPS_TOKEN");
        }
        catch (RpcException error) when (error.StatusCode != StatusCode.Unavailable)
        {
            throw new SimulationException($"RailOps refused: {error.Status.Detail}");
        }
        catch (Exception error) when (error is RpcException or IOException)
        {
            throw new SimulationException(
                $"RailOps does not answer: {(error as RpcException)?.Status.Detail ?? error.Message}");
        }
        finally
        {
            await watching.CancelAsync();
        }
    }

    private async Task<Plan?> RunAsync(OperatingDay day, int until, CancellationToken hurry, CancellationToken stop)
    {
        var world = new World(railway, truth);
        var feed = new SimulatedFeed(world, truth, day) { Cause = Cause };
        List<int> happened = [];
        bool informed = false;
        for (int extra = 0; extra <= MostExtraSteps;)
        {
            bool over = world.Now >= until || hurry.IsCancellationRequested;
            informed &= !(over && feed.HasSecrets);
            happened = Describer is null ? happened : await Describer.TellAsync(day, world, happened, stop);
            var sent = new Reading();
            var batch = feed.Tell(happened, everything: over);
            var receipt = await connection.SendAsync(batch, stop);
            if (receipt.Refusals is [var refusal, ..])
                throw new SimulationException($"RailOps refused {refusal.Place}: {refusal.Cause}");
            Acknowledged?.Invoke(batch);
            if (receipt.Step > 0)
            {
                informed |= await AwaitStepAsync(receipt.Step, sent, Hear, stop);
                extra += over ? 1 : 0;
            }

            if (over && (informed || extra == MostExtraSteps) && world.WholeDay() is { } whole)
                return whole;

            int next = Math.Min(Math.Min(day.Seconds(receipt.NextStep), feed.NextChange), over ? int.MaxValue : until);
            int seconds = Math.Max(1, next - world.Now);
            int allowed = Pace is null || over ? seconds : 0;
            while (allowed == 0 && !hurry.IsCancellationRequested)
            {
                stop.ThrowIfCancellationRequested();
                allowed = await Pace!.AllowAsync(seconds, hurry);

                // A controller may have started a step meanwhile.
                while (_updates.Reader.TryRead(out var update))
                    Hear(update);
            }

            happened = world.RunUntil(world.Now + Math.Max(1, allowed));
        }

        return null;

        // The result says whether the trains follow the plan. It is null if the plan is of another day.
        bool? Hear(PlanUpdate update)
        {
            if (update.Plan is { } other && other.Summary.ServiceDate != day.Date.Text())
                return null;
            Updated?.Invoke(update);
            if (update.Plan is not { } plan)
                return false;
            day = feed.Day = day.With(plan.Summary.Paths);
            world.Extend(day.Railway);
            var read = day.Read(plan);
            Log.Count(plan.Summary, day.Seconds(plan.Summary.Now), read.Stated(day.Railway));
            world.Truth = feed.TruthAfter(plan.Summary);
            bool followed = world.Follow(read);
            Log.UnfollowedPlans += followed ? 0 : 1;
            return followed;
        }
    }

    private async Task<bool> AwaitStepAsync(
        long step, Reading sent, Func<PlanUpdate, bool?> hear, CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Patience);
        try
        {
            await foreach (var update in _updates.Reader.ReadAllAsync(patience.Token))
            {
                var came = new Reading();
                if (hear(update) is not { } followed || (update.Plan?.Summary.Step ?? update.Failure.Step) < step)
                    continue;

                // On a real railway the search between steps, which keeps one core busy, would have ended before the
                // step began.
                double waited = update.Plan?.Summary.Figures?.WaitedSeconds ?? 0;
                Log.StepSeconds.Add(Stopwatch.GetElapsedTime(sent.Timestamp, came.Timestamp).TotalSeconds - waited);
                Log.StepProcessorSeconds.Add(Math.Max(0, (came.Processor - sent.Processor).TotalSeconds - waited));
                Log.FailedSteps += update.Plan is null ? 1 : 0;
                return followed;
            }
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            Log.FailedSteps++;
        }

        return false;
    }

    private async Task<OperatingDay> PrepareAsync(CancellationToken stop)
    {
        var date = Date ?? railway.Date ?? DateOnly.FromDateTime(DateTime.Today);
        var zoned = railway.TimeZone is null ? railway.On(null, Zone.Id) : railway;
        var request = new LoadTimetableRequest
        {
            Author = SimulatedFeed.Author,
            Railway = BytesOf(stream => RailwayFile.Write(stream, zoned)),
            Policy = BytesOf(stream => ScenarioFile.Write(stream, new Scenario(default) { Policy = truth.Policy })),
            FromDate = date.Text(),
            SingleDay = !RepeatsDaily,
        };
        var day = OperatingDay.Alone(new LoadedTimetable("", zoned, truth.Policy, Zone), date);
        var state =
            await connection.PersistAsync(
                async () => await connection.Tracking.GetStateAsync(new(), cancellationToken: stop), stop);
        if (!state.ClockFromFeed)
        {
            throw new SimulationException(
                "that RailOps runs on the wall clock; start it with Tracker:Clock=feed to simulate against it");
        }

        if (state.Now is not null
            && (state.Now >= day.Instant(0) || string.CompareOrdinal(state.ServiceDate, date.Text()) >= 0))
        {
            throw new SimulationException(
                $"that RailOps has already run {state.ServiceDate}, and its clock cannot go back; give a later --date");
        }

        await connection.PersistAsync(
            async () => await connection.Tracking.LoadTimetableAsync(request, cancellationToken: stop), stop);
        return day;
    }

    private static ByteString BytesOf(Action<Stream> write) =>
        UnsafeByteOperations.UnsafeWrap(OutputFile.Packed(write));

    private sealed class Reading
    {
        public long Timestamp { get; } = Stopwatch.GetTimestamp();

        public TimeSpan Processor { get; } = Environment.CpuUsage.TotalTime;
    }
}

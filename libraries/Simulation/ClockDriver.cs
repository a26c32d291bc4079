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
/// Takes a RailOps whose clock follows its feed through one day. The railway's clock stands still while a step is being
/// taken, so a run does not depend on the speed of the machine.
/// </summary>
/// <param name="log">Takes the time of each step, and the count of those that fail.</param>
internal sealed class ClockDriver(RailOpsClient connection, RunLog log)
{
    public const string Author = "simulator";

    private readonly Channel<PlanUpdate> _updates = Channel.CreateUnbounded<PlanUpdate>();
    private Reading _sent = new();

    /// <summary>The timetable is loaded for the later days too.</summary>
    public bool RepeatsDaily { get; init; }

    /// <summary>Whether updates have each plan's trains as well as its summary.</summary>
    public bool WantsWholePlans { get; init; }

    /// <summary>The file of what has been learned from days as run, if there is one.</summary>
    public Document? Learned { get; init; }

    /// <summary>The duties of the railway, if it has any.</summary>
    public Roster? Crews { get; init; }

    /// <summary>Both ends must place the day alike, so a railway without a time zone is given one.</summary>
    public static TimeZoneInfo ZoneOf(Railway railway) =>
        LoadedTimetable.ZoneOf(railway.Name, railway.TimeZone ?? "UTC");

    /// <summary>Loads the timetable, and listens for plans for as long as the day is being run.</summary>
    /// <exception cref="SimulationException">The system cannot be driven.</exception>
    public async Task<T> RunAsync<T>(
        Railway railway, Policy policy, DateOnly date, Func<OperatingDay, Task<T>> runDay, CancellationToken stop)
    {
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(stop);
        try
        {
            var day = await LoadAsync(railway, policy, date, stop);
            _ = connection.WatchAsync(WantsWholePlans, update => _updates.Writer.TryWrite(update), watching.Token);
            return await runDay(day);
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

    public Task<Receipt> SendAsync(ReportBatch batch, CancellationToken stop)
    {
        _sent = new Reading();
        return connection.SendAsync(batch, stop);
    }

    /// <summary>Waits for the step that the last batch started, and gives null if that does not end in time.</summary>
    /// <param name="hear">Gets each update meanwhile, and says whether it is of the day that is being run.</param>
    public async Task<PlanUpdate?> AwaitStepAsync(
        long step, TimeSpan patience, Func<PlanUpdate, bool> hear, CancellationToken stop)
    {
        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(stop);
        waiting.CancelAfter(patience);
        try
        {
            await foreach (var update in _updates.Reader.ReadAllAsync(waiting.Token))
            {
                var came = new Reading();
                if (!hear(update) || (update.Plan?.Summary.Step ?? update.Failure.Step) < step)
                    continue;

                // On a real railway the search between steps, which keeps one core busy, would have ended before the
                // step began.
                double waited = update.Plan?.Summary.Figures?.WaitedSeconds ?? 0;
                log.StepSeconds.Add(Stopwatch.GetElapsedTime(_sent.Timestamp, came.Timestamp).TotalSeconds - waited);
                log.StepProcessorSeconds.Add(Math.Max(0, (came.Processor - _sent.Processor).TotalSeconds - waited));
                log.FailedSteps += update.Plan is null ? 1 : 0;
                return update;
            }
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            log.FailedSteps++;
        }

        return null;
    }

    /// <summary>Waits until the pace lets some of the wanted seconds pass, and says how many: at least one.</summary>
    /// <param name="hear">Gets the plans of the steps that a controller starts meanwhile.</param>
    public async Task<int> PassAsync(
        int wanted, Pace? pace, Func<PlanUpdate, bool> hear, CancellationToken hurry, CancellationToken stop)
    {
        int allowed = pace is null ? wanted : 0;
        while (pace is not null && allowed == 0 && !hurry.IsCancellationRequested)
        {
            stop.ThrowIfCancellationRequested();
            allowed = await pace.AllowAsync(wanted, hurry);
            while (_updates.Reader.TryRead(out var update))
                hear(update);
        }

        return Math.Max(1, allowed);
    }

    private static ByteString BytesOf(Action<Stream> write) =>
        UnsafeByteOperations.UnsafeWrap(OutputFile.Packed(write));

    private async Task<OperatingDay> LoadAsync(Railway railway, Policy policy, DateOnly date, CancellationToken stop)
    {
        var zone = ZoneOf(railway);
        var zoned = railway.TimeZone is null ? railway.On(null, zone.Id) : railway;
        var request = new LoadTimetableRequest
        {
            Author = Author,
            Railway = BytesOf(stream => RailwayFile.Write(stream, zoned)),
            Policy = BytesOf(stream => ScenarioFile.WriteFor(railway, stream, new(default) { Policy = policy })),
            Learned = ByteString.CopyFrom(Learned.GetValueOrDefault().Bytes.Span),
            Roster = Crews is null ? ByteString.Empty : BytesOf(stream => RosterFile.Write(stream, Crews)),
            FromDate = date.Text(),
            SingleDay = !RepeatsDaily,
        };
        var day = OperatingDay.Alone(new LoadedTimetable("", zoned, policy, zone) { Roster = Crews }, date);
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

    private sealed class Reading
    {
        public long Timestamp { get; } = Stopwatch.GetTimestamp();

        public TimeSpan Processor { get; } = Environment.CpuUsage.TotalTime;
    }
}

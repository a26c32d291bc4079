using System.Diagnostics;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Hosting;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.StateTracker.Trains;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>
/// Applies each input, writes it to the journal, and takes a snapshot when a step is due. It does one thing at a time.
/// Whatever goes wrong, it forgets what it holds, and reads the latest snapshot and the journal again.
/// An input on which it fails is thus never in the journal, where it would stop every later start.
/// </summary>
internal sealed partial class Tracker(
    Archive archive, Messenger messenger, TrackerSettings settings, ControlSettings control, TimeProvider time,
    FeedBoard feeds, ILogger<Tracker> log) : IDisposable
{
    private const int SnapshotsKept = 30 + TrainRecords.StepsBetweenWholeSnapshots;
    private const int EntriesAtOnce = 200, MostCauses = 100;
    private const int LargestAudit = 8 << 20;

    private static readonly TimeSpan LongestSleep = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly AuditLog _audit = new(archive, settings);
    private readonly JournalLimit _journal = new(settings);
    private readonly TrackerMetrics _metrics = new();
    private RailwayState? _state;
    private Task? _firstQuestion;
    private string? _lastTrace;
    private long _captured;
    private IReadOnlyList<string> _causes = [];

    private bool FollowsFeed => settings.Clock == ClockSource.Feed;

    /// <exception cref="RefusedException">The tracker cannot take them yet, or not with their clock.</exception>
    public async Task<Receipt[]> ReportAsync(IReadOnlyList<ReportBatch> batches, bool fromFeed)
    {
        try
        {
            return await TakeAsync(batches, fromFeed);
        }
        catch (UnusableException error) when (batches is [var batch])
        {
            Unusable(batch.Author, error.InnerException);
            _metrics.Refused(1);
            return [new Receipt { Refusals = { new Refusal { Place = "batch", Cause = error.Message } } }];
        }
        catch (UnusableException)
        {
            List<Receipt> receipts = [];
            foreach (var batch in batches)
                receipts.AddRange(await ReportAsync([batch], fromFeed));
            return [.. receipts];
        }
    }

    /// <exception cref="RefusedException">
    /// An open disruption does not fit the new railway, or today would have none.
    /// </exception>
    public Task<Receipt[]> LoadAsync(LoadedTimetable loaded, StoredTimetable stored, Edition edition) =>
        InTurnAsync(async state =>
        {
            bool known = edition.SingleDay
                ? !IsClockSetBack(state) && state.Knows(edition.FromDate, loaded.Id)
                : state.ConfiguredTimetable == loaded.Id;
            if (edition.Configured && known)
                return [];

            // Nobody waits for the answer to a day's import, so that is put off when its date comes rather than refused
            // for good.
            if (!edition.SingleDay && state.Misfits(loaded.Railway).FirstOrDefault() is { Id: var id })
            {
                throw new RefusedException(
                    $"the open disruption '{id}' does not fit this railway; change or clear it first");
            }

            bool later = edition.FromDate != "" && NowOf(state) is { } now
                && ServiceDates.Parse(edition.FromDate) > loaded.DateAt(now.ToDateTimeOffset());
            if (later && !state.HasTimetable && !edition.Configured)
            {
                throw new RefusedException(
                    "there is no timetable for today yet; load that first, or leave out from_date");
            }

            await archive.SaveAsync(loaded, stored);
            edition.Timetable = loaded.Id;
            return await RecordAsync(state, new JournalEntry { Received = NowOf(state), Edition = edition });
        });

    /// <summary>Starts a step if one is due, and returns how long to wait before asking again.</summary>
    public Task<TimeSpan> TickAsync() => InTurnAsync(async state =>
    {
        if (NowOf(state) is not { } now || !state.HasTimetable)
            return LongestSleep;
        _metrics.Show(state, now, feeds.All);
        if (IsClockSetBack(state))
        {
            await RecordAsync(state, new JournalEntry { Received = now });
        }
        else if (state.IsDue(now))
        {
            // The step goes on with the trace of the last report that it takes into account.
            using var activity = Telemetry.Resume("step due", _lastTrace);
            await CaptureAsync(state, now);
        }

        var left = state.NextStep.ToDateTimeOffset() - time.GetUtcNow();
        return FollowsFeed || left > LongestSleep ? LongestSleep : left;
    });

    public Task<T> ReadAsync<T>(Func<RailwayState, T> read) => InTurnAsync(state => Task.FromResult(read(state)));

    public Task<TrackerState> DescribeAsync(IEnumerable<TrainRun> trains) => ReadAsync(state => new TrackerState
    {
        Now = state.Now is null ? null : NowOf(state),
        ClockFromFeed = FollowsFeed,
        Shadow = settings.Shadow,
        Railway = state.Fleet?.Day.Railway.Name ?? "",
        ServiceDate = state.Fleet?.Day.Key.ServiceDate ?? "",
        Step = state.Step,
        JournalEntry = state.JournalEntry,
        Disruptions = { state.Disruptions.All },
        Reports = state.Counts.Clone(),
        Overdue = { state.Fleet?.Overdue ?? [] },
        FeedSilent = state.IsFeedSilent,
        Trains = { trains.Distinct().Select(run => state.Fleet?.ProgressOf(run)).OfType<TrainProgress>() },
        LastHeard = state.LastHeard,
        Desk = state.Desk.State.Clone(),
        StepSeconds = control.StepSeconds,
        Feeds = { feeds.All },
        TimeZone = state.TimeZone,
        Causes = { _causes.Take(MostCauses) },
        Notices = { state.Notices },
    });

    /// <summary>
    /// Discards timetables. It waits for its turn, so that none goes that has just been loaded again.
    /// </summary>
    public Task DiscardAsync(IEnumerable<string> timetables) => InTurnAsync(async state =>
    {
        await Task.WhenAll(timetables.Except(state.Timetables).Select(archive.DiscardTimetableAsync));
        return true;
    });

    public void Dispose() => _turn.Dispose();

    private static async Task<(Receipt[] Receipts, AuditRecord Audit)> TryAsync(RailwayState state, JournalEntry entry)
    {
        try
        {
            var applied = await new JournalReader(state).ApplyAsync(entry);
            return applied.Audit.CalculateSize() <= LargestAudit
                ? applied
                : throw new ArgumentException($"its lines in the audit log would take over {LargestAudit >> 20} MB");
        }
        catch (Exception error) when (UnusableException.Explains(error))
        {
            throw new UnusableException(error);
        }
    }

    private Timestamp? NowOf(RailwayState state) =>
        FollowsFeed ? state.Now : new Timestamp { Seconds = time.GetUtcNow().ToUnixTimeSeconds() };

    private bool IsClockSetBack(RailwayState state) =>
        state.Now?.Seconds - NowOf(state)?.Seconds > ClockSetback.LeastSeconds;

    private Task<Receipt[]> TakeAsync(IReadOnlyList<ReportBatch> batches, bool fromFeed) => InTurnAsync(async state =>
    {
        var clocks = batches.Select(batch => batch.Clock).OfType<Timestamp>().ToList();
        if (clocks.Count > 0 && !FollowsFeed)
        {
            throw new RefusedException(
                "this tracker runs on the wall clock; start it with Tracker:Clock=feed to let a feed set the time");
        }

        if (!state.HasTimetable)
            throw new RefusedException("there is no timetable yet; load one first");

        // The timer deals with a clock that has gone back, once it has imported the timetables of the right days.
        if (IsClockSetBack(state))
            throw new RefusedException("the machine's clock has just gone back; try again in a moment");
        var now = batches[0].Clock ?? NowOf(state) ?? clocks.FirstOrDefault()
            ?? throw new RefusedException("the clock has not been set; send a batch that sets it");
        var entry = new JournalEntry { Received = now, Batches = { batches }, FromFeed = fromFeed, WaysChecked = true };
        return await RecordAsync(state, entry);
    });

    private async Task<Receipt[]> RecordAsync(RailwayState state, JournalEntry entry)
    {
        entry.ClockSetBack = IsClockSetBack(state);
        var (receipts, audit) = await TryAsync(state, entry);
        if (!await archive.AppendAsync(Logs.Journal, state.JournalEntry, entry, keep: null))
            throw new IOException("another tracker has written to the journal");
        _journal.Count(state.JournalEntry, entry.CalculateSize());
        _metrics.Took(entry, receipts);
        await _audit.AppendAsync(audit);
        _lastTrace = Activity.Current?.Id;

        // Feeds must not start steps faster than they end. What they bring meanwhile waits for the timer.
        bool early = entry.FromFeed && !FollowsFeed && time.GetElapsedTime(_captured) < LongestSleep;
        bool due = !early && state.Now is not null && state.IsDue(state.Now);
        if (due)
            await CaptureAsync(state, state.Now!);
        foreach (var receipt in receipts)
        {
            receipt.JournalEntry = state.JournalEntry;
            receipt.Step = due ? state.Step : 0;
            receipt.NextStep = state.NextStep;
        }

        return receipts;
    }

    private async Task CaptureAsync(RailwayState state, Timestamp now)
    {
        using var activity = Telemetry.Start("take snapshot");
        var audit = new AuditRecord { JournalEntry = state.JournalEntry };
        await state.MoveToAsync(now, audit);
        await ExpectEndsAsync(state);
        var snapshot = await new SnapshotTaker(state, archive, settings, control).TakeAsync(audit);
        await _audit.AppendOfStepAsync(audit);
        if (!await archive.AppendAsync(Logs.Snapshots, state.Step, snapshot, SnapshotsKept))
            throw new IOException("another tracker has taken a snapshot");
        activity?.SetTag("railops.step", state.Step);
        _lastTrace = null;
        _captured = time.GetTimestamp();
        _ = messenger.TellAsync(new SnapshotTaken(state.Step, snapshot.Situation));
        await archive.Store.TrimAsync(Logs.Journal, _journal.FirstKept(state.JournalEntry));
    }

    private async Task ExpectEndsAsync(RailwayState state)
    {
        var open = state.Disruptions.Listed(state.Now!, state.Fleet!.Day);
        if (open.Disruptions.Count == 0)
        {
            // The first question over the bus takes a fifth of a second, which the first disruption is not to wait for.
            _firstQuestion ??= AskPredictorAsync(open);
        }
        else if (await AskPredictorAsync(open) is { } answer)
        {
            state.Disruptions.Expect(answer.Ends);
            _causes = answer.Causes;
        }
        else
        {
            NoPrediction();
        }
    }

    private Task<EndsPredicted?> AskPredictorAsync(DisruptionsListed open) =>
        messenger.AskAsync<DisruptionsListed, EndsPredicted>(
            Queues.Predictor, open, TimeSpan.FromSeconds(settings.PredictorSeconds), CancellationToken.None);

    private async Task<T> InTurnAsync<T>(Func<RailwayState, Task<T>> work)
    {
        await _turn.WaitAsync();
        try
        {
            // An empty store may be given a backup at any moment.
            return await work(_state = _state is { HasTimetable: true } ? _state : await RecoverAsync());
        }
        catch (Exception error) when (error is not RefusedException)
        {
            _state = null;
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<RailwayState> RecoverAsync()
    {
        if (await archive.Store.GetAsync(Backup.Restoring) is not null)
            throw new IOException("a restore has not finished; run 'railops restore' again");
        var state = new RailwayState(archive, settings, control);
        if (await archive.Store.LastAsync(Logs.Snapshots) is > 0 and long step)
            await state.RestoreAsync(step, await archive.WholeSnapshotAsync(step));
        var reader = new JournalReader(state);
        while (await archive.Store.ReadAsync(Logs.Journal, state.JournalEntry
            + 1, EntriesAtOnce) is { Count: > 0 } entries)
        {
            foreach (var entry in entries)
            {
                var (_, audit) = await reader.ApplyAsync(Envelopes.Open<JournalEntry>(entry.Value).Record);
                await _audit.AppendAsync(audit);
            }
        }

        return state;
    }

    [LoggerMessage(LogLevel.Warning, "The predictor did not answer, so this step keeps the expected ends that it has")]
    private partial void NoPrediction();

    [LoggerMessage(LogLevel.Error, "A batch from {Author} could not be used, and was refused")]
    private partial void Unusable(string author, Exception? error);
}

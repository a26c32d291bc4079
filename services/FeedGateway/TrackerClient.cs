using System.Text;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.Extensions.Logging;
using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.FeedGateway.Sources;
using RailOps.Feeds;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Storage;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.FeedGateway;

/// <summary>
/// Takes one feed's messages to the tracker, and does not return until they are safe, however long that takes.
/// </summary>
internal sealed partial class TrackerClient(
    Feed feed, Archive archive, Messenger messenger, Func<(Link Link, string Fault)> link, ILogger log)
{
    private const int ItemsPerBatch = 2_000, RecordsKept = 100, EntriesPerRecord = 50, BytesPerEntry = 16 << 10;

    /// <summary>After a longer leap of a replay's clock, the day may be another.</summary>
    private const int Leap = 600;

    /// <summary>Each reading of some messages may add or change trains that the next can then follow.</summary>
    private const int MostRereadings = 3;

    private const int MostLooks = 10;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), BetweenTries = TimeSpan.FromSeconds(0.5);

    private readonly FeedStatus _status = new() { Name = feed.Name, Kind = feed.Settings.Kind!.ToLowerInvariant() };
    private readonly TaskCompletionSource<TimeZoneInfo> _zone = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Tally _rejected = Tally.OfRejected();
    private readonly MatchWatch _watch = new();
    private TrackerState _tracker = new();
    private FeedBatchBuilder? _builder;
    private (long Step, long Plan) _followed;
    private string? _obstacle;
    private string? _unrecorded;

    /// <summary>The railway's, once the tracker has said.</summary>
    public Task<TimeZoneInfo> Zone => _zone.Task;

    /// <inheritdoc cref="IIntake.Timetable"/>
    public string? Timetable => _builder?.TrainLookup.Day.Key is { } key ? $"{key.Timetable}/{key.ServiceDate}" : null;

    public async Task CarryAsync(List<Delivery> deliveries, CancellationToken stop)
    {
        var messages = deliveries.FindAll(delivery => delivery.Body is not null);
        var clock = deliveries.Max(delivery => delivery.Clock) is { } latest
            ? new Timestamp { Seconds = latest.ToUnixTimeSeconds() }
            : null;
        Record(messages);
        if (clock is not null && !(clock.Seconds < _tracker.Now?.Seconds + Leap))
            await SendAsync(new ReportBatch { Clock = clock }, stop);
        if (messages.Count == 0)
        {
            bool last = deliveries.Exists(delivery => delivery.IsLast);
            await SendAsync(clock is null ? null : new ReportBatch { Clock = clock, Urgent = last }, stop);
            return;
        }

        var before = _status.Clone();
        var (rejections, added) = await HandOverAsync(messages, clock, before, stop);
        for (int reading = 0; added && reading < MostRereadings; reading++)
        {
            // What the messages say of the trains that they add can only be used now. It is not counted twice.
            var counted = _status.Clone();
            await AwaitWiderDayAsync(stop);
            (_, added) = await HandOverAsync(messages, clock, before, stop);
            _status.Matched = counted.Matched;
            _status.Unmatched = counted.Unmatched;
            _status.Rejected = counted.Rejected;
            _status.Ignored = counted.Ignored;
            _status.NotUnderstood = counted.NotUnderstood;
        }

        _rejected.Add("feed", _status.Rejected - before.Rejected);
        if (rejections.Count > 0)
            await PersistAsync(() => SetAsideAsync(rejections, messages[^1].Received), stop);
        await SendAsync(
            deliveries.Exists(delivery => delivery.IsLast) ? new ReportBatch { Urgent = true } : null, stop);
    }

    private static IEnumerable<ReportBatch?> Parts(ReportBatch batch) =>
        batch.Added.Cast<IMessage>().Concat(batch.Reports).Concat(batch.Updates).Chunk(ItemsPerBatch)
            .Select(items => new ReportBatch
            {
                Added = { items.OfType<AddedTrain>() },
                Reports = { items.OfType<TrainReport>() },
                Updates = { items.OfType<TrainUpdate>() },
            });

    private static IMessage? ItemAt(ReportBatch batch, string place) =>
        place.Split('[', ']') is [var list, var number, ..] && int.TryParse(number, out int index)
            ? list switch
            {
                "added" => batch.Added[index],
                "reports" => batch.Reports[index],
                _ => batch.Updates[index],
            }
            : null;

    private async Task<(List<Rejection> Rejections, bool Added)> HandOverAsync(
        List<Delivery> messages, Timestamp? clock, FeedStatus counted, CancellationToken stop)
    {
        var builder = await PersistAsync(FollowAsync, stop);
        foreach (var (body, fault, received) in messages.Select(message =>
            (message.Body!.Value, message.Fault, message.Received)))
        {
            if (fault is null)
                builder.Read(feed.Adapter, body, received.ToUnixTimeSeconds());
            else
                builder.Reject(fault, body);
        }

        bool alive = builder.IsAlive;
        var (batch, rejections) = builder.Empty();
        int added = batch.Added.Count;
        foreach (var part in Parts(batch).DefaultIfEmpty(alive || clock is not null ? new() : null))
        {
            part?.Clock = clock;
            foreach (var refusal in (await SendAsync(part, stop, counted))?.Refusals ?? [])
            {
                var item = ItemAt(part!, refusal.Place);
                added -= item is AddedTrain ? 1 : 0;
                builder.Reject($"{refusal.Place}: {refusal.Cause}", Encoding.UTF8.GetBytes($"{item}"));
            }
        }

        return ([.. rejections, .. builder.Empty().Rejections], added > 0);
    }

    // The day has its new trains from the next step, which may be a moment away. A feed of changes would not say the
    // same again.
    private async Task AwaitWiderDayAsync(CancellationToken stop)
    {
        var before = _builder;
        for (int tries = 0; tries < MostLooks && await PersistAsync(FollowAsync, stop) == before; tries++)
        {
            await Task.Delay(BetweenTries, stop);
            await SendAsync(null, stop);
        }
    }

    private void Record(List<Delivery> messages)
    {
        try
        {
            if (feed.Settings.Record is not { } path || messages.Count == 0)
                return;
            Recording.Append(path, messages.Select(message => new Recorded(message.Received, message.Body!.Value)));
            _unrecorded = null;
        }
        catch (InputException error)
        {
            // A full disk must not stop the trains.
            if (_unrecorded is null)
            {
                _unrecorded = error.Message;
                Unrecorded(log, feed.Name, error.Message);
            }
        }
    }

    private async Task<FeedBatchBuilder> FollowAsync()
    {
        if (_tracker.Step == 0 || _builder is null)
            await AskAsync(null, _status);
        var latest = (Step: _tracker.Step, Plan: await archive.Store.LastAsync(Logs.Plans));
        if (latest.Step == 0)
            throw new IOException("the tracker has no timetable or no time yet");
        if (latest.Step != _followed.Step
            && (await archive.SituationAsync(await archive.Store.LastAsync(Logs.Snapshots))).Day is var day
            && !day.Key.Equals(_builder?.TrainLookup.Day.Key))
        {
            _builder = new FeedBatchBuilder(new TrainLookup(day), _status, _watch);
            _followed = default;
        }

        var trainLookup = _builder!.TrainLookup;
        if (latest.Plan != _followed.Plan && await archive.FindPlanAsync(latest.Plan) is { } plan)
            trainLookup.Plan = Day.Of(trainLookup.Day.Railway, new Scenario(default), plan.On(trainLookup.Day));
        _followed = latest;
        return _builder;
    }

    /// <param name="counted">Messages are counted only once they are safe.</param>
    private Task<Receipt?> SendAsync(ReportBatch? batch, CancellationToken stop, FeedStatus? counted = null) =>
        PersistAsync(() => AskAsync(batch, counted ?? _status), stop);

    private async Task<Receipt?> AskAsync(ReportBatch? batch, FeedStatus counted)
    {
        batch?.Author = $"feed {feed.Name}";
        var status = new FeedStatus(counted)
        {
            Warning = _obstacle ?? _unrecorded ?? counted.Warning,
            LastRejected = feed.Secrets.Hide(counted.LastRejected),
        };
        (status.Link, status.Fault) = link();
        var question = new TrackerAsked(batch?.ToByteArray()) { Feed = status.ToByteArray() };
        var answer = await messenger.AskAsync<TrackerAsked, TrackerAnswered>(
            Queues.Tracker, question, Patience, CancellationToken.None)
            ?? throw new IOException("the tracker does not answer");
        _tracker = TrackerState.Parser.ParseFrom(answer.State);
        if (_tracker.TimeZone != "")
            _zone.TrySetResult(LoadedTimetable.ZoneOf(_tracker.Railway, _tracker.TimeZone));
        return answer.Refused is { } refused ? throw new IOException(refused)
            : answer.Receipt is null ? null
            : Receipt.Parser.ParseFrom(answer.Receipt);
    }

    private async Task<bool> SetAsideAsync(List<Rejection> rejections, DateTimeOffset received)
    {
        var entries = rejections.TakeLast(EntriesPerRecord).Select(rejection => new SetAside.Types.Entry
        {
            Received = received.ToTimestamp(),
            Reason = feed.Secrets.Hide(rejection.Reason),
            Body = ByteString.CopyFrom(
                feed.Secrets.Hide(rejection.Body[..Math.Min(BytesPerEntry, rejection.Body.Length)]).Span),
        });
        string list = Logs.SetAside(feed.Name);
        return await archive.AppendAsync(
            list, await archive.Store.LastAsync(list) + 1, new SetAside { Entries = { entries } }, RecordsKept)
            ? true
            : throw new IOException("another gateway has this feed too");
    }

    private async Task<T> PersistAsync<T>(Func<Task<T>> attempt, CancellationToken stop)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                var result = await attempt().WaitAsync(stop);
                _obstacle = null;
                return result;
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                // A try or two fail whenever services start together.
                if (tries == 10)
                {
                    _obstacle = error.Message;
                    Waiting(log, feed.Name, error.Message);
                }

                await Task.Delay(BetweenTries, stop);
            }
        }
    }

    [LoggerMessage(LogLevel.Error, "Feed {Feed} is not being recorded: {Cause}")]
    private static partial void Unrecorded(ILogger log, string feed, string cause);

    [LoggerMessage(LogLevel.Warning, "Feed {Feed} is kept waiting: {Cause}")]
    private static partial void Waiting(ILogger log, string feed, string cause);
}

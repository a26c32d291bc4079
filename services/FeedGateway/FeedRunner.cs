using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using RailOps.FeedGateway.Sources;
using RailOps.Feeds.Stomp;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Storage;
using Link = RailOps.Contracts.FeedStatus.Types.Link;

namespace RailOps.FeedGateway;

/// <summary>
/// Keeps one feed connected. Its messages are handled apart from that, so a slow tracker never costs a heart-beat.
/// </summary>
internal sealed partial class FeedRunner : BackgroundService, IIntake
{
    private const int MostWaiting = 4096, MostAtOnce = 512;

    /// <summary>
    /// A replay's messages go together only within this time, so that its steps fall where they would have.
    /// </summary>
    private static readonly TimeSpan LongestSpan = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan BetweenStatuses = TimeSpan.FromSeconds(2),
        LongestBackOff = TimeSpan.FromMinutes(1);

    private readonly Channel<Delivery> _waiting = Channel.CreateBounded<Delivery>(MostWaiting);
    private readonly Feed _feed;
    private readonly TrackerClient _trackerClient;
    private readonly ILogger _log;
    private volatile Tuple<Link, string> _link = new(Link.Down, "it has yet to connect");
    private long _connected;

    public FeedRunner(Feed feed, Archive archive, Messenger messenger, ILogger<FeedRunner> log)
    {
        _feed = feed;
        _log = log;
        _trackerClient = new TrackerClient(feed, archive, messenger, () => (_link.Item1, _link.Item2), log);
    }

    public string? Timetable => _trackerClient.Timetable;

    public Task<TimeZoneInfo> ZoneAsync(CancellationToken stop) => _trackerClient.Zone.WaitAsync(stop);

    public void Connected()
    {
        if (_link.Item1 != Link.Connected)
            _connected = TimeProvider.System.GetTimestamp();
        Become(Link.Connected, "");
    }

    public ValueTask DeliverAsync(Delivery delivery, CancellationToken stop) =>
        _waiting.Writer.WriteAsync(delivery, stop);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken) =>
        await Task.WhenAll(ListenAsync(stoppingToken), HandleAsync(stoppingToken))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private async Task ListenAsync(CancellationToken stop)
    {
        var first = TimeSpan.FromSeconds(_feed.Settings.BackOffSeconds);
        for (var backOff = first; ; backOff = 2 * backOff < LongestBackOff ? 2 * backOff : LongestBackOff)
        {
            try
            {
                await _feed.Source.RunAsync(this, stop);
                Become(Link.Finished, "");
                return;
            }
            catch (Exception error) when (error is LoginRefusedException or InputException)
            {
                Become(Link.Stopped, error.Message);
                return;
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                // A server that accepts a connection only to drop it has not recovered.
                backOff = _link.Item1 == Link.Connected && TimeProvider.System.GetElapsedTime(_connected) > 10 * first
                    ? first
                    : backOff;
                Become(Link.Down, error.Message);
                await Task.Delay(
                    error is ServerBusyException busy && busy.Pause > backOff ? busy.Pause : backOff, stop);
            }
        }
    }

    private async Task HandleAsync(CancellationToken stop)
    {
        for (List<Delivery> taken = []; ; taken.Clear())
        {
            while (taken.Count < MostAtOnce
                && _waiting.Reader.TryPeek(out var next)
                && !(next.Clock - taken.FirstOrDefault()?.Clock > LongestSpan))
            {
                taken.Add(await _waiting.Reader.ReadAsync(stop));
            }

            try
            {
                await _trackerClient.CarryAsync(taken, stop);
            }
            catch (Exception error) when (!stop.IsCancellationRequested)
            {
                Failed(_log, _feed.Name, error);
                await _trackerClient.CarryAsync(
                    taken.ConvertAll(one => one with { Fault = $"it could not be handled: {error.Message}" }), stop);
            }

            foreach (var delivery in taken)
                await (delivery.WhenSafe?.Invoke() ?? Task.CompletedTask);

            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
            patience.CancelAfter(BetweenStatuses);
            await ((Task)_waiting.Reader.WaitToReadAsync(patience.Token).AsTask())
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.ThrowIfCancellationRequested();
        }
    }

    private void Become(Link link, string cause)
    {
        if (_link.Item1 == link && (link == Link.Connected || _link.Item2 == _feed.Secrets.Hide(cause)))
            return;
        _link = new(link, _feed.Secrets.Hide(cause));
        Changed(_log, link is Link.Down or Link.Stopped
            ? LogLevel.Warning
            : LogLevel.Information, _feed.Name, link, _link.Item2);
        _waiting.Writer.TryWrite(new Delivery(null));
    }

    [LoggerMessage(LogLevel.Error, "Messages of feed {Feed} could not be handled, and are set aside")]
    private static partial void Failed(ILogger log, string feed, Exception error);

    [LoggerMessage("Feed {Feed}: {Link}. {Cause}")]
    private static partial void Changed(ILogger log, LogLevel level, string feed, Link link, string cause);
}

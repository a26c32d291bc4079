using System.Collections.Concurrent;
using System.Net.WebSockets;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Views;
using RailOps.Hosting;

namespace RailOps.ControlRoom.Live;

/// <summary>
/// Keeps every open page up to date. Each message is written once for all of an audience, and a page that is slow skips
/// to the latest. It uses WebSockets because a browser has only six ordinary connections to a host, for all its
/// windows.
/// </summary>
internal sealed class Broadcaster(
    Scenes scenes, Statuses statuses, IOptions<JsonOptions> json, IHostApplicationLifetime lifetime,
    ILogger<Broadcaster> log)
    : RepeatingService(log)
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.5);

    private readonly ConcurrentDictionary<Channel<bool>, Audience> _pages = [];
    private readonly ConcurrentDictionary<Audience, Messages> _latest = [];

    public async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw ProblemException.Invalid(
                "", "this is a WebSocket; /api/plan and /api/status give the same on request");
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        using var stop =
            CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        var news = Channel.CreateBounded<bool>(
            new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
        var audience = Audience.Of(context.User);
        _pages[news] = audience;
        Wake();
        try
        {
            // A page sends nothing but its goodbye.
            await Task.WhenAny(
                SendAsync(socket, audience, news.Reader, stop.Token), socket.ReceiveAsync(new byte[1], stop.Token));
        }
        finally
        {
            _pages.TryRemove(news, out _);
            await stop.CancelAsync();
        }
    }

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        var audiences = _pages.Values.Distinct().ToList();
        foreach (var gone in _latest.Keys.Except(audiences))
            _latest.TryRemove(gone, out _);
        foreach (var audience in audiences)
            await RenewAsync(audience);
        return audiences is [] ? TimeSpan.FromHours(1) : Beat;
    }

    private async Task RenewAsync(Audience audience)
    {
        var latest = _latest.GetOrAdd(audience, _ => new Messages());
        if (await scenes.LatestAsync() is { } scene && scene.Plan.Version != latest.Version)
        {
            latest.Plan = Written(new { plan = scene.ViewFor(audience) });
            latest.Version = scene.Plan.Version;
        }

        Tell();
        latest.Status = Written(new { status = await statuses.NowAsync(audience) });
        Tell();
    }

    private async Task SendAsync(WebSocket socket, Audience audience, ChannelReader<bool> news, CancellationToken stop)
    {
        byte[]?[] sent = [null, null];
        await foreach (bool _ in news.ReadAllAsync(stop))
        {
            var messages = _latest.GetValueOrDefault(audience);
            byte[]?[] latest = [messages?.Plan, messages?.Status];
            foreach (byte[] message in latest.Except(sent).OfType<byte[]>())
                await socket.SendAsync(message, WebSocketMessageType.Text, endOfMessage: true, stop);
            sent = latest;
        }
    }

    private byte[] Written<T>(T message) => JsonSerializer.SerializeToUtf8Bytes(message, json.Value.SerializerOptions);

    private void Tell()
    {
        foreach (var page in _pages.Keys)
            page.Writer.TryWrite(true);
    }

    /// <summary>The last that has been written for one audience.</summary>
    private sealed class Messages
    {
        public long Version { get; set; }

        public byte[]? Plan { get; set; }

        public byte[]? Status { get; set; }
    }
}

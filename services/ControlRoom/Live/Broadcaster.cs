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
/// Keeps every open page up to date. Each message is written once for all, and a page that is slow skips to the latest.
/// It uses WebSockets because a browser has only six ordinary connections to a host, for all its windows.
/// </summary>
internal sealed class Broadcaster(
    Scenes scenes, Statuses statuses, IOptions<JsonOptions> json, IHostApplicationLifetime lifetime,
    ILogger<Broadcaster> log)
    : RepeatingService(log)
{
    private static readonly TimeSpan Beat = TimeSpan.FromSeconds(0.5);

    private readonly ConcurrentDictionary<Channel<bool>, bool> _pages = [];
    private long _version;
    private byte[]? _plan;
    private byte[]? _status;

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
        _pages[news] = true;
        Wake();
        try
        {
            // A page sends nothing but its goodbye.
            await Task.WhenAny(
                SendAsync(socket, news.Reader, stop.Token), socket.ReceiveAsync(new byte[1], stop.Token));
        }
        finally
        {
            _pages.TryRemove(news, out _);
            await stop.CancelAsync();
        }
    }

    protected override async Task<TimeSpan> RoundAsync(CancellationToken stopping)
    {
        if (_pages.IsEmpty)
        {
            _version = 0;
            _plan = null;
            _status = null;
            return TimeSpan.FromHours(1);
        }

        if (await scenes.LatestAsync() is { } scene && scene.Plan.Version != _version)
        {
            _plan = Written(new { plan = scene.View });
            _version = scene.Plan.Version;
        }

        Tell();
        _status = Written(new { status = await statuses.NowAsync() });
        Tell();
        return Beat;
    }

    private async Task SendAsync(WebSocket socket, ChannelReader<bool> news, CancellationToken stop)
    {
        byte[]?[] sent = [null, null];
        await foreach (bool _ in news.ReadAllAsync(stop))
        {
            byte[]?[] latest = [_plan, _status];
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
}

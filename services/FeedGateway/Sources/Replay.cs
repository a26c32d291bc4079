using RailOps.Feeds;

namespace RailOps.FeedGateway.Sources;

/// <summary>Plays a file, and sets the railway's clock to the time of each message.</summary>
internal sealed class Replay : ISource
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.25);

    private readonly string _path;
    private readonly double _speed;
    private readonly IAdapter _adapter;

    /// <exception cref="Formats.InputException">
    /// The file cannot be read, or nothing at its beginning has a time.
    /// </exception>
    public Replay(string path, double speed, IAdapter adapter)
    {
        _path = path;
        _speed = speed;
        _adapter = adapter;
        if (!Recording.Read(path).Take(1000).Any(message => TimeOf(message, TimeZoneInfo.Utc) is not null))
        {
            throw new Formats.InputException(
                path, "it holds no message of this kind of feed that says when it was sent");
        }
    }

    public async Task RunAsync(IIntake intake, CancellationToken stop)
    {
        var zone = await intake.ZoneAsync(stop);
        var began = TimeProvider.System.GetTimestamp();
        var first = Recording.Read(_path).Select(message => TimeOf(message, zone))
            .First(time => time is not null)!.Value;
        var clock = first;
        intake.Connected();
        foreach (var message in Recording.Read(_path))
        {
            if (TimeOf(message, zone) is { } sent && sent > clock)
                clock = sent;
            while ((clock - first) / _speed - TimeProvider.System.GetElapsedTime(began) is { Ticks: > 0 } wait)
            {
                await Task.Delay(wait < Tick ? wait : Tick, stop);
                if (wait > Tick)
                    await intake.DeliverAsync(new Delivery(null) { Clock = clock - ((wait - Tick) * _speed) }, stop);
            }

            await intake.DeliverAsync(new Delivery(message.Body) { Clock = clock, Received = clock }, stop);
        }

        await intake.DeliverAndWaitAsync(new Delivery(null) { Clock = clock, IsLast = true }, stop);
    }

    private DateTimeOffset? TimeOf(Recorded message, TimeZoneInfo zone)
    {
        try
        {
            return message.Received
                ?? (_adapter.TimeOf(message.Body, zone) is { } sent ? DateTimeOffset.FromUnixTimeSeconds(sent) : null);
        }
        catch (BadMessageException)
        {
            return null;
        }
    }
}

using System.Buffers;

namespace RailOps.Feeds.Stomp;

/// <summary>Cuts a stream into frames, however its reads fall.</summary>
public sealed class StompReader(Stream stream)
{
    public const int LongestBody = 16 << 20;

    private const int LongestLine = 64 << 10, MostHeaders = 1_000;

    private readonly byte[] _buffer = new byte[64 << 10];
    private ReadOnlyMemory<byte> _unread;

    /// <summary>How long the other end may send nothing at all. Only the time spent waiting for it counts.</summary>
    public TimeSpan Silence { get; set; } = Timeout.InfiniteTimeSpan;

    /// <exception cref="IOException">The stream has ended or gone silent, or is not STOMP.</exception>
    public async Task<StompFrame> ReadAsync(CancellationToken stop)
    {
        // An empty line between frames is a heart-beat.
        string command = "";
        while (command == "")
        {
            command = Payload.TextOrNull(await LineAsync(stop))
                ?? throw new IOException("the server does not speak STOMP");
        }

        List<(string, string)> headers = [];
        while (await LineAsync(stop) is { Length: > 0 } bytes)
        {
            // A header that is not text is one that a sender has added for itself, and must not cost the message.
            if (Payload.TextOrNull(bytes) is not { } line)
                continue;
            if (line.Split(':', 2) is not [var name, var value] || headers.Count == MostHeaders)
                throw new IOException("the server does not speak STOMP");
            headers.Add(
                StompFrame.Escapes(command) ? (StompFrame.Unescape(name), StompFrame.Unescape(value)) : (name, value));
        }

        var frame = new StompFrame(command, headers);
        long length = long.TryParse(frame["content-length"], out long given) ? given : 0;
        return frame with { Body = await UntilAsync(0, length, LongestBody, stop) };
    }

    private async Task<byte[]> LineAsync(CancellationToken stop) =>
        await UntilAsync((byte)'\n', 0, LongestLine, stop) is { } line
            ? line.AsSpan().TrimEnd((byte)'\r').ToArray()
            : throw new IOException("the server does not speak STOMP");

    // The result is null if there are too many bytes before the end. They are read all the same, so that the next frame
    // can be read too.
    private async Task<byte[]?> UntilAsync(byte end, long atLeast, int most, CancellationToken stop)
    {
        var kept = new ArrayBufferWriter<byte>();
        for (long count = 0; ;)
        {
            if (_unread.IsEmpty)
                await FillAsync(stop);
            int exempt = (int)Math.Clamp(atLeast - count, 0, _unread.Length);
            int found = _unread.Span[exempt..].IndexOf(end);
            int taken = found < 0 ? _unread.Length : exempt + found;
            if ((count += taken) <= most)
                kept.Write(_unread.Span[..taken]);
            _unread = _unread[(found < 0 ? taken : taken + 1)..];
            if (found >= 0 || (count > most && end != 0))
                return count <= most ? kept.WrittenSpan.ToArray() : null;
        }
    }

    private async Task FillAsync(CancellationToken stop)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop);
        patience.CancelAfter(Silence);
        try
        {
            _unread = _buffer.AsMemory(0, await stream.ReadAsync(_buffer, patience.Token));
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            throw new IOException($"the server has been silent for {Silence.TotalSeconds:0.#} s");
        }

        if (_unread.IsEmpty)
            throw new IOException("the server closed the connection");
    }
}

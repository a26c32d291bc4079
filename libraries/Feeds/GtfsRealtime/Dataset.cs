using Google.Protobuf;

namespace RailOps.Feeds.GtfsRealtime;

/// <summary>One message of GTFS-Realtime, parsed entity by entity.</summary>
internal sealed class Dataset
{
    /// <exception cref="BadMessageException">It is not GTFS-Realtime.</exception>
    public Dataset(ReadOnlyMemory<byte> message)
    {
        var feed = Parse(Payload.Bytes(message).Span);
        Header = feed.Header;
        foreach (var bytes in feed.Entity)
        {
            if (TryParse(FeedEntity.Parser, bytes) is { } entity)
                Entities.Add(entity);
            else
                Damaged.Add(bytes.Memory);
        }
    }

    public FeedHeader Header { get; }

    public List<FeedEntity> Entities { get; } = [];

    /// <summary>The entities that are not protobuf, or have text that is not UTF-8.</summary>
    public List<ReadOnlyMemory<byte>> Damaged { get; } = [];

    /// <summary>When it was made, in POSIX seconds; null if it does not say.</summary>
    public long? Time
    {
        get
        {
            ulong? time = Header.Timestamp > 0
                ? Header.Timestamp
                : Entities.Max(one => one.TripUpdate?.Timestamp ?? one.Vehicle?.Timestamp);
            return time > 0 ? Payload.PosixSeconds((long)time) : null;
        }
    }

    /// <summary>Parses the bytes, or returns null if they are no such message.</summary>
    public static T? TryParse<T>(MessageParser<T> parser, ByteString bytes)
        where T : class, IMessage<T>
    {
        try
        {
            return parser.ParseFrom(bytes);
        }
        catch (InvalidProtocolBufferException)
        {
            return null;
        }
    }

    private static UnparsedFeed Parse(ReadOnlySpan<byte> bytes)
    {
        var feed = TryParse(UnparsedFeed.Parser, ByteString.CopyFrom(bytes));
        if (feed is { Header: { HasGtfsRealtimeVersion: true } or { HasTimestamp: true } })
            return feed;
        throw new BadMessageException(bytes.TrimStart(" \t\r\n"u8) switch
        {
            [] => "it is empty",
            [(byte)'{' or (byte)'<', ..] => "it is text, where the binary form of GTFS-Realtime is needed",
            _ => "it is not GTFS-Realtime, or is cut short",
        });
    }
}

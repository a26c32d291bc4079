namespace RailOps.Feeds;

/// <summary>
/// Understands one kind of feed. It may remember earlier messages, and is used by one thread at a time.
/// </summary>
public interface IAdapter
{
    /// <summary>A part of the message that is malformed is rejected in the harvest, and the rest is used.</summary>
    /// <exception cref="BadMessageException">Nothing of it can be used.</exception>
    void Read(ReadOnlyMemory<byte> message, FeedBatchBuilder builder);

    /// <summary>When the message says that it was sent, in POSIX seconds; null if it does not say.</summary>
    /// <param name="zone">For a time without an offset.</param>
    /// <exception cref="BadMessageException">It is not a message of this kind.</exception>
    long? TimeOf(ReadOnlyMemory<byte> message, TimeZoneInfo zone);
}

public sealed class BadMessageException(string reason) : Exception(reason);

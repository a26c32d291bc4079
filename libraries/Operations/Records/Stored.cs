using System.Diagnostics;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts.Store;

namespace RailOps.Operations;

/// <summary>A record out of its envelope.</summary>
/// <param name="Trace">The trace in which it was written; empty for none.</param>
public sealed record Stored<T>(T Record, string Author, string Trace, DateTimeOffset Written = default);

public static class Envelopes
{
    /// <summary>
    /// The version of every record in <c>records.proto</c>. Adding a field that may be absent needs no new version.
    /// Version 2 lets a snapshot hold only changes, and reads every record of version 1 as it is.
    /// </summary>
    public const int Version = 2;

    public static byte[] Seal(IMessage record, string author, DateTimeOffset now) => new Envelope
    {
        Version = Version,
        Author = author,
        Written = Timestamp.FromDateTimeOffset(now),
        Trace = Activity.Current?.Id ?? "",
        Record = record.ToByteString(),
    }.ToByteArray();

    /// <exception cref="InvalidDataException">A newer RailOps wrote it.</exception>
    public static Stored<T> Open<T>(byte[] bytes)
        where T : IMessage, new()
    {
        var envelope = Envelope.Parser.ParseFrom(bytes);
        if (envelope.Version > Version)
        {
            throw new InvalidDataException(
                $"a stored {typeof(T).Name} has version {envelope.Version}, but this RailOps reads version {Version}");
        }

        var record = new T();
        record.MergeFrom(envelope.Record);
        return new Stored<T>(record, envelope.Author, envelope.Trace, envelope.Written?.ToDateTimeOffset() ?? default);
    }
}

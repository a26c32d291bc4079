using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts.Store;
using RailOps.Formats;

namespace RailOps.Storage;

/// <summary>The format of a backup, which is the same for either store.</summary>
internal static class BackupFile
{
    // This version must rise with Envelopes.Version too, or an older RailOps would restore records that it cannot open.
    private const string Family = "railops.backup/", Format = $"{Family}1";
    private const int LargestPart = 128 << 20;

    public static async Task WriteAsync(Stream output, IAsyncEnumerable<BackupPart> parts, DateTimeOffset now)
    {
        await using var packed = new GZipStream(output, CompressionLevel.Fastest, leaveOpen: true);
        var sum = new Crc32();
        var length = new byte[sizeof(int)];
        await foreach (var part in
            parts.Prepend(new() { Header = new() { Format = Format, Made = now.ToTimestamp() } }))
        {
            await WriteAsync(part.ToByteArray());
        }

        await WriteAsync(new BackupPart { End = sum.GetCurrentHashAsUInt32() }.ToByteArray());

        async Task WriteAsync(byte[] part)
        {
            sum.Append(part);
            BinaryPrimitives.WriteInt32LittleEndian(length, part.Length);
            await packed.WriteAsync(length);
            await packed.WriteAsync(part);
        }
    }

    /// <summary>
    /// Reads the parts, from the header on. Only a caller that reads to the end knows that the file is whole.
    /// </summary>
    /// <exception cref="InputException">It is no backup, is damaged, or is from a newer RailOps.</exception>
    public static IEnumerable<BackupPart> Read(string path)
    {
        using var packed = new GZipStream(Open(path), CompressionMode.Decompress);
        var sum = new Crc32();
        for (int number = 1; ; number++)
        {
            uint before = sum.GetCurrentHashAsUInt32();
            var part = Next(packed, sum);
            if (number == 1 && part?.Header?.Format is not Format)
            {
                throw new InputException(
                    path, part?.Header?.Format is { } format && format.StartsWith(Family, StringComparison.Ordinal)
                        ? $"it has the format {Names.Quote(format)}, and needs a newer RailOps than this,"
                            + $" which reads {Format}"
                        : "this is not a backup of RailOps");
            }

            if (part is null || (part.HasEnd && part.End != before))
            {
                throw new InputException(
                    path, part is null ? $"it is damaged or cut short at record {number}" : "its checksum is wrong");
            }

            if (part.HasEnd)
                yield break;
            yield return part;
        }
    }

    private static FileStream Open(string path)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("read", path, error);
        }
    }

    private static BackupPart? Next(Stream packed, Crc32 sum)
    {
        try
        {
            byte[] bytes = new byte[sizeof(int)];
            packed.ReadExactly(bytes);
            if (BinaryPrimitives.ReadInt32LittleEndian(bytes) is not (> 0 and <= LargestPart and int length))
                return null;
            bytes = new byte[length];
            packed.ReadExactly(bytes);
            sum.Append(bytes);
            return BackupPart.Parser.ParseFrom(bytes);
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            return null;
        }
    }
}

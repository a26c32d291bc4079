using System.ComponentModel;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace RailOps.Formats;

/// <summary>Reads a text file, packed or not.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class InputFile
{
    public const int MaxBytes = 256 << 20;

    private const int ChunkBytes = 1 << 16;

    private static ReadOnlySpan<byte> EndMark => "\0end of input\0"u8;

    /// <summary>The text as UTF-8 without a byte-order mark.</summary>
    /// <exception cref="InputException">It is not text in its encoding.</exception>
    public static ReadOnlyMemory<byte> Decode(Document document)
    {
        var bytes = Unpacked(document);
        char[] chunk = new char[Math.Clamp(bytes.Length, 1, ChunkBytes / 4)];
        using var text =
            new StrictReader(document.Name, StreamOf(bytes), document.Encoding ?? TextEncoding.Utf8, chunk.Length);
        var utf8 = new MemoryStream(bytes.Length);
        using (var writer = new StreamWriter(utf8, bufferSize: chunk.Length, leaveOpen: true))
        {
            while (text.Read(chunk, 0, chunk.Length) is > 0 and int count)
                writer.Write(chunk, 0, count);
        }

        // A tool that adds a byte-order mark may not look whether there is one already.
        var decoded = utf8.GetBuffer().AsMemory(0, (int)utf8.Length);
        while (decoded.Span.StartsWith(Encoding.UTF8.Preamble))
            decoded = decoded[Encoding.UTF8.Preamble.Length..];
        return decoded;
    }

    /// <summary>The bytes, out of their gzip if they are in one.</summary>
    public static ReadOnlyMemory<byte> Unpacked(Document document)
    {
        var (name, bytes) = document;
        try
        {
            return bytes.Span is [0x1F, 0x8B, ..] ? Unpack(bytes.Span, name) : bytes;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(name, "the gzip data is damaged or cut short", error);
        }
    }

    public static Document Read(string path)
    {
        InputException.ThrowIfNoFileName(path);
        try
        {
            using var file = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            long expected = file.CanSeek ? file.Length : 0;
            var bytes = new MemoryStream(expected <= MaxBytes ? (int)expected : throw TooLarge(path));
            Copy(file, bytes, MaxBytes, path);
            return new Document(path, bytes.GetBuffer().AsMemory(0, (int)bytes.Length));
        }
        catch (Exception error) when (InputException.IsAboutFile(error))
        {
            throw InputException.Cannot("read", path, error);
        }
    }

    private static MemoryStream StreamOf(ReadOnlyMemory<byte> bytes) => MemoryMarshal.TryGetArray(bytes, out var held)
        ? new(held.Array!, held.Offset, held.Count, writable: false)
        : new(bytes.ToArray());

    private static ReadOnlyMemory<byte> Unpack(ReadOnlySpan<byte> packed, string path)
    {
        // GZipStream stops in silence where its input is cut short. A member added at the end comes out only if all
        // before it was whole.
        var marked = new MemoryStream(packed.Length + 64);
        marked.Write(packed);
        using (var mark = new GZipStream(marked, CompressionLevel.NoCompression, leaveOpen: true))
            mark.Write(EndMark);

        // Measuring first costs milliseconds, and refuses a bomb without holding any of it.
        using var measured = Unpacking(marked);
        byte[] bytes = new byte[Copy(measured, Stream.Null, MaxBytes + EndMark.Length, path)];
        using var unpacked = Unpacking(marked);
        unpacked.ReadExactly(bytes);
        return bytes.AsSpan().EndsWith(EndMark) ? bytes.AsMemory(..^EndMark.Length) : throw new InvalidDataException();
    }

    private static GZipStream Unpacking(MemoryStream packed)
    {
        packed.Position = 0;
        return new GZipStream(packed, CompressionMode.Decompress, leaveOpen: true);
    }

    private static int Copy(Stream source, Stream target, int limit, string path)
    {
        byte[] chunk = new byte[ChunkBytes];
        int total = 0;
        while (source.Read(chunk) is > 0 and int count)
        {
            total += count;
            if (total > limit)
                throw TooLarge(path);
            target.Write(chunk, 0, count);
        }

        return total;
    }

    private static InputException TooLarge(string path) =>
        new(path, $"it holds more than {MaxBytes >> 20} MB, the most that is read");
}

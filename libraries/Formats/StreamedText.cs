using System.ComponentModel;
using System.IO.Compression;

namespace RailOps.Formats;

/// <summary>A text file that is too large to hold, packed or not. It guards the limits as it is read.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StreamedText : ReadOnlyStream
{
    public const long MaxBytes = 8L << 30;

    private const int HeadBytes = 4;

    private readonly string _name;
    private readonly int _longestLine;
    private ReadOnlyMemory<byte> _head;
    private long _total;
    private long _line;

    private StreamedText(string name, Stream source, int longestLine)
        : base(source)
    {
        _name = name;
        _longestLine = longestLine;
        byte[] head = new byte[HeadBytes];
        _head = head.AsMemory(0, this.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false));
    }

    private ReadOnlySpan<byte> Head => _head.Span;

    /// <summary>
    /// Reading bytes that are not text in its encoding, by default UTF-8, is an <see cref="InputException"/>.
    /// </summary>
    public static StreamReader Open(
        string name, Stream source, int longestLine = 1 << 20, TextEncoding? encoding = null) =>
            new StrictReader(
                name, Unpacked(name, source, longestLine), encoding ?? TextEncoding.Utf8, bufferSize: 1 << 16);

    /// <summary>The source's bytes, unpacked if they are in a gzip.</summary>
    public static Stream Unpacked(string name, Stream source, int longestLine)
    {
        var bytes = new StreamedText(name, source, int.MaxValue);
        Stream unpacked = bytes.Head is [0x1F, 0x8B, ..] ? new GZipStream(bytes, CompressionMode.Decompress) : bytes;
        return new StreamedText(name, unpacked, longestLine);
    }

    public static InputException TooLarge(string name) =>
        new(name, $"it holds more than {MaxBytes >> 30} GB, the most that is read");

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(_head.Length, buffer.Length);
        if (count > 0)
        {
            _head.Span[..count].CopyTo(buffer);
            _head = _head[count..];
            return count;
        }

        try
        {
            count = base.Read(buffer);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException(_name, "it is damaged or cut short", error);
        }

        int lastEnd = buffer[..count].LastIndexOfAny("\r\n"u8);
        _total = _total + count;
        _line = lastEnd < 0 ? _line + count : count - lastEnd;
        return _total > MaxBytes ? throw TooLarge(_name)
            : _line > _longestLine
                ? throw new InputException(
                    _name, $"a line is longer than {_longestLine >> 20} MB, the most that is read")
            : count;
    }
}

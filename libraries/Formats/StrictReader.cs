using System.Text;

namespace RailOps.Formats;

/// <summary>
/// The one place where a file's bytes become text: by its byte-order mark, or else by the given encoding.
/// It counts lines, so that bytes which are no text are an error that says where they are.
/// </summary>
internal sealed class StrictReader(string name, Stream bytes, TextEncoding encoding, int bufferSize)
    : StreamReader(bytes, encoding.Encoding, detectEncodingFromByteOrderMarks: true, bufferSize)
{
    // Lines end in either or both, so the larger count is that of the lines.
    private int _lineFeeds, _carriageReturns;

    /// <summary>
    /// What stands for undecodable bytes. A byte-order mark brings an encoding with a replacement of its own.
    /// </summary>
    private char Undecodable => ((DecoderReplacementFallback)CurrentEncoding.DecoderFallback).DefaultString[0];

    public override int Read()
    {
        int next = base.Read();
        if (next >= 0)
            Check([(char)next]);
        return next;
    }

    // The other ways of reading a block all come here.
    public override int Read(char[] buffer, int index, int count)
    {
        int read = base.Read(buffer, index, count);
        Check(buffer.AsSpan(index, read));
        return read;
    }

    public override string? ReadLine()
    {
        string? line = base.ReadLine();
        Check(line);
        _lineFeeds++;
        _carriageReturns++;
        return line;
    }

    public override string ReadToEnd()
    {
        string rest = base.ReadToEnd();
        Check(rest);
        return rest;
    }

    // No text holds a zero, but UTF-16 without its byte-order mark is full of them, and is otherwise sound UTF-8.
    private void Check(ReadOnlySpan<char> text)
    {
        int fault = text.IndexOfAny(Undecodable, '\0');
        var sound = fault < 0 ? text : text[..fault];
        _lineFeeds += sound.Count('\n');
        _carriageReturns += sound.Count('\r');
        if (fault < 0)
            return;
        int line = Math.Max(_lineFeeds, _carriageReturns) + 1;
        throw new InputException(
            name, line, $"this line is not {CurrentEncoding.WebName.ToUpperInvariant()} text; {encoding.Advice}");
    }
}

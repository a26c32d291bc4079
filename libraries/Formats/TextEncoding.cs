using System.ComponentModel;
using System.Text;

namespace RailOps.Formats;

/// <summary>How a file without a byte-order mark is encoded. It is UTF-8 unless a person names another.</summary>
/// <param name="Advice">What to do about a file that is not so encoded.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record TextEncoding(Encoding Encoding, string Advice)
{
    public const string Wanted = "the name of an encoding, such as windows-1250";

    private const string SaveAsUtf8 = "save it as UTF-8";

    // U+FFFF is no character, so unlike the usual U+FFFD it cannot be part of a sound text.
    private static readonly DecoderFallback MarkUndecodable = new DecoderReplacementFallback("\uFFFF");

    static TextEncoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Strict UTF-8, for a file that its user can save again.</summary>
    public static TextEncoding Utf8 => field ??= new(Get("utf-8"), SaveAsUtf8);

    /// <summary>Strict UTF-8, for somebody else's file whose encoding could have been named and was not.</summary>
    public static TextEncoding Unnamed =>
        field ??= Utf8 with { Advice = $"{SaveAsUtf8}, or name its encoding with --encoding" };

    /// <summary>The encoding with this name, or null if .NET knows none.</summary>
    public static TextEncoding? Named(string name)
    {
        try
        {
            return new(Get(name.Trim()), $"{SaveAsUtf8}, or name another encoding");
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static Encoding Get(string name) =>
        Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, MarkUndecodable);
}

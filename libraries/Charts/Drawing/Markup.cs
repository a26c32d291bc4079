using System.Runtime.CompilerServices;
using System.Text;

namespace RailOps.Charts.Drawing;

/// <summary>
/// Builds SVG or HTML from interpolated strings. Only their literal parts are markup: every value put into one is
/// escaped, so no name can become a tag or end an attribute.
/// </summary>
public sealed class Markup
{
    private readonly StringBuilder _text = new();

    public bool IsEmpty => _text.Length == 0;

    /// <summary>Takes text as markup, without escaping it. It is only for what can hold no user's text.</summary>
    public static Markup Trusted(string markup)
    {
        var trusted = new Markup();
        trusted._text.Append(markup);
        return trusted;
    }

    public Markup Add([InterpolatedStringHandlerArgument("")] Template template)
    {
        // The template has already written itself here.
        _ = template;
        return this;
    }

    public void WriteTo(TextWriter writer) => writer.Write(_text);

    public override string ToString() => _text.ToString();

    [InterpolatedStringHandler]
    public readonly struct Template
    {
        private readonly StringBuilder _text;

        public Template(int literalLength, int formattedCount, Markup target)
        {
            _ = (literalLength, formattedCount);
            _text = target._text;
        }

        public void AppendLiteral(string markup) => _text.Append(markup);

        // The text is copied in small pieces, since one large block would set off a full garbage collection.
        public void AppendFormatted(Markup markup)
        {
            foreach (var chunk in markup._text.GetChunks())
                _text.Append(chunk);
        }

        /// <summary>
        /// Writes the number to a tenth, which is finer than a pixel. Charts write so many numbers that formatting
        /// doubles would be slow.
        /// </summary>
        public void AppendFormatted(double number)
        {
            long tenths = (long)Math.Round(Math.Abs(number) * 10);
            _text.Append(number < 0 && tenths > 0 ? "-" : "").Append(tenths / 10);
            if (tenths % 10 != 0)
                _text.Append('.').Append(tenths % 10);
        }

        public void AppendFormatted(string? text)
        {
            foreach (char letter in text ?? "")
            {
                if (Escape(letter) is { } escaped)
                    _text.Append(escaped);
                else
                    _text.Append(letter);
            }
        }

        private static string? Escape(char letter) => letter switch
        {
            '&' => "&amp;",
            '<' => "&lt;",
            '>' => "&gt;",
            '"' => "&quot;",
            '\'' => "&#39;",

            // XML has no way to write these characters.
            (< ' ' and not '\n') or '\uFFFE' or '\uFFFF' => "\uFFFD",
            _ => null,
        };
    }
}

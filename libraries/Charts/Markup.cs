using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace RailOps.Charts;

/// <summary>
/// Builds SVG or HTML from interpolated strings. Only their literal parts are markup: every value put into one is escaped,
/// so no name can become a tag or end an attribute.
/// </summary>
internal sealed class Markup
{
    private readonly StringBuilder _text = new();

    public bool IsEmpty => _text.Length == 0;

    public Markup Add([InterpolatedStringHandlerArgument("")] Template template)
    {
        // The template has already written itself here.
        _ = template;
        return this;
    }

    public override string ToString() => _text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Template
    {
        private readonly StringBuilder _text;

        public Template(int literalLength, int formattedCount, Markup target)
        {
            _ = (literalLength, formattedCount);
            _text = target._text;
        }

        public void AppendLiteral(string markup) => _text.Append(markup);

        public void AppendFormatted(Markup markup) => _text.Append(markup._text);

        public void AppendFormatted(double number) => _text.Append(Math.Round(number, 1).ToString(CultureInfo.InvariantCulture));

        public void AppendFormatted(string? text)
        {
            foreach (var letter in text.AsSpan().EnumerateRunes())
            {
                _text.Append(letter.Value switch
                {
                    '&' => "&amp;",
                    '<' => "&lt;",
                    '>' => "&gt;",
                    '"' => "&quot;",
                    '\'' => "&#39;",
                    // XML has no way to write these.
                    (< ' ' and not '\n') or 0xFFFE or 0xFFFF => "\uFFFD",
                    _ => letter.ToString(),
                });
            }
        }
    }
}

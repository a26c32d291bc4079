using System.Globalization;

namespace RailOps.Charts.Drawing;

/// <summary>One SVG picture. Its legend lists the pens that were used.</summary>
public sealed class Canvas(string title, double width = Canvas.Width)
{
    /// <summary>Across a sheet of A4, text of size 11 then comes out at just over 8 points.</summary>
    public const double Width = 720;
    public const double LineHeight = 13;

    private readonly HashSet<Pen> _used = [];

    public Markup Body { get; } = new();

    /// <summary>A generous estimate, since the reader's fonts are unknown.</summary>
    public static double WidthOf(string text)
    {
        double sum = 0;
        foreach (char letter in text)
            sum += letter >= '\u2E80' ? 11.5 : char.IsUpper(letter) ? 7.8 : 6.4;
        return sum;
    }

    public static string Shorten(string text, int letters = 28)
    {
        var whole = new StringInfo(text);
        return whole.LengthInTextElements <= letters ? text : whole.SubstringByTextElements(0, letters - 1) + "…";
    }

    public Markup Use(Pen pen)
    {
        _used.Add(pen);
        return pen.Attributes;
    }

    /// <summary>Starts a part of the picture outside which nothing shows. Unlike a clip path, it needs no id.</summary>
    public void BeginClip(double left, double top, double across, double down) =>
        Body.Add($"<svg x='{left}' y='{top}' width='{across}' height='{down}' viewBox='{left} {top} {across} {down}'>");

    public void EndClip() => Body.Add($"</svg>");

    /// <summary>Text on a white halo, so that it can be read over lines.</summary>
    public void Label(string text, double x, double y, string colour = Palette.Ink, double degrees = 0) => Body
        .Add($"<text class='label' transform='translate({x} {y}) rotate({degrees})' dy='.35em' text-anchor='middle'"
            + $" fill='{colour}' ")
        .Add($"stroke='#fff' stroke-width='3' paint-order='stroke' pointer-events='none'>{text}</text>");

    public Markup Finish(double height, params Pen[] legend)
    {
        double x = 8;
        double y = height + 14;
        Body.Add($"<g class='legend'>");
        foreach (var pen in legend.Where(_used.Contains))
        {
            double entry = 44 + WidthOf(pen.Meaning);
            if (x + entry > width)
            {
                x = 8;
                y = y + 20;
            }

            Body.Add($"<path transform='translate({x} {y})' d='{Sample(pen.Symbol)}' {pen.Attributes}/>");
            Body.Add($"<text x='{x + 30}' y='{y + 4}' fill='{Palette.Muted}'>{pen.Meaning}</text>");
            x += entry;
        }

        return new Markup()
            .Add($"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {width} {y + 14}' role='img'"
                + $" aria-label='{title}' ")
            .Add($"font-family='system-ui,sans-serif' font-size='11' stroke-linejoin='round'>{Body}</g></svg>\n");
    }

    private static string Sample(Symbol symbol) => symbol switch
    {
        Symbol.Line or Symbol.Band => "M0 0h24",
        Symbol.Square => "M12-4h8v8h-8z",
        Symbol.Arc => "M2 4c0-11 20-11 20 0",
        Symbol.Disc => "M10 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0",
        Symbol.Diamond => "M10 0l6-6 6 6-6 6z",
        _ => "M0-6h24v12h-24z",
    };
}

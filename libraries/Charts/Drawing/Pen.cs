namespace RailOps.Charts.Drawing;

/// <summary>How one kind of thing is drawn, and what the legend calls it.</summary>
internal sealed record Pen(string Meaning, string Colour, double Width = 0)
{
    public Symbol Symbol { get; init; } = Symbol.Line;

    public string Dashes { get; init; } = "none";

    /// <summary>The attributes of an SVG element that is drawn with it.</summary>
    public Markup Attributes => Symbol switch
    {
        Symbol.Line or Symbol.Arc or Symbol.Diamond =>
            new Markup().Add($"fill='none' stroke='{Colour}' stroke-width='{Width}' stroke-dasharray='{Dashes}'"),
        Symbol.Shade => new Markup().Add($"fill='{Colour}' fill-opacity='.16' stroke='{Colour}' stroke-dasharray='{Dashes}'"),
        Symbol.Disc => new Markup().Add($"fill='{Colour}' fill-opacity='.55' stroke='{Colour}'"),
        _ => new Markup().Add($"fill='{Colour}'"),
    };
}

internal enum Symbol
{
    Line,
    Arc,
    Bar,
    Shade,
    Disc,
    Diamond,
}

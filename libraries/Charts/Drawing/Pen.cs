namespace RailOps.Charts.Drawing;

/// <summary>How one kind of thing is drawn, and what the legend calls it.</summary>
public sealed class Pen(string meaning, string colour, double width = 0)
{
    public string Meaning => meaning;

    public Symbol Symbol { get; init; } = Symbol.Line;

    public string Dashes { get; init; } = "none";

    /// <summary>The attributes of an SVG element that is drawn with it.</summary>
    public Markup Attributes => field ??= Symbol switch
    {
        Symbol.Line or Symbol.Arc or Symbol.Diamond =>
            new Markup().Add($"fill='none' stroke='{colour}' stroke-width='{width}' stroke-dasharray='{Dashes}'"),
        Symbol.Shade =>
            new Markup().Add($"fill='{colour}' fill-opacity='.16' stroke='{colour}' stroke-dasharray='{Dashes}'"),
        Symbol.Square => new Markup().Add($"fill='{colour}' stroke='{Palette.Ink}'"),
        Symbol.Band => new Markup().Add($"fill='none' stroke='{colour}' stroke-width='{width}' stroke-opacity='.35'"),
        Symbol.Disc => new Markup().Add($"fill='{colour}' fill-opacity='.55' stroke='{colour}'"),
        _ => new Markup().Add($"fill='{colour}'"),
    };
}

public enum Symbol
{
    Line,
    Arc,
    Bar,
    Shade,
    Disc,
    Diamond,
    Square,

    /// <summary>A broad, pale line, to go under another.</summary>
    Band,
}

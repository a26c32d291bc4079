namespace RailOps.Charts.Drawing;

/// <summary>Okabe and Ito's colours, which stay distinct with colour blindness, a dark violet and some greys.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2";
    public const string SkyBlue = "#56b4e9";
    public const string Orange = "#e69f00";
    public const string Vermilion = "#d55e00";
    public const string Purple = "#cc79a7";
    public const string Green = "#009e73";
    public const string Yellow = "#f0e442";
    public const string Violet = "#5e3c99";
    public const string Ink = "#1b2430";
    public const string Muted = "#5b6675";
    public const string Faint = "#b4bcc7";
    public const string Grid = "#e6e9ee";
}

namespace RailOps.Charts.Drawing;

/// <summary>The pens for what looks the same on the map and in the diagrams.</summary>
internal static class CommonPens
{
    public static readonly Pen Diverted = new("Diverted", Palette.Violet, 2.6);
    public static readonly Pen EmptyRun = new("Empty run", Palette.Ink, 1.7) { Dashes = "1.5 3" };
    public static readonly Pen AddedStop = new("Extra stop", Palette.Yellow) { Symbol = Symbol.Square };
    public static readonly Pen Coupled = new("Coupled trains", Palette.Green, 7) { Symbol = Symbol.Band };
}

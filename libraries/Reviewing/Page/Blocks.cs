using RailOps.Charts.Drawing;

namespace RailOps.Reviewing.Page;

/// <summary>The pieces that the sections of the page are made of.</summary>
internal static class Blocks
{
    public static Markup Figure(string title, string caption, Markup picture) =>
        new Markup().Add($"<figure><figcaption><h3>{title}</h3>{caption}</figcaption>{picture}</figure>\n");

    public static Markup Paragraph(string text) => new Markup().Add($"<p>{text}</p>");

    /// <summary>A paragraph that says how to read what stands beside it.</summary>
    public static Markup Remark(string text) => new Markup().Add($"<p class='remark'>{text}</p>");

    public static Markup Together(params IEnumerable<Markup> parts) =>
        parts.Aggregate(new Markup(), (all, part) => all.Add($"{part}"));
}

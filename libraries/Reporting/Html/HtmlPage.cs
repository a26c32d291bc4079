using System.Security.Cryptography;
using System.Text;
using RailOps.Charts.Drawing;

namespace RailOps.Reporting.Html;

public sealed record PageSection(string Id, string Title, Markup Body);

/// <summary>The styles and the script of a page that people work with. Neither may hold any user's text.</summary>
public sealed record PageExtras(string Styles, string? Script);

/// <summary>The frame of every document that RailOps writes. It needs no other file.</summary>
public static class HtmlPage
{
    /// <summary>Makes the page. Empty sections are left out.</summary>
    /// <param name="index">The address of the index that lists this page, if there is one.</param>
    public static Markup Of(
        string title, string context, string subtitle, Markup lead, PageSection[] sections, string footer = "",
        string? index = null, PageExtras? extras = null)
    {
        // A browser reads every line end as a line feed before it checks the script against its hash.
        string? script = extras?.Script?.ReplaceLineEndings("\n");
        string allowed = script is null
            ? "'none'"
            : $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
        sections = Array.FindAll(sections, section => !section.Body.IsEmpty);
        var page = new Markup().Add($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline';
              img-src data:; script-src {allowed}">
            <link rel="icon" href="data:,">
            <title>{title} · RailOps</title>
            <style>{Style.Sheet}{Markup.Trusted(extras?.Styles ?? "")}</style>
            </head>
            <body>
            <header>
            <p class="context">{context}</p>
            <h1>{title}</h1>
            <p>{subtitle}</p>
            <nav>
            """);
        if (index is not null)
            page.Add($"<a href='{index}'>← All contingency plans</a>");
        foreach (var section in sections)
            page.Add($"<a href='#{section.Id}'>{section.Title}</a>");
        page.Add($"</nav>\n</header>\n<main>\n{lead}");
        foreach (var section in sections)
            page.Add($"<section id='{section.Id}'><h2>{section.Title}</h2>\n{section.Body}</section>\n");
        page.Add($"</main>\n<footer>Made by RailOps. {footer}</footer>\n");
        if (script is not null)
            page.Add($"<script type='module'>{Markup.Trusted(script)}</script>\n");
        return page.Add($"</body>\n</html>\n");
    }

    /// <summary>One figure of a list of the class <c>headline</c>.</summary>
    public static Markup Tile(string name, string value, string note, string mood = "plain") =>
        new Markup().Add($"<div class='{mood}'><dt>{name}</dt><dd><strong>{value}</strong>{note}</dd></div>");
}

using RailOps.Charts.Drawing;

namespace RailOps.Reporting.Html;

public sealed record PageSection(string Id, string Title, Markup Body);

/// <summary>The frame of every document that RailOps writes. It needs no script and no other file.</summary>
public static class HtmlPage
{
    /// <summary>Makes the page. Empty sections are left out.</summary>
    /// <param name="index">The address of the index that lists this page, if there is one.</param>
    public static Markup Of(
        string title, string context, string subtitle, Markup lead, PageSection[] sections, string footer = "",
        string? index = null)
    {
        sections = Array.FindAll(sections, section => !section.Body.IsEmpty);
        var page = new Markup().Add($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline';
              img-src data:">
            <link rel="icon" href="data:,">
            <title>{title} · RailOps</title>
            <style>{Style.Sheet}</style>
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
        return page.Add($"</main>\n<footer>Made by RailOps. {footer}</footer>\n</body>\n</html>\n");
    }
}

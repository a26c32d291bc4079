using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace RailOps.Tests.Product;

public sealed partial class ManualTests
{
    internal static string[] Pages =>
        [.. Directory.GetFiles(Places.Root, "*.md"), .. Manual];

    private static string[] Manual =>
        Directory.GetFiles(Places.InRepository("docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_link_within_the_repository_leads_to_a_file_and_a_heading_that_exist()
    {
        var links = Pages.SelectMany(page => Link().Matches(File.ReadAllText(page)), (page, link) => (
            Page: page,
            Target: link.Groups[1].Value is { Length: > 0 } path
                ? Path.GetFullPath(path, Path.GetDirectoryName(page)!)
                : page,
            Heading: link.Groups[2].Value)).ToList();

        Assert.True(links.Count > 200);
        Assert.All(links, link => Assert.True(HasContent(link.Target), link.Target));
        Assert.All(
            links.Where(link => link.Heading != ""), link => Assert.Contains(link.Heading, Anchors(link.Target)));
    }

    [Fact]
    public void The_README_lists_every_page() => Assert.All(
        Manual.Select(page => Path.GetRelativePath(Places.Root, page).Replace('\\', '/')),
        page => Assert.Contains($"({page})", File.ReadAllText(Places.InRepository("README.md"))));

    [Fact]
    public void Every_package_is_listed_among_the_dependencies() =>
        Assert.All(
            XDocument.Load(Places.InRepository("Directory.Packages.props")).Descendants("PackageVersion"), package =>
                Assert.Contains(
                    $"`{package.Attribute("Include")!.Value}`",
                    File.ReadAllText(Places.InRepository("docs/reference/dependencies.md"))));

    // Git keeps no empty folder, so a link to one would be broken in every other checkout.
    private static bool HasContent(string path) =>
        File.Exists(path) || (Directory.Exists(path) && Directory.EnumerateFileSystemEntries(path).Any());

    private static IEnumerable<string> Anchors(string page) => File.ReadLines(page)
        .Where(line => line.StartsWith('#'))
        .Select(heading => Punctuation().Replace(heading, "").Trim().Replace(' ', '-').ToLowerInvariant());

    [GeneratedRegex(@"\]\((?!\w+:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"[^\w \-]")]
    private static partial Regex Punctuation();
}

using RailOps.Charts.Drawing;
using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Importing.Inference;
using RailOps.Reporting.Html;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.ImportReport;

/// <summary>
/// The page on which a user checks an import: a map, and all that was settled, with how to correct it.
/// </summary>
/// <param name="overridesFile">Where corrections go, whether or not that file exists yet.</param>
internal sealed class ReportPage(ImportedDay day, IReadOnlyList<string> warnings, string overridesFile)
{
    private static readonly string[] Scripts = ["dom.js", "map.js", "corrections.js", "findings.js"];

    private static readonly (Basis Basis, string Meaning)[] Bases =
    [
        (Basis.Guessed, "from how the trains run"),
        (Basis.Read, "from the timetable"),
        (Basis.Mapped, "from OpenStreetMap"),
        (Basis.Learned, "from days as run"),
        (Basis.Overridden, "by your corrections"),
    ];

    private readonly ReportData _data = new(day);
    private readonly Dictionary<Basis, int> _counts = day.Findings.CountBy(finding => finding.Basis).ToDictionary();

    public void Write(Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        ToHtml().WriteTo(writer);
    }

    public Markup ToHtml()
    {
        var railway = day.Railway;
        return HtmlPage.Of(
            railway.Name,
            $"The import of {railway.Date:dddd yyyy-MM-dd}",
            $"{Count(railway.Stations.Count, "place")}, {Count(railway.Sections.Count, "section")} and"
                + $" {Count(railway.Trains.Count, "train")}",
            Headline(),
            [
                new("warnings", "Warnings", Warnings()),
                new("besides", "What your overrides changed besides", SideEffects()),
                new("settled", "What was settled, the most doubtful first", Explorer()),
                new("corrections", "Your corrections", Corrections()),
            ],
            _counts.ContainsKey(Basis.Mapped) ? "Map data © OpenStreetMap contributors, under the ODbL." : "",
            extras: new(Embedded("report.css"), string.Join('\n', Scripts.Select(Embedded))));
    }

    private static string Embedded(string name)
    {
        using var reader = new StreamReader(typeof(ReportPage).Assembly.GetManifestResourceStream($"report/{name}")!);
        return reader.ReadToEnd();
    }

    private static string Word(Basis basis) => $"{basis}".ToLowerInvariant();

    private Markup Headline()
    {
        var figures = new Markup().Add($"<dl class='headline'>");
        Add("doubtful", "Doubtful", day.Findings.Count(ReportData.IsDoubtful), "worth a look first");
        foreach (var (basis, meaning) in Bases.Where(one => _counts.ContainsKey(one.Basis)))
            Add(Word(basis), $"{basis}", _counts[basis], meaning);
        return figures.Add($"</dl>\n");

        void Add(string state, string title, int count, string meaning) =>
            figures.Add($"{HtmlPage.Tile(title, $"{count:#,0}", meaning, state)}");
    }

    private Markup Warnings()
    {
        var items = new Markup();
        foreach (string warning in warnings)
            items.Add($"<li>{warning}</li>\n");
        return items.IsEmpty ? items : new Markup().Add($"<div class='card poor brief'><ul>{items}</ul></div>");
    }

    private Markup SideEffects()
    {
        var items = new Markup();
        foreach (var effect in day.SideEffects)
        {
            items.Add($"<li>{effect.Text}");
            if (_data.NumbersOf(effect.Stations) is [_, ..] places)
                items.Add($" <a href='#settled' data-places='[{string.Join(',', places)}]'>Show on the map</a>");
            items.Add($"</li>\n");
        }

        return items.IsEmpty ? items : new Markup().Add($"<div class='card brief'><ul>{items}</ul></div>");
    }

    private Markup Explorer()
    {
        var legend = new Markup().Add($"<span class='badge doubtful'>doubtful</span>");
        var options = new Markup();
        foreach (string basis in _counts.Keys.Order().Select(Word))
        {
            legend.Add($"<span class='badge {basis}'>{basis}</span>");
            options.Add($"<option value='{basis}'>Only {basis}</option>");
        }

        var tabs = new Markup().Add($"<button value=''>All<span></span></button>");
        foreach (string list in ReportData.Lists)
            tabs.Add($"<button value='{list}'>{list}<span></span></button>");
        return new Markup().Add($"""
            <noscript><p class='card poor'>The map and the lists need JavaScript.</p></noscript>
            <div class='explorer'>
            <div class='card'>
            <svg id='map' tabindex='0' role='img' aria-label='The network. Arrow keys move it, and + and - zoom.'></svg>
            <div class='zoom'><button id='zoom-in' aria-label='Zoom in'>+</button>
            <button id='zoom-out' aria-label='Zoom out'>−</button><button id='zoom-all'>Whole network</button></div>
            <div class='legend'>{legend} A place has the colour of its most doubtful entry in the list. A wider line has
            more tracks, and a square is a junction. Click one to list only it.</div>
            </div>
            <div class='card'>
            <div class='filters'>
            <input id='search' type='search' aria-label='Search' placeholder='Search for a station, a train or a word'>
            <select id='basis' aria-label='Source'><option value=''>From any source</option>
            <option value='doubtful'>Only doubtful</option>{options}</select>
            <div id='lists'>{tabs}</div>
            <button id='spot' hidden></button>
            </div>
            <div id='scroller'><div id='findings'></div><p id='nothing' hidden>Nothing matches.</p>
            <button id='more' hidden></button></div>
            </div>
            </div>
            <script id='data' type='application/json'>{Markup.Trusted(_data.ToJson())}</script>
            """);
    }

    private Markup Corrections()
    {
        string saving = File.Exists(overridesFile) ? "add these entries to" : "save this as";
        string empty = $"{{ \"format\": \"{FileFormat.Overrides.Tag}\" }}";
        return new Markup().Add($"""
            <div class='card'>
            <p>Open an entry of the list to add its override here. Then {saving} <code>{overridesFile}</code>, and
            import again. This page keeps nothing when it is closed.</p>
            <textarea id='collected' rows='8' spellcheck='false' aria-label='Your corrections'>{empty}</textarea>
            <button id='copy-collected'>Copy</button><span id='collected-status' role='status'></span>
            </div>
            """);
    }
}

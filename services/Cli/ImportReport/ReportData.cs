using System.Text.Json;
using RailOps.Charts;
using RailOps.Importing.Inference;
using RailOps.Model;

namespace RailOps.Cli.ImportReport;

/// <summary>
/// An import's places and findings as the report's script takes them. <c>Page/data.d.ts</c> has the types.
/// </summary>
internal sealed class ReportData(ImportedDay day)
{
    /// <summary>The lists that findings are sorted into.</summary>
    public static readonly string[] Lists = [Sections, Stations, Platforms, Units];

    private const string Sections = "Sections", Stations = "Stations", Platforms = "Platforms", Units = "Units";

    /// <summary>From this doubt on, a finding is marked as worth a look.</summary>
    private const double Doubtful = 0.5;

    /// <summary>The longer side of the map, in its own units.</summary>
    private const double MapSize = 10_000;

    private readonly Railway _railway = day.Railway;

    private readonly Dictionary<string, int> _numbers =
        day.Railway.Stations.Index().ToDictionary(station => station.Item.Id, station => station.Index);

    public static bool IsDoubtful(Finding finding) => finding.Doubt >= Doubtful;

    /// <summary>The places by their numbers. Those that an override has taken off every line are left out.</summary>
    public int[] NumbersOf(IEnumerable<string> ids) => [.. ids.Where(_numbers.ContainsKey).Select(id => _numbers[id])];

    /// <summary>
    /// The serialiser escapes every &lt;, so no name can end the script element that holds the result.
    /// </summary>
    public string ToJson()
    {
        var sections = _railway.Sections.Select(section =>
            new { From = _numbers[section.From], To = _numbers[section.To], section.Tracks });
        var findings = day.Findings.Select(finding => new
        {
            List = ListOf(finding),
            Topic = finding.Topic == Topic.UnitLink ? "Unit link" : $"{finding.Topic}",
            finding.Subject,
            finding.Value,
            Basis = $"{finding.Basis}".ToLowerInvariant(),
            finding.Why,
            IsDoubtful = IsDoubtful(finding),
            Places = NumbersOf(finding.Stations),
            finding.Trains,
            Override = JsonElement.Parse(finding.Override),
        });
        return JsonSerializer.Serialize(
            new { Places = Places(), Sections = sections, Findings = findings }, JsonSerializerOptions.Web);
    }

    private static string ListOf(Finding finding) => finding switch
    {
        { Topic: Topic.Platforms } => Platforms,
        { Topic: Topic.UnitLink } or { Stations: [] } => Units,
        { Stations: [_] } => Stations,
        _ => Sections,
    };

    private IEnumerable<object> Places()
    {
        var points = MapLayout.Of(
            [.. _railway.Stations.Select(station => new MapStation(station.Name, station.Latitude, station.Longitude))],
            [.. _railway.Sections.Select(section => new MapLink(_numbers[section.From], _numbers[section.To]))]);
        var (least, most) = MapPoint.Bounds(points);
        double scale = MapSize / Math.Max(Math.Max(most.X - least.X, most.Y - least.Y), 1e-9);
        var stops = _railway.Trains.SelectMany(train => train.Calls).Where(call => !call.Passes)
            .CountBy(call => call.Station).ToDictionary();
        return _railway.Stations.Zip(points, (station, point) => new
        {
            station.Id,
            station.Name,
            X = Math.Round(scale * (point.X - least.X), 1),
            Y = Math.Round(scale * (point.Y - least.Y), 1),
            IsJunction = station.Platforms.Count == 0 && !stops.ContainsKey(station.Id),
            Weight = stops.GetValueOrDefault(station.Id),
        });
    }
}

using System.Text.Json;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Imports the Dutch timetable with and without its real tracks, and holds both against counts of those.
/// </summary>
internal static class RealTracks
{
    /// <summary>A station that is more metres than this from any switch can have no crossover.</summary>
    private const int FarFromSwitch = 1500;

    private static string Dutch => $"{Bench.Shared}/data/nl";

    public static string Run(Bench bench)
    {
        string[] tracks = ["--tracks", $"{Dutch}/tracks.osm.gz"];
        return Figures.Table(
            "Import | Sections that agree | Also through a junction | Crossovers far from a switch | Junctions"
                + " | Time, s | Peak, MB",
            [
                Row(bench, "Timetable alone", "guessed", []),
                Row(bench, "With `--tracks`", "mapped", tracks),
                Row(bench, "And `--report`", "reported", [.. tracks, "--report", bench.Scratch("tracks.html")]),
            ]);
    }

    private static string Row(Bench bench, string title, string name, string[] options)
    {
        string file = bench.Scratch($"tracks-{name}.railway.json");
        string[] arguments =
            ["import", $"{Dutch}/gtfs.zip", "--date", "2017-06-24", "--out", file, "--json", .. options];
        var runs = Enumerable.Range(0, bench.Quick ? 1 : 3)
            .Select(run => bench.Measure($"tracks.{name}.{run}", () => JsonSerializer.Deserialize<Effort>(
                Bench.Execute($"{bench.Published}/railops", arguments).Output, JsonSerializerOptions.Web)!))
            .OrderBy(run => run.Seconds)
            .ToList();
        var effort = runs[runs.Count / 2];

        var railway = RailwayFile.Read(file);
        var junctions = railway.Stations.Where(place => place.Platforms.Count == 0)
            .Select(place => place.Id).ToHashSet();
        var counted = RowsOf("tracks-counted.csv");
        var agreeing = counted.Select(row => (Way: Way(railway, junctions, row[0], row[1]), Tracks: row[2]))
            .Where(line => $"{line.Way?.Min(section => section.Tracks)}" == line.Tracks)
            .ToList();
        var far = RowsOf("nearest-switch.csv").FindAll(row => int.Parse(row[1], null) > FarFromSwitch);
        return $"{title} | {agreeing.Count(line => line.Way!.Count == 1)} of {counted.Count} | {agreeing.Count}"
            + $" | {far.Count(row => railway.FindStation(row[0])?.Crossover == true)} of {far.Count}"
            + $" | {junctions.Count} | {effort.Seconds:0.0} | {effort.PeakMegabytes:0}";
    }

    private static List<string[]> RowsOf(string name) =>
        [.. File.ReadLines($"{Dutch}/{name}").Skip(1).Select(line => line.Split(','))];

    // The counts are from station to station, and the map cuts some of those lines in two at a junction.
    private static List<Section>? Way(Railway railway, HashSet<string> junctions, string from, string to)
    {
        var ends = railway.Sections
            .SelectMany(section => (string[])[section.From, section.To], (line, end) => (line, end))
            .ToLookup(at => at.end, at => (Line: at.line, Other: at.end == at.line.From ? at.line.To : at.line.From));
        var places = Geography.ShortestWay(
            place => ends[place].Where(next => next.Other == to || junctions.Contains(next.Other))
                .Select(next => (next.Other, 1.0)),
            from, to, double.MaxValue);
        return places?.Zip(places.Skip(1), (one, other) => ends[one].First(next => next.Other == other).Line).ToList();
    }

    private sealed record Effort(double Seconds, double PeakMegabytes);
}

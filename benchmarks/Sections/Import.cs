using System.IO.Compression;
using System.Text.Json;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Imports five real feeds, and ten copies of the Dutch one beside it, and blocks the busiest section of each.
/// </summary>
internal static class Import
{
    private const string Dutch = "nl/gtfs";

    private static readonly (string Feed, string Date)[] Feeds =
    [
        ("gtfs/caltrain", "2023-11-07"),
        ("gtfs/bart", "2019-08-07"),
        ("gtfs/lirr", "2025-09-10"),
        ("gtfs/wkd", "2023-05-10"),
        (Dutch, "2017-06-24"),
    ];

    public static string Run(Bench bench)
    {
        var one = Measure(bench, Zip(Dutch), Feeds[^1].Date, "nl");
        var ten = Measure(bench, Copied(bench), Feeds[^1].Date, "copies");
        var truth = Pairs(RailwayFile.Read(Bench.NationalRailway));
        var guess = Pairs(RailwayFile.Read(bench.Scratch("nl.railway.json")));
        return Figures.Table(
                "Feed | Trains | Sections | Import, s | Peak, MB | Busiest section | Cost | Lower bound | Referee",
                Feeds.Select(feed => Row(bench, feed.Feed, feed.Date)))
            + $"\n\nOf the {truth.Count} true Dutch sections {truth.Intersect(guess).Count()} are recovered, and"
            + $" {guess.Except(truth).Count()} invented."
            + $" Ten copies take {ten.Seconds:0.00} s and {ten.PeakMegabytes:0} MB:"
            + $" {ten.Seconds / one.Seconds:0.0} and {ten.PeakMegabytes / one.PeakMegabytes:0.0} times as much.";

        static List<string> Pairs(Railway railway) =>
            [.. railway.Sections.Select(line => string.Join(' ', new[] { line.From, line.To }.Order()))];
    }

    private static string Zip(string feed) => $"{Bench.Shared}/data/{feed}.zip";

    private static string Row(Bench bench, string feed, string date)
    {
        string name = feed == Dutch ? "nl" : Path.GetFileName(feed);
        var imported = Measure(bench, Zip(feed), date, name);
        string file = bench.Scratch($"{name}.railway.json");
        string scenario = bench.Scratch($"{name}-busiest.json");
        var railway = RailwayFile.Read(file);
        var line = railway.Sections[
            railway.Timetable.Rows.Where(row => !row.IsLast).CountBy(row => row.Section).MaxBy(used => used.Value).Key
        ];
        var start = ServiceTime.At(8, 0);
        ScenarioFile.Write(
            scenario, new Scenario(start) { Disruptions = [new Blockade(line.From, line.To, start, start + 3600)] });
        var solved = bench.Solve(file, scenario, "auto", bench.Quick ? 3 : 10, judge: true);
        return $"{railway.Name} | {railway.Trains.Count:#,0} | {railway.Sections.Count} | {imported.Seconds:0.00} |"
            + $" {imported.PeakMegabytes:0}"
            + $" | {railway.NameOf(line.From)} – {railway.NameOf(line.To)} | {solved.Cost:#,0} |"
            + $" {solved.LowerBound:#,0}"
            + $" | {(solved.Accepted == true ? "accepts" : "refuses")}";
    }

    // The median of three runs.
    private static Imported Measure(Bench bench, string feed, string date, string name) =>
        Enumerable
            .Range(0, 3)
            .Select(run =>
                bench.Measure($"import.{name}.{run}", () =>
                    JsonSerializer.Deserialize<Imported>(
                        Bench
                            .Execute(
                                $"{bench.Published}/railops",
                                "import",
                                feed,
                                "--date",
                                date,
                                "--out",
                                bench.Scratch($"{name}.railway.json"),
                                "--json")
                            .Output,
                        JsonSerializerOptions.Web)!))
            .OrderBy(run => run.Seconds)
            .ElementAt(1);

    // Each copy has ids and names of its own, and lies five degrees further east.
    private static string Copied(Bench bench)
    {
        string path = bench.Scratch("copies.zip");
        File.Delete(path);
        using var original = ZipFile.OpenRead(Zip(Dutch));
        using var copies = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var entry in original.Entries)
        {
            using var reader = new StreamReader(entry.Open());
            using var writer = new StreamWriter(copies.CreateEntry(entry.Name).Open());
            string[][] rows =
            [
                .. reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
                    .Select(row => row.Split(',')),
            ];
            writer.WriteLine(string.Join(',', rows[0]));
            foreach (int copy in Enumerable.Range(
                0, entry.Name is "stops.txt" or "trips.txt" or "stop_times.txt" ? Copies.Count : 1))
            {
                foreach (string[] row in rows[1..])
                    writer.WriteLine(string.Join(',', rows[0].Zip(row, (column, value) => Field(column, value, copy))));
            }
        }

        return path;

        static string Field(string column, string value, int copy) =>
            column is "trip_id" or "stop_id" or "stop_name" ? $"{value}-{copy}"
                : column == "stop_lon" ? $"{double.Parse(value, null) + (5 * copy)}"
                : value;
    }

    private sealed record Imported(double Seconds, double PeakMegabytes);
}

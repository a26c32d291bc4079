using System.IO.Compression;
using System.Text.Json;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Imports an invented CIF file of the size of the British one: separate lines with stopping and fast trains, each
/// with a schedule for weekdays, Saturdays and Sundays, and with overlays and cancellations for single dates.
/// </summary>
internal static class BritishImport
{
    private const int PlacesPerLine = 24, TrainsEachWay = 50, OverlaysPerTrain = 13, CancellationsPerTrain = 2;
    private const int LinesPerOperator = 11;

    private static readonly string[] Days = ["1111100", "0000010", "0000001"];

    public static string Run(Bench bench)
    {
        int lines = bench.Quick ? 22 : 220;
        string path = bench.Scratch("british.cif.gz");
        if (!File.Exists(path))
            Write(path, lines);
        int schedules = lines * 2 * TrainsEachWay * (Days.Length + OverlaysPerTrain + CancellationsPerTrain);
        return Figures.Table(
            "Of the file | Schedules in it | Trains on the day | Calls | Import, s | Peak, MB",
            [Row("Everything", "all"), Row("One operator", "one", "--agency", OperatorOf(0))]);

        string Row(string title, string key, params string[] options)
        {
            string[] arguments =
                ["import", path, "--date", "2030-06-03", "--out", bench.Scratch("british.json"), "--json", .. options];
            var run = bench.Measure($"british.{key}", () => JsonSerializer.Deserialize<Imported>(
                Bench.Execute($"{bench.Published}/railops", arguments).Output, JsonSerializerOptions.Web)!);
            return $"{title} | {schedules:#,0} | {run.Trains:#,0} | {run.Calls:#,0} | {run.Seconds:0.0} |"
                + $" {run.PeakMegabytes:0}";
        }
    }

    private static void Write(string path, int lines)
    {
        using (var text = new StreamWriter(new GZipStream(File.Create($"{path}.part"), CompressionLevel.Fastest)))
        {
            var cif = new CifWriter(text).Header();
            var random = new Random(1);
            for (int line = 0; line < lines; line++)
                AddLine(cif, line, random);
            cif.Trailer();
        }

        File.Move($"{path}.part", path, overwrite: true);
    }

    private static string OperatorOf(int line) => $"Z{(char)('A' + (line / LinesPerOperator))}";

    private static void AddLine(CifWriter cif, int line, Random random)
    {
        string terminus = Tiploc(line, PlacesPerLine - 1);
        for (int place = 0; place < PlacesPerLine; place++)
            cif.Location(Tiploc(line, place), $"PLACE {place} OF LINE {line}");
        for (int train = 0; train < 2 * TrainsEachWay; train++)
        {
            foreach (var (kind, days) in Days.Index())
            {
                var dates = CifDates.Year with { Days = days };
                cif.Schedule(Train(train, kind, dates), Calls(line, train, random));
                if (train % 2 == 0)
                    cif.Association(Uid(train, kind), Uid(train + 1, kind), "NPS", terminus, dates);
            }

            for (int version = 0; version < OverlaysPerTrain + CancellationsPerTrain; version++)
            {
                var date = new DateOnly(2030, 1, 1).AddDays((24 * version) + random.Next(24));
                int kind = date.DayOfWeek switch { DayOfWeek.Saturday => 1, DayOfWeek.Sunday => 2, _ => 0 };
                bool runs = version < OverlaysPerTrain;
                cif.Schedule(
                    Train(train, kind, CifDates.Only($"{date:yyMMdd}", runs ? 'O' : 'C')),
                    runs ? Calls(line, train, random) : []);
            }
        }

        string Uid(int train, int kind) => $"{(char)('A' + kind)}{(line * 2 * TrainsEachWay) + train:00000}";

        CifTrain Train(int train, int kind, CifDates dates) =>
            new(Uid(train, kind), $"2A{train:00}") { Dates = dates, Operator = OperatorOf(line) };
    }

    private static string Tiploc(int line, int place) => $"L{line:000}P{place:00}";

    // Every third pair of trains is fast, and is timed only at every other place. An odd train is an even one's return.
    private static string[] Calls(int line, int train, Random random)
    {
        bool isReturn = train % 2 == 1;
        bool isFast = train / 2 % 3 == 0;
        int time = (5 * 3600) + (train / 2 * 1200) + (isReturn ? 6000 : 0);
        List<string> calls = [];
        for (int step = 0; step < PlacesPerLine; step++, time += isFast ? 180 : 210)
        {
            string tiploc = Tiploc(line, isReturn ? PlacesPerLine - 1 - step : step);
            string platform = $"@{(isReturn ? 2 : 1) + (random.Next(40) == 0 ? 2 : 0)}";
            if (step is 0 or PlacesPerLine - 1)
                calls.Add($"{tiploc} {CifWriter.Time(time)} {platform}");
            else if (!isFast)
                calls.Add($"{tiploc} {CifWriter.Time(time)}-{CifWriter.Time(time + 30)} {platform}");
            else if (step % 2 == 0)
                calls.Add($"{tiploc} {CifWriter.Time(time)}");
        }

        return [.. calls];
    }

    private sealed record Imported(int Trains, int Calls, double Seconds, double PeakMegabytes);
}

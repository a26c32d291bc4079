using System.Text.Json;

namespace RailOps.Benchmarks.Sections;

/// <summary><c>railops review</c> on two disrupted real days, or on an hour of each in a quick run.</summary>
internal static class Reviews
{
    private static readonly RealDay[] Days =
    [
        new("Ireland, 24 September 2025", "ie", "2025-09-24", "07:00", "08:00"),
        new("Hungary, 20 December 2024", "hu", "2024-12-20", "18:00", "19:00"),
    ];

    public static string Run(Bench bench) => Figures.Table(
        "Day | Steps | Failed | Trains left out | Seconds | Processor seconds | Peak MB | Error, s | Baseline, s"
            + " | Within range",
        Days.Select(day => Row(day, bench.Measure($"review.{day.Folder}", () => Review(bench, day)))));

    private static Reviewed Review(Bench bench, RealDay day)
    {
        string folder = $"{Bench.Shared}/data/as-run/{day.Folder}";
        string[] period = bench.Quick ? ["--from", day.QuickFrom, "--until", day.QuickUntil] : [];
        var (code, output) = Bench.Execute(
            $"{bench.Published}/railops",
            [
                "review", "--railway", $"{folder}/gtfs.zip", "--as-run", $"{folder}/as-run.csv.gz", "--date", day.Date,
                "--out", bench.Scratch($"review-{day.Folder}.html"), "--json", .. period,
            ]);
        return code == 0
            ? JsonSerializer.Deserialize<Reviewed>(output, JsonSerializerOptions.Web)!
            : throw new InvalidOperationException(output);
    }

    private static string Row(RealDay day, Reviewed run) =>
        $"{day.Name} | {run.Steps:#,0} | {run.FailedSteps} | {run.TrainsLeftOut} | {run.Seconds:0}"
        + $" | {run.ProcessorSeconds:0} | {run.PeakMegabytes:#,0} | {run.ForecastError:0} | {run.BaselineError:0}"
        + $" | {Figures.Percent(run.WithinRange)}";

    private sealed record RealDay(string Name, string Folder, string Date, string QuickFrom, string QuickUntil);

    private sealed record Reviewed(
        int Steps, int FailedSteps, int TrainsLeftOut, double Seconds, double ProcessorSeconds, int PeakMegabytes,
        double? ForecastError, double? BaselineError, double? WithinRange);
}

using System.Text.Json;

namespace RailOps.Benchmarks.Sections;

/// <summary>Holds the published times against real days, with and without learning from the days before.</summary>
internal static class RealDays
{
    private static readonly (string Railway, string Date, string? LearnedUntil)[] Trials =
    [
        ("ie", "2025-10-07", null), ("ie", "2025-10-07", "2025-10-06"), ("ie", "2025-10-08", null),
        ("ie", "2025-10-08", "2025-10-06"), ("ie", "2025-10-09", null), ("ie", "2025-10-09", "2025-10-06"),
        ("hu", "2024-12-19", null), ("hu", "2024-12-20", null), ("hu", "2024-12-20", "2024-12-19"),
    ];

    public static string Run(Bench bench) => Figures.Table(
        "Day | Learned until | Error, s | If each delay stays | Ratio | Said to be cancelled, but ran"
            + " | Moments without a plan | Turns | Platform changes",
        from trial in Trials.Take(bench.Quick ? 2 : Trials.Length)
        let key = $"real-days.{trial.Date}.{trial.LearnedUntil}"
        let score = bench.Measure(key, () => Measure(bench, trial.Railway, trial.Date, trial.LearnedUntil))
        select $"{trial.Railway} {trial.Date} | {trial.LearnedUntil} | {score.Error:0.0} | {score.Baseline:0.0}"
            + $" | {score.Error / score.Baseline:0.000} | {score.SaidCancelledButRan} of {score.Arrivals:#,0}"
            + $" | {score.MomentsWithoutPlan} | {score.Turns} | {score.PlatformChanges}");

    private static Score Measure(Bench bench, string railway, string date, string? learnedUntil)
    {
        string railops = Path.Join(bench.Published, "railops");
        string timetable = $"{Bench.Shared}/data/as-run/{railway}/gtfs.zip";
        string asRun = $"{Bench.Shared}/data/as-run/{railway}/as-run.csv.gz";
        string learned = bench.Scratch($"{railway}.learned.json");
        if (learnedUntil is not null && !File.Exists(learned))
        {
            Bench.Execute(
                railops, "learn", "--railway", timetable, "--as-run", asRun, "--until", learnedUntil, "--out", learned);
        }

        string[] options = learnedUntil is null ? [] : ["--learned", learned];
        var (_, output) = Bench.Execute(
            "python3", ["-B", $"{Bench.Shared}/tools/score_day.py", railops, timetable, asRun, date, .. options]);
        return JsonSerializer.Deserialize<Score>(output, JsonSerializerOptions.Web)!;
    }

    private sealed record Score(
        int Arrivals, double Error, double Baseline, int SaidCancelledButRan, int MomentsWithoutPlan, int Turns,
        int PlatformChanges);
}

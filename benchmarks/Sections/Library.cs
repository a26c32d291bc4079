using System.Globalization;
using System.Text.Json;

namespace RailOps.Benchmarks.Sections;

/// <summary>The DISPLIB problems beside the best objectives known in 2026.</summary>
internal static class Library
{
    private const string Folder = $"{Bench.Shared}/data/displib";

    public static string Families(Bench bench)
    {
        var rows = Problems(bench).Select(one => (Case: one, Run: Solve(bench, one.Name, Seconds(bench)))).ToList();
        return Figures.Table(
            "Family | Problems | Valid | First, longest s | Gap: median | Mean | Largest | Equalled | Beaten",
            [.. rows.GroupBy(row => row.Case.Family).Select(family => Row(family.Key, [.. family])), Row("all", rows)]);

        static string Row(string name, List<(Case Case, Outcome Run)> rows)
        {
            var gaps = rows.ConvertAll(row => row.Case.Gap(row.Run.Cost));
            return $"{name} | {rows.Count} | {rows.Count(row => row.Run.Accepted)} |"
                + $" {rows.Max(row => row.Run.FirstSeconds):0.0}"
                + $" | {Figures.Percent(gaps.Median())} | {Figures.Percent(gaps.Average())} |"
                + $" {Figures.Percent(gaps.Max())}"
                + $" | {gaps.Count(gap => gap == 0)} | {gaps.Count(gap => gap < 0)}";
        }
    }

    private static int Seconds(Bench bench) => bench.Quick ? 5 : 20;

    private static string PathOf(string name) => $"{Folder}/{name}.json.gz";

    // The library's own table gives the order, and the later one the objectives.
    private static IEnumerable<Case> All()
    {
        var best = Rows("best-known-2026.csv")
            .ToDictionary(row => row[0], row => long.Parse(row[1], CultureInfo.InvariantCulture));
        return Rows("best-known.csv").Select(row => new Case(row[0], best[row[0]]));

        static IEnumerable<string[]> Rows(string file) =>
            File.ReadLines($"{Folder}/{file}").Skip(1).Select(line => line.Split(','));
    }

    private static IEnumerable<Case> Problems(Bench bench) => bench.Quick ? All().DistinctBy(one => one.Family) : All();

    private static Outcome Solve(Bench bench, string name, int seconds) =>
        bench.Measure($"displib.{name}.{seconds}s", () =>
            {
                string solution = bench.Scratch($"displib.{name}.{seconds}s.solution.json");
                string[] solve =
                    ["displib", "solve", PathOf(name), "--out", solution, "--time-limit", $"{seconds}", "--json"];
                var (code, output) = Bench.Execute($"{bench.Published}/railops", solve);
                if (code > 1)
                    throw new InvalidOperationException(output);
                var solved = JsonSerializer.Deserialize<Solved>(output, JsonSerializerOptions.Web)!;
                bool accepted =
                    code == 0 && Bench.Execute(
                        "python3", "-B", $"{Bench.Shared}/tools/displib_referee.py", PathOf(name), solution).Code == 0;
                return new Outcome(solved.Cost, solved.History is [var first, ..] ? first.Seconds : null, accepted);
            });

    private sealed record Case(string Name, long Best)
    {
        public string Family => Name[..Name.LastIndexOf('_')];

        /// <summary>Where the best is 0, each unit counts as one per cent.</summary>
        public double Gap(double? cost) => (cost - Best) / (Best == 0 ? 100 : Best) ?? double.PositiveInfinity;
    }

    private sealed record Outcome(double? Cost, double? FirstSeconds, bool Accepted);
}

using System.Text.Json;

namespace RailOps.Benchmarks.Sections;

/// <summary>The four incidents of RAS 2022, beside the published solutions as the same evaluator prices them.</summary>
internal static class Elizabeth
{
    private const string Folder = $"{Bench.Shared}/data/ras2022";

    public static string Run(Bench bench)
    {
        var rows = (
            from workbook in Directory.GetFiles(Folder, "*.xlsx").Order()
            let name = Path.GetFileNameWithoutExtension(workbook).Replace("ELIZABETH_LINE_DATA_", "")
                .Replace("INCIDENT_", "")
            let published = bench.Measure($"ras.{name}.published", () =>
                Ras(bench, "check", workbook, $"{Folder}/solutions", "--rules", "reference"))
            select (
                Name: name,
                Published: published,
                Strict: Solve("strict", name, workbook),
                Reference: Solve("reference", name, workbook))).ToList();
        double ratio = Math.Exp(rows.Average(row => Math.Log(row.Reference.Cost / row.Published.Cost)));
        return Figures.Table(
                "Incident | Strict rules | First, s | Reference rules | Published, reference rules | Below it",
                rows.Select(row =>
                    $"{row.Name} | {Cost(row.Strict)} | {row.Strict.History![0].Seconds:0.0} | {Cost(row.Reference)}"
                    + $" | {Cost(row.Published)} | {Figures.Percent(1 - (row.Reference.Cost / row.Published.Cost))}"))
            + $"\n\nUnder the reference rules the geometric mean is {Figures.Percent(1 - ratio)} below the published"
            + " one.\n\n"
            + Figures.Table(
                "Reference rules: ours, and published | Departures over 5 min early | Most early,"
                    + " s | Overtakings | Passenger courses"
                    + " cancelled",
                rows.Select(row => $"{row.Name} | " + string.Join(" | ", ((Func<Result, int>[])
                    [
                        one => one.EarlyDepartures, one => one.MostSecondsEarly, one => one.Overtakings, one =>
                            one.CancelledPassengerCourses,
                    ])
                    .Select(count => $"{count(row.Reference):#,0} and {count(row.Published):#,0}"))));

        // The figures are those of the files that it wrote.
        Result Solve(string rules, string name, string workbook) => bench.Measure($"ras.{name}.{rules}", () =>
        {
            string folder = bench.Scratch($"ras.{name}.{rules}");
            var solved = Ras(
                bench, "solve", workbook, "--out", folder, "--rules", rules, "--time-limit", bench.Quick ? "8" : "60");
            return Ras(bench, "check", workbook, folder, "--rules", rules) with { History = solved.History };
        });
    }

    private static string Cost(Result result) => result.Valid ? $"{result.Cost:#,0.00}" : "invalid";

    private static Result Ras(Bench bench, params string[] arguments) =>
        JsonSerializer.Deserialize<Result>(
            Bench.Execute($"{bench.Published}/railops", ["ras", .. arguments, "--json"]).Output,
            JsonSerializerOptions.Web)!;

    private sealed record Result(
        bool Valid,
        double Cost,
        int EarlyDepartures,
        int MostSecondsEarly,
        int Overtakings,
        int CancelledPassengerCourses,
        Step[]? History);
}

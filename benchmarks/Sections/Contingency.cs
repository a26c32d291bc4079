using System.Text.Json;
using RailOps.Cli.Contingency;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// <c>railops contingency</c> with its defaults. The referee judges every tenth plan, and a sample is searched for
/// longer.
/// </summary>
internal static class Contingency
{
    public static string Run(Bench bench)
    {
        string folder = bench.Scratch("binder");
        var run = bench.Measure("contingency", () =>
        {
            // Its own resuming would spoil the timing.
            Directory.CreateDirectory(folder).Delete(recursive: true);
            string[] some = bench.Quick ? ["--section", "Dordrecht/Roosendaal"] : [];
            var (_, output) = Bench.Execute(
                $"{bench.Published}/railops",
                [
                    "contingency", "--railway", Bench.NationalRailway, "--only", "blocked", "--out", folder, "--json",
                    .. some,
                ]);
            return JsonSerializer.Deserialize<Timed>(output, JsonSerializerOptions.Web)!;
        });
        var ranked = BinderIndex.Ranked(Directory.GetFiles(folder, "*.record.json")
            .Select(file => JsonSerializer.Deserialize<Sheet>(File.ReadAllBytes(file), Binder.RecordJson)!));
        var judged = ranked.Where((_, place) => place % 10 == 0).ToList();
        int accepted = bench.Measure("contingency.judged", () => judged.Count(sheet =>
            Bench.Referee(Bench.NationalRailway, Beside(sheet, "scenario"), Beside(sheet, "plan")) == sheet.Cost));
        int half = bench.Quick ? 1 : 20;
        var others = Enumerable.Range(1, half).Select(number => half + (number * (ranked.Count - half - 1) / half));
        var rows = ((IEnumerable<int>[])[Enumerable.Range(0, half), others])
            .Zip(["The most harmful", "Evenly among the rest"], Row);
        return $"{run.Sections} sections in {run.Seconds / 60:0.0} min, {run.Failed} without a plan"
            + $" and {ranked.Count(sheet => sheet.Jammed)} marked as jammed."
            + $" The referee accepted {accepted} of {judged.Count}.\n\n"
            + Figures.Table("Sections | Solved again | Binder over `solve`: median | Largest | At", rows);

        string Row(IEnumerable<int> places, string name)
        {
            var ratios = places.Where(place => place < ranked.Count).Select(place => ranked[place]).Select(sheet => (
                sheet.Title,
                Ratio: sheet.Cost / bench.Solve(Bench.NationalRailway, Beside(sheet, "scenario"), "auto", 10).Cost
                    ?? 0)).ToList();
            var (title, largest) = ratios.MaxBy(one => one.Ratio);
            return $"{name} | {ratios.Count} | {ratios.Select(one => one.Ratio).Median():0.00} | {largest:0.00} |"
                + $" {title}";
        }

        string Beside(Sheet sheet, string kind) => Path.Join(folder, Path.ChangeExtension(sheet.File, $"{kind}.json"));
    }

    private sealed record Timed(int Sections, int Failed, double Seconds);
}

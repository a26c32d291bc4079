using System.Text.Json;
using RailOps.Cli.Contingency;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// <c>railops contingency</c> with its defaults. The referee judges every tenth plan, and the most harmful are searched for longer.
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
                $"{bench.Published}/railops", ["contingency", "--railway", Bench.NationalRailway, "--out", folder, "--json", .. some]);
            return JsonSerializer.Deserialize<Timed>(output, JsonSerializerOptions.Web)!;
        });
        var ranked = BinderIndex.Ranked(Directory.GetFiles(folder, "*.record.json")
            .Select(file => JsonSerializer.Deserialize<Sheet>(File.ReadAllBytes(file), JsonSerializerOptions.Web)!));
        var judged = ranked.Where((_, place) => place % 10 == 0).ToList();
        int accepted = bench.Measure("contingency.judged", () => judged.Count(sheet =>
            Bench.Referee(Bench.NationalRailway, Beside(sheet, "scenario"), Beside(sheet, "plan")) == sheet.Cost));
        int[] places = bench.Quick ? [0] : [0, 4, 9, 24, 49, 99, 199];
        var rows = places.Select(place => (Place: place, Sheet: ranked[place])).Select(one =>
            $"{one.Place + 1} | {one.Sheet.Title} | {one.Sheet.Cost:#,0}"
            + $" | {bench.Solve(Bench.NationalRailway, Beside(one.Sheet, "scenario"), "auto", 10).Cost:#,0}"
            + $" | {bench.Solve(Bench.NationalRailway, Beside(one.Sheet, "scenario"), "dispatcher", 10).Cost:#,0}");
        return $"{run.Sections} sections in {run.Seconds / 60:0.0} min, {run.Failed} without a plan"
            + $" and {ranked.Count(sheet => sheet.Jammed)} marked as jammed."
            + $" The referee accepted {accepted} of {judged.Count}.\n\n"
            + Figures.Table("Rank | Section | In the binder | `solve`, 10 s on two cores | `dispatcher`", rows);

        string Beside(Sheet sheet, string kind) => Path.Join(folder, Path.ChangeExtension(sheet.File, $"{kind}.json"));
    }

    private sealed record Timed(int Sections, int Failed, double Seconds);
}

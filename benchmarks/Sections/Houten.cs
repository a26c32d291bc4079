namespace RailOps.Benchmarks.Sections;

/// <summary>The thesis's corridor at three prices for a cancellation, with one second each.</summary>
internal static class Houten
{
    private const string Folder = $"{Bench.Shared}/data/houten";
    private const string Railway = $"{Folder}/railway.json";

    public static string Run(Bench bench) => Figures.Table(
        "Scenario | `auto` | Best known | `dispatcher`",
        Directory.GetFiles(Folder, "cancel-*.json").Order().Select(file =>
        {
            string name = Path.GetFileNameWithoutExtension(file);
            string scenario = bench.AtPublishedPrices(Railway, file);
            return $"{name} | {bench.Solve(Railway, scenario, "auto", 1, judge: true).Judged()}"
                + $" | {Bench.Referee(Railway, scenario, $"{Folder}/plans/{name}.json.gz"):#,0}"
                + $" | {bench.Solve(Railway, scenario, "dispatcher", 1, judge: true).Judged()}";
        }));
}

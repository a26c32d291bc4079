using RailOps.Formats;
using RailOps.Model;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Hard;

/// <summary><c>railops solve</c> on hard incidents, at the default prices.</summary>
internal static class HardSolving
{
    public const int Seconds = 10;

    /// <summary>No setting of the search was chosen on the incidents that this seed draws.</summary>
    private const int HeldOutSeed = 2;

    /// <summary>After one second and after ten, beside the best known plans.</summary>
    public static string Published(Bench bench)
    {
        var runs = HardCase.Published(bench.Quick).Select(one => (
            one.Name,
            Known: one.BestKnown!.Value,
            Soon: Solve(bench, one, seconds: 1),
            Later: Enumerable.Range(0, bench.Quick ? 2 : 5).Select(seed => Solve(bench, one, Seconds, seed)).ToArray()))
                .ToArray();
        double[] soon = [.. runs.Select(run => run.Soon.Cost!.Value / run.Known)];
        double[] later = [.. runs.Select(run => run.Later[0].Cost!.Value / run.Known)];
        var all = runs.SelectMany(run => run.Later.Append(run.Soon)).ToList();
        return Table(
            "Case | Best known | After 1 s, times that | Process, s | After 10 s | Times the best known | An hour late"
                + " | Dearest seed over cheapest",
            runs.Select(
                (run, place) => $"{run.Name} | {run.Known:#,0} | {soon[place]:0.00} | {run.Soon.ProcessSeconds:0.0}"
                    + $" | {run.Later[0].Judged()} | {later[place]:0.00} | {run.Later[0].TrainsAnHourLate}"
                    + $" | {run.Later.Max(seed => seed.Cost) / run.Later.Min(seed => seed.Cost):0.00}"))
            + $"\n\nThe medians are {soon.Median():0.00} after 1 s and {later.Median():0.000} after {Seconds} s."
            + $" The referee accepted {all.Count(run => run.Accepted == true)} of {all.Count} plans.";
    }

    /// <summary>The Dutch scenarios, beside the best known plans at the same prices.</summary>
    public static string Ordinary(Bench bench) => Table(
        "Scenario | Best known | After 10 s | Times the best known",
        HardCase.Ordinary(bench.Quick).Select(one => (Case: one, Run: Solve(bench, one, Seconds))).Select(one =>
            $"{one.Case.Name} | {one.Case.BestKnown:#,0} | {one.Run.Judged()} |"
                + $" {one.Run.Cost / one.Case.BestKnown:0.000}"));

    /// <summary>
    /// Incidents drawn at random, after one second and after ten, beside the lower bound and <c>dispatcher</c>.
    /// </summary>
    public static string HeldOut(Bench bench)
    {
        var runs = RandomIncidents.Draw(bench.Quick ? 1 : 4, HeldOutSeed, bench.Scratch("")).Select(one => (
            one.Name,
            Soon: Solve(bench, one, seconds: 1),
            Later: Solve(bench, one, Seconds),
            Dispatcher: bench.Solve(one.Railway, one.Scenario, "dispatcher", 1)));
        return Table(
            "Incident | After 1 s | After 10 s | An hour late | Lower bound | `dispatcher`",
            runs.Select(run => $"{run.Name} | {run.Soon.Judged()} | {run.Later.Judged()} | {run.Later.TrainsAnHourLate}"
                + $" | {run.Later.LowerBound:#,0} | {run.Dispatcher.Cost:#,0}"));
    }

    /// <summary>
    /// The busiest stations of each railway and a sample of the rest, each closed from 07:30 to 17:30.
    /// </summary>
    public static string Closures(Bench bench) => Table(
        "Railway | Stations | With a plan | Process: median,"
            + " s | Longest | Within 2 s | Peak MB | Jammed | Most trains an hour late",
        HardCase.RailwayNames.Select(name =>
        {
            var runs = ClosedStations(bench, name).Select(one => Solve(bench, one, seconds: 1)).ToList();
            return $"{name} | {runs.Count} | {runs.Count(run => run.Accepted == true)}"
                + $" | {runs.Select(run => run.ProcessSeconds).Median():0.0} |"
                + $" {runs.Max(run => run.ProcessSeconds):0.0}"
                + $" | {runs.Count(run => run.ProcessSeconds <= 2)} | {runs.Max(run => run.PeakMegabytes):0}"
                + $" | {runs.Count(run => run.Jammed == true)} | {runs.Max(run => run.TrainsAnHourLate)}";
        }));

    public static Solved Solve(Bench bench, HardCase one, int seconds, int seed = 0) =>
        bench.Solve(one.Railway, one.Scenario, "auto", seconds, judge: true, seed);

    private static IEnumerable<HardCase> ClosedStations(Bench bench, string name)
    {
        const int Busiest = 6, Others = 6;
        string path = HardCase.RailwayPath(name);
        var byCalls = RailwayFile.Read(path).Trains.SelectMany(train => train.Calls).CountBy(call => call.Station)
            .OrderByDescending(station => station.Value).Select(station => station.Key).ToList();
        var others = Enumerable.Range(1, Others)
            .Select(number => byCalls[Busiest + (number * (byCalls.Count - Busiest - 1) / Others)]);
        foreach (string station in byCalls.Take(Busiest).Concat(others).Take(bench.Quick ? 1 : Busiest + Others))
        {
            var closure = new StationClosure(station, ServiceTime.At(7, 30), ServiceTime.At(17, 30));
            yield return HardCase.Write($"{name}-{station}-closed-600", path, closure, bench.Scratch(""));
        }
    }
}

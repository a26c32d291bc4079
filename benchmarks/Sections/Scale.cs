using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Sections;

/// <summary>Ten unconnected copies of the national railway, each with the same disruptions, beside one.</summary>
internal static class Scale
{
    private const int Copies = 10;
    private const int Seconds = 10;

    public static string Run(Bench bench)
    {
        var railway = RailwayFile.Read(Bench.NationalRailway);
        string large = bench.Scratch("copies.json");
        RailwayFile.Write(large,
            new Railway(railway.Name, Each(railway.Stations, Copy), Each(railway.Sections, Copy), Each(railway.Trains, Copy)));
        string[] names = bench.Quick ? ["three-at-once"] : ["dordrecht-120", "three-at-once"];
        return Figures.Table(
            "Scenario | First plan: one, s | Ten, s | Ratio | Peak: one, MB | Ten, MB | Ratio | Cost of ten, per copy",
            names.Select(name =>
            {
                var scenario = ScenarioFile.Read(Bench.NationalScenario(name), railway);
                string copied = bench.Scratch($"{name}-copies.json");
                ScenarioFile.Write(copied,
                    scenario with { Disruptions = Each(scenario.Disruptions, Copy), Delays = Each(scenario.Delays, Copy) });
                var (oneFirst, onePeak, _) = Medians(seed => bench.SolveNational(name, "auto", Seconds, judge: seed == 0, seed));
                var (tenFirst, tenPeak, cost) = Medians(seed => bench.Solve(large, copied, "auto", Seconds, seed: seed));
                return $"{name} | {oneFirst:0.00} | {tenFirst:0.00} | {tenFirst / oneFirst:0.0}"
                    + $" | {onePeak:#,0} | {tenPeak:#,0} | {tenPeak / onePeak:0.0} | {cost / Copies:#,0}";
            }));

        (double First, double Peak, double Cost) Medians(Func<int, Solved> solve)
        {
            Solved[] runs = [.. Enumerable.Range(0, bench.Quick ? 1 : 3).Select(solve)];
            return (Of(run => run.FirstPlanSeconds), Of(run => run.PeakMegabytes), Of(run => run.Cost));
            double Of(Func<Solved, double?> figure) => runs.Select(run => figure(run) ?? double.PositiveInfinity).Median();
        }
    }

    private static T[] Each<T>(IEnumerable<T> items, Func<T, string, T> copy) =>
        [.. Enumerable.Range(0, Copies).SelectMany(number => items.Select(item => copy(item, $"/{number}")))];

    private static Station Copy(Station station, string mark) => station with
    {
        Id = station.Id + mark,
        Name = station.Name + mark,
        Platforms =
            [.. station.Platforms.Select(platform => platform with { From = Copy(platform.From, mark), To = Copy(platform.To, mark) })],
    };

    private static string[]? Copy(IReadOnlyList<string>? ids, string mark) => ids?.Select(id => id + mark).ToArray();

    private static Section Copy(Section section, string mark) => section with { From = section.From + mark, To = section.To + mark };

    private static Train Copy(Train train, string mark) => train with
    {
        Id = train.Id + mark,
        Next = train.Next is null ? null : train.Next + mark,
        Calls = [.. train.Calls.Select(call => call with { Station = call.Station + mark })],
    };

    private static Disruption Copy(Disruption disruption, string mark) => disruption switch
    {
        LineDisruption line => line with { From = line.From + mark, To = line.To + mark, Via = Copy(line.Via, mark)! },
        StationClosure closure => closure with { Station = closure.Station + mark },
        _ => throw new ArgumentOutOfRangeException(nameof(disruption)),
    };

    private static Delay Copy(Delay delay, string mark) => delay with { Train = delay.Train + mark, Station = delay.Station + mark };
}

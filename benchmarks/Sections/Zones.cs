using RailOps.Benchmarks.Loop;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// Four zones beside one undivided search, in the closed loop, on one core and with the same work limit.
/// </summary>
internal static class Zones
{
    public static string Run(Bench bench)
    {
        PaperCase[] cases = bench.Quick
            ? [new(PaperCase.Lengths[0], 1)]
            :
                [
                    .. from seed in Enumerable.Range(1, 2) from minutes in PaperCase.Lengths
                       select new PaperCase(minutes, seed),
                ];
        var days = Trial.RunAll(
            bench, "zones", [.. cases.SelectMany(one => (Trial[])[new(one, "auto"), new(one, "auto", Zones: 1)])]);
        return Table(
            "Case | Four zones | Undivided | Zones cost more by | Processor s: zones | Undivided",
            [.. cases.Select(one => Row($"{one.Minutes} min, seed {one.Seed}", [one])), Row("All", cases)])
            + $"\n\nThe referee accepted {days.Count(day => day.Value.Accepted)} of the {days.Count} days.";

        string Row(string name, PaperCase[] some)
        {
            return $"{name} | {Cost(4):#,0} | {Cost(1):#,0} | {Percent((Cost(4) / Cost(1)) - 1)} | {Seconds(4):0} |"
                + $" {Seconds(1):0}";

            double Cost(int zones) => some.Sum(one => days[new(one, "auto", zones)].Cost);
            double Seconds(int zones) => some.Sum(one => days[new(one, "auto", zones)].StepProcessorSeconds.Sum());
        }
    }
}

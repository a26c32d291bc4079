using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Sections;

/// <summary>Whether the delays of a single blockade stay near it and die out after it.</summary>
internal static class Spread
{
    private const int NearSections = 15;
    private const int Late = 180;

    public static string Run(Bench bench)
    {
        var railway = RailwayFile.Read(Bench.NationalRailway);
        var blockades = bench.Scenarios.Select(name => (Name: name, ScenarioFile.Read(Bench.NationalScenario(name), railway).Disruptions))
            .Where(scenario => scenario.Disruptions is [Blockade { TracksLeft: 0 }]);
        return Figures.Table(
            $"Scenario | Trains over {Late / 60} min late | Largest delay, min | Delay within {NearSections} sections"
                + " | Line reopens | Last such late arrival",
            blockades.Select(scenario =>
            {
                var blockade = (Blockade)scenario.Disruptions[0];
                var near = Near(railway, blockade);
                var plan = PlanFile.Read(bench.SolveNational(scenario.Name, "auto", National.Seconds, judge: true).Plan, railway);
                var arrivals = plan.Trains.SelectMany(train => train.Calls.Zip(railway.FindTrain(train.Id)!.Calls)
                    .Where(call => call.First.Arrival is not null && !call.Second.Passes)
                    .Select(call => (train.Id, call.First.Station, call.First.Arrival,
                    Delay: call.First.Arrival!.Value - call.Second.Arrival!.Value))).ToArray();
                var late = arrivals.Where(arrival => arrival.Delay > Late).ToArray();
                double all = arrivals.Sum(arrival => arrival.Delay),
                    nearby = arrivals.Where(arrival => near.Contains(arrival.Station)).Sum(arrival => arrival.Delay);
                return $"{scenario.Name} | {late.DistinctBy(arrival => arrival.Id).Count()}"
                    + $" | {arrivals.Max(arrival => arrival.Delay / 60.0):0}"
                    + $" | {Figures.Percent(all == 0 ? null : nearby / all)} | {blockade.End} | {late.Max(arrival => arrival.Arrival)}";
            }));
    }

    private static HashSet<string> Near(Railway railway, Blockade blockade)
    {
        HashSet<string> near = [blockade.From, blockade.To];
        for (int step = 0; step < NearSections; step++)
        {
            near.UnionWith(
                [.. railway.Sections.Where(s => near.Contains(s.From) || near.Contains(s.To)).SelectMany(s => new[] { s.From, s.To })]);
        }

        return near;
    }
}

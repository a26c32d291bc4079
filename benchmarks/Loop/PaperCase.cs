using RailOps.Formats;
using RailOps.Model;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Loop;

/// <summary>
/// A case of the experiment of Cavone and others (2022): Dordrecht to Lage Zwaluwe is blocked, and a fifth of the
/// trains that stop anywhere in the simulated period leave one of those stops 1 to 15 minutes late.
/// </summary>
internal sealed record PaperCase(int Minutes, int Seed)
{
    public static readonly int[] Lengths = [20, 30, 40, 50, 60];

    private static readonly ServiceTime Blocked = new(10 * 3600);

    public static Railway Railway => field ??= RailwayFile.Read(Bench.NationalRailway);

    public static ServiceTime From => Blocked + (-15 * 60);

    /// <summary>Where a quick run ends.</summary>
    public static ServiceTime Briefly => Blocked + 60;

    public string Name => $"blockade-{Minutes}-{Seed}";

    public ServiceTime Until => Blocked + (60 * (Minutes + 60));

    public Scenario Scenario()
    {
        var random = RandomDraws.Seeded((100 * Seed) + Minutes);
        List<Delay> delays = [];
        foreach (var train in Railway.Trains)
        {
            var stops = train.Calls.DistinctBy(call => call.Station)
                .Where(call => !call.Passes && call.Departure >= From && call.Departure < Until).ToList();
            if (stops.Count > 0 && random.Chance(0.2))
            {
                delays.Add(
                    new Delay(DelayKind.LateDeparture, train.Id, random.Pick(stops).Station, random.Between(60, 900)));
            }
        }

        var blockade = new Blockade("ddr", "zlw", Blocked, Blocked + (60 * Minutes));
        return new Scenario(From) { Name = Name, Disruptions = [blockade], Delays = delays };
    }
}

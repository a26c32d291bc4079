using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>Gives a case paths for empty runs, and a price for gaps, destinations, single stops and depots.</summary>
internal static class RandomMetro
{
    public static (Railway Railway, Scenario Scenario) Of((Railway, Scenario) plain, int seed)
    {
        var (random, (railway, scenario)) = (RandomDraws.Seeded(seed), plain);
        var paths = railway.Trains.Where(_ => random.Chance(0.5))
            .Select(train => train with { Id = $"{train.Id}e", Next = null, IsEmptyRun = true });
        List<Station> chosen = [.. railway.Stations.Where(_ => random.Chance(0.6))];
        var policy = scenario.Policy with
        {
            Costs = scenario.Policy.Costs with
            {
                DestinationDelay = random.Between(0, 5),
                DestinationThreshold = 120,
                EmptyLeg = 30,
            },
            WrongDepot = random.OneOf(0, 500, 20_000),
            Frequency =
            [
                .. chosen.Select(station =>
                    new FrequencyTarget(station.Id, random.Between(300, 1200), random.Between(1, 9))),
            ],
            SkippedStops =
            [
                .. chosen.Select(station =>
                    new StopPrice(station.Id, random.Between(0, 90)) { End = scenario.Now + 2400 }),
            ],
        };
        return (new(railway.Name, railway.Stations, railway.Sections, [.. railway.Trains, .. paths]),
            scenario with { Policy = policy });
    }
}

using RailOps.Model;

namespace RailOps.Synthetic;

internal enum CaseSize
{
    /// <summary>4 to 7 stations and 6 to 12 trains: few enough to prove an optimum.</summary>
    Small,

    /// <summary>8 to 14 stations and 30 to 80 trains.</summary>
    Medium,
}

/// <summary>A sound railway and a disturbance of it, the same for the same seed.</summary>
internal static class RandomCase
{
    public static (Railway Railway, Scenario Scenario) Generate(int seed, CaseSize size)
    {
        var random = RandomDraws.Seeded(seed);
        bool small = size == CaseSize.Small;
        var network = new RandomNetwork(random, small ? random.Between(4, 7) : random.Between(8, 14));
        var trains = new RandomTimetable(random, network).Draw(small ? random.Between(6, 12) : random.Between(30, 80));
        var railway = new Railway($"{size} case {seed}", network.Stations, network.Sections, trains);
        return (railway, new RandomScenario(random, railway, size).Draw());
    }
}

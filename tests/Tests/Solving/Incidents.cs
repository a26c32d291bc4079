using RailOps.Synthetic;

namespace RailOps.Tests.Solving;

/// <summary>
/// Random cases with what the referee does not know: failed and trapped trains, and closed tracks and platforms.
/// </summary>
internal static class Incidents
{
    public static (Railway Railway, Scenario Scenario) Generate(int seed, CaseSize size)
    {
        var (railway, scenario) = RandomCase.Generate(seed, size);
        var random = new Random(seed);
        var rows = railway.Timetable.Rows;
        CallIndex[] legs = [.. CallIndex.Range(0, rows.Length)
            .Where(leg => !rows[leg].IsLast && rows[leg.Next].Arrival >= scenario.Now.Seconds
                && railway.Timetable.FindRow(railway.Trains[rows[leg].Train].Id, rows[leg].Call.Station) == leg)];
        var row = legs.OrderBy(leg => rows[leg].Departure).ElementAt(random.Next(Math.Min(12, legs.Length)));
        var train = railway.Trains[rows[row].Train].Id;
        var from = rows[row].Call.Station;
        var to = rows[row.Next].Call.Station;
        var start = new ServiceTime(Math.Max(scenario.Now.Seconds, rows[row].Departure + 1));
        var end = start + (60 * random.Next(5, 40));
        Disruption incident = (seed % 5) switch
        {
            0 when rows[row].Call.Platform is { } platform => new PlatformClosure(from, platform, scenario.Now, end),
            1 when seed % 2 == 0 && railway.Timetable.FindRow(train, to) == row.Next =>
                new TrainFailure(train, to, scenario.Now, end),
            1 when rows[row].Departure > scenario.Now.Seconds => new TrainFailure(train, from, start - 1, end),
            2 => new TrainFailure(train, from, start, end) { OnTheLine = true },
            3 => new Blockade(from, to, start, end) { Trapped = [train] },
            _ => new Blockade(from, to, scenario.Now, end) { Track = rows[row].Track },
        };
        var prices = scenario.Policy.CostsByCategory.Where(price =>
            railway.Trains.Any(one => one.Category == price.Key));
        var policy = scenario.Policy with { CostsByCategory = prices.ToDictionary() };
        return (railway, scenario with { Disruptions = [incident], Policy = policy });
    }
}

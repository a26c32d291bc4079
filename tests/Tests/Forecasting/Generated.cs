using MathNet.Numerics.Distributions;
using RailOps.Forecasting;

namespace RailOps.Tests.Forecasting;

/// <summary>
/// Invented disruptions of the sample railway, whose two log-normal stages depend on their factors in known ways.
/// </summary>
internal static class Generated
{
    // The weights of the arcs, between variables of unit variance. The temperature has none.
    public const double OfDistance = 0.6, OfOnCall = 0.3, OfCause = 0.6, OfContract = 0.25, OfLatency = 0.3;

    public static readonly Columns Columns = new() { Factors = ["distance_km", "on_call", "contract", "temperature"] };

    public static readonly (string Name, double Score)[] Causes =
        [
            ("track circuit failure", -1.342), ("signal failure", -0.447), ("points failure", 0.447),
            ("damaged overhead wires", 1.342),
        ];

    private static readonly (string Name, double Score)[] Contracts =
        [("performance", -1.225), ("regional", 1.225), ("standard", 0)];
    private static readonly string[] Stations = ["whv", "sal", "elm", "hol", "kgm", "fer", "ash", "bra"];

    public static History History(int count, int seed = 1) =>
        RailOps.Forecasting.History.Of(Disruptions(count, seed), Columns);

    public static string Csv(int count) => string.Concat(Disruptions(count, seed: 1)
        .Select(past => $"{past.Facts.Start:yyyy-MM-dd HH:mm},{past.Minutes:0},{past.Facts.Cause},"
            + $"\"{string.Join(", ", past.Facts.Stations)}\",{past.Facts.CrewArrivedMinutes:0},"
            + $"{past.CauseFoundMinutes:0},"
            + $"{string.Join(',', Columns.Factors.Select(name => past.Facts.Factors[name]))}\n")
        .Prepend(
            "start_time,duration_minutes,cause_en,rdt_station_codes,crew_arrived,cause_found,"
                + $"{string.Join(',', Columns.Factors)}\n"));

    public static double Distance(double score) => Math.Exp(2.5 + (0.6 * score));

    public static double Latency(double score) => Math.Exp(3.2 + (0.5 * score));

    public static double Repair(double score) => Math.Exp(3.6 + (0.7 * score));

    /// <param name="onCall">-1 for no and 1 for yes.</param>
    public static double LatencyScore(double distance, double onCall, double noise) =>
        Mix([(OfDistance, distance), (OfOnCall, onCall)], noise);

    public static double RepairScore(double cause, double contract, double latency, double noise) =>
        Mix([(OfCause, cause), (OfContract, contract), (OfLatency, latency)], noise);

    private static double Mix((double Weight, double Score)[] parents, double noise) =>
        parents.Sum(parent => parent.Weight * parent.Score)
            + (noise * Math.Sqrt(1 - parents.Sum(parent => parent.Weight * parent.Weight)));

    private static IEnumerable<PastDisruption> Disruptions(int count, int seed)
    {
        var random = new Random(seed);
        for (int row = 0; row < count; row++)
        {
            var start = new DateTime(2024, 1, 1).AddMinutes((int)((row + random.NextDouble()) * 365 * 1440 / count));
            var cause = Causes[random.Next(4)];
            var contract = Contracts[random.Next(3)];
            var place = random.Next(Stations.Length - 1);
            var distance = Draw();
            var onCall = random.Next(2) == 1;
            double score = LatencyScore(distance, onCall ? 1 : -1, Draw());
            double latency = Latency(score);
            double repair = Repair(RepairScore(cause.Score, contract.Score, score, Draw()));
            var facts = new DisruptionFacts(start, 0)
            {
                Cause = cause.Name,
                Stations = Stations[place..(place + 2)],
                CrewArrivedMinutes = latency,
                Factors = new Dictionary<string, string>
                {
                    ["distance_km"] = $"{Distance(distance):0.0}",
                    ["on_call"] = onCall ? "yes" : "no",
                    ["contract"] = contract.Name,
                    ["temperature"] = $"{random.Next(-5, 30)}",
                },
            };
            yield return new(facts, latency + repair, latency + Math.Min(15, repair));
        }

        double Draw() => Normal.Sample(random, 0, 1);
    }
}

using RailOps.Model;

namespace RailOps.Learning;

/// <summary>An arrival that was to be forecast at some moment of a past day, and how it turned out.</summary>
/// <param name="Occasion">It is the same for the arrivals of one train that were forecast at one moment.</param>
/// <param name="Change">By how much the train's delay really grew from where it had last been seen.</param>
internal sealed record Hindcast(
    (DateOnly, int, TrainIndex) Occasion, DelayFactors Factors, SpreadFactors Spread, int Change)
{
    private const int Interval = 20 * 60, Nearest = 5 * 60, Furthest = 60 * 60;

    /// <summary>A train that has been silent for longer may have ended unseen.</summary>
    private const int LongestSilence = 20 * 60;

    public double MissWith(DelayFactors weights) => Change - Factors.Weighted(weights);

    /// <summary>Goes through a day, and at each moment uses only what had been seen by then.</summary>
    public static IEnumerable<Hindcast> Of(ActualDay day, LearnedTimes learned)
    {
        var usual = new UsualDelays(day.Railway, learned);
        var seen = day.Trains.Select(train => day.SeenOf(train).ToArray()).Where(events => events.Length > 1).ToList();
        for (int now = Interval, end = day.Times.Max(); now < end; now += Interval)
        {
            var recent = new RecentLosses(day.Rows, usual, id => day.Times[id], now);
            foreach (var hindcast in seen.SelectMany(events => Of(day, events, usual, recent, now)))
                yield return hindcast;
        }
    }

    private static IEnumerable<Hindcast> Of(ActualDay day, int[] seen, UsualDelays usual, RecentLosses recent, int now)
    {
        int last = seen.LastOrDefault(id => day.Times[id] <= now, -1);
        if (last < 0 || now - day.Times[last] > LongestSilence)
            yield break;
        var outlook = new Outlook(day.Rows, usual, recent, last, day.Times[last], now);
        foreach (int id in seen.Where(id => id > last && !Events.IsDeparture(id)))
        {
            var call = day.Rows[Events.RowOf(id)];
            if (!call.Call.Passes && day.Times[id] - now is >= Nearest and <= Furthest)
            {
                yield return new(
                    (day.Date, now, call.Train), outlook.FactorsOf(id), outlook.SpreadOf(id),
                    day.DelayOf(id) - outlook.Delay);
            }
        }
    }
}

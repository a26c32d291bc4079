using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>A stretch of railway on which people cannot get to some stations by train for a while.</summary>
/// <param name="Way">Its stations in order, with those that trains only pass.</param>
/// <param name="Stops">The stations that need serving, both ends among them.</param>
internal sealed record ServiceGap(List<StationIndex> Way, HashSet<StationIndex> Stops, int From, int Until)
{
    /// <summary>After a shorter gap, in seconds, the next train gets people there sooner than a bus would.</summary>
    private const int WorthBuses = 3600;

    /// <summary>
    /// For each train that loses its stops at stations that are long without service, the stretch from its stop before
    /// those to its stop after them.
    /// </summary>
    public static IEnumerable<ServiceGap> AroundUnservedStations(Day day)
    {
        var periodOf = UnservedPeriod.AllOf(day).Where(period => period.Seconds >= WorthBuses)
            .SelectMany(period => period.LostStops, (period, stop) => KeyValuePair.Create(stop, period)).ToDictionary();
        foreach (var train in periodOf.Keys.Select(stop => day.Rows[stop].Train).Distinct())
        {
            var stops = day.Railway.Timetable.CallsOf(train).Where(row => !day.Rows[row].Call.Passes).ToList();
            int first = stops.FindIndex(periodOf.ContainsKey);
            while (first >= 0)
            {
                var lost = stops.Skip(first).TakeWhile(periodOf.ContainsKey).ToList();
                int after = first + lost.Count;
                var served = stops[Math.Max(0, first - 1)..Math.Min(stops.Count, after + 1)];
                if (served.Count > 1)
                {
                    yield return Along(
                        day, served, lost.Select(stop => periodOf[stop]).MaxBy(period => period.Seconds)!);
                }

                first = stops.FindIndex(after, periodOf.ContainsKey);
            }
        }
    }

    /// <summary>Folds each gap into a longer one that has all its stations, at a time that overlaps its own.</summary>
    public static List<ServiceGap> Merged(IEnumerable<ServiceGap> gaps)
    {
        List<ServiceGap> merged = [];
        foreach (var gap in gaps.OrderByDescending(gap => gap.Way.Count).ThenBy(gap => gap.From))
        {
            int place = merged.FindIndex(longer => longer.Overlaps(gap) && gap.Way.TrueForAll(longer.Way.Contains));
            if (place < 0)
                merged.Add(gap);
            else
                merged[place] = merged[place].With(gap);
        }

        return merged;
    }

    public bool Overlaps(ServiceGap other) => From <= other.Until && other.From <= Until;

    private static ServiceGap Along(Day day, List<CallIndex> stops, UnservedPeriod period) => new(
        [.. CallIndex.Range(stops[0], stops[^1] - stops[0] + 1).Select(row => day.Rows[row].Station)],
        [.. stops.Select(row => day.Rows[row].Station)],
        period.From,
        period.Until);

    private ServiceGap With(ServiceGap part) =>
        new(Way, [.. Stops, .. part.Stops], Math.Min(From, part.From), Math.Max(Until, part.Until));
}

using RailOps.Model;

namespace RailOps.Learning;

/// <summary>Finds how many trains really stand at each station, and how closely they follow into a platform.</summary>
internal sealed class StationPractice(IReadOnlyList<ActualDay> days, Evidence evidence)
{
    private const int ShortestGap = 30, LeastStations = 3;

    /// <summary>A train that seems to stand for longer has a wrong time, or has been put in a siding.</summary>
    private const int LongestStay = 3600;

    private readonly Railway _railway = days[^1].Railway;
    private readonly ILookup<StationIndex, Stay> _stays = days.SelectMany(StaysOf).ToLookup(stay => stay.Station);

    public IEnumerable<StationCorrection> Platforms()
    {
        foreach (var stays in _stays)
        {
            var station = _railway.Stations[stays.Key];
            int needed = evidence.DailyPeak(Crowds(stays));

            // On a plain line with a track each way, each direction needs platforms of its own.
            if (IsOnPlainDoubleLine(stays.Key))
            {
                var bySide = stays.GroupBy(stay => stay.From).Select(side => evidence.DailyPeak(Crowds(side)));
                needed = Math.Max(needed, bySide.Sum());
            }

            int crossings = Crossings(stays);
            if (station.Platforms.Count == 1 && needed <= 2 && crossings >= evidence.Needed)
                yield return new(station.Id, 2, $"Trains crossed there {evidence.Describe(crossings)}.");
            else if (station.Platforms.Count > 0 && needed > station.Platforms.Count)
                yield return new(station.Id, needed, "Trains stood there together daily that need so many.");
        }
    }

    /// <summary>
    /// The gap that is kept daily where trains follow closer than the policy's, or null if that is rare. Only stations
    /// with one platform for a direction show it, since nobody knows which platform a train had at the others.
    /// </summary>
    public int? PlatformGap()
    {
        int guessed = Policy.UsualFor(_railway).PlatformGap;
        var closer = _stays
            .Where(stays => IsOnPlainDoubleLine(stays.Key) && _railway.Stations[stays.Key].Platforms.Count == 2)
            .Select(stays => evidence.DailyGap(Gaps(stays), ShortestGap) ?? guessed)
            .Where(gap => gap < guessed).Order().ToList();
        return closer.Count >= LeastStations ? closer[closer.Count / 4] : null;
    }

    private static IEnumerable<Stay> StaysOf(ActualDay day) =>
        from row in day.Railway.Timetable.AllCalls
        where day.WasSeen(Events.Arrival(row)) && day.WasSeen(Events.Departure(row))
        where day.Railway.Trains[day.Rows[row].Train].Couplings.Count == 0
        let start = day.Times[Events.Arrival(row)]
        let end = day.Times[Events.Departure(row)]
        where end - start is >= 0 and <= LongestStay
        orderby start
        select new Stay(day.Date, day.Rows[row].Station, day.Rows[row.Previous].Station, start, end);

    // For each train, this counts those that stand at the station while it does, itself included.
    private static IEnumerable<int> Crowds(IEnumerable<Stay> stays)
    {
        List<Stay> standing = [];
        foreach (var stay in stays)
        {
            standing.RemoveAll(other => other.Date != stay.Date || other.End - stay.Start < Evidence.Rounding);
            standing.Add(stay);
            yield return standing.Count;
        }
    }

    // On a single line, opposing trains that are at a station within a minute of each other have crossed there.
    private static int Crossings(IEnumerable<Stay> stays) => stays.Zip(stays.Skip(1)).Count(pair =>
        pair.First.Date == pair.Second.Date && pair.First.From != pair.Second.From
        && pair.Second.Start - pair.First.End <= Evidence.Rounding);

    private static IEnumerable<int> Gaps(IEnumerable<Stay> stays) => stays.GroupBy(stay => (stay.Date, stay.From))
        .SelectMany(side => side.Zip(side.Skip(1), (first, second) => second.Start - first.End))
        .Where(gap => gap >= 0);

    private bool IsOnPlainDoubleLine(StationIndex station) =>
        _railway.Network.Neighbours(station).Select(next => _railway.Sections[next.Section].Tracks).ToList() is [2, 2];

    /// <param name="From">The station that the train has come from.</param>
    private readonly record struct Stay(DateOnly Date, StationIndex Station, StationIndex From, int Start, int End);
}

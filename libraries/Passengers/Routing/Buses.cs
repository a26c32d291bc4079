using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>Works out where replacement buses run. They follow the railway.</summary>
public static class Buses
{
    private const int ToMuster = 30 * 60;

    /// <summary>
    /// How much slower a bus is. With these figures, the nine minutes from Utrecht to Houten become 32, where the
    /// thesis has 35.
    /// </summary>
    private const int PerStop = 5 * 60, Slowness = 3;

    /// <summary>Buses run at one of these intervals, the nearest to that of the trains which they replace.</summary>
    private static readonly int[] Headways = [15 * 60, 30 * 60, 60 * 60];

    /// <summary>
    /// The buses that a plan calls for, the first to start first. They link each station that loses its service for
    /// long to the nearest that keep theirs, and cross each blocked line unless the way round by rail is quicker.
    /// </summary>
    public static List<BusRoute> CalledFor(Day day)
    {
        var railway = day.Railway;
        var overBlockades = GapsOver(railway, day.Scenario.Disruptions).Where(gap => !HasQuickerWayRound(day, gap));
        var gaps = ServiceGap.Merged(ServiceGap.AroundUnservedStations(day).Concat(overBlockades));

        // Buses can be ordered as soon as the trouble is known.
        int known = day.Scenario.Disruptions.Select(one => one.Start.Seconds).Append(day.Conditions.Now).Min();
        return
        [
            .. from gap in gaps
               let first = Math.Max(gap.From, Math.Min(gap.From, known) + ToMuster)
               let exact = RouteOf(railway, gap, first, HeadwayOf(railway, gap))
               let route = exact with { From = exact.From / 60 * 60, Until = exact.Until / 60 * 60 }
               where route.Departures > 1
               orderby route.From
               select route,
        ];
    }

    /// <summary>
    /// The buses that passengers can count on whatever the plan is, so that all plans are judged by the same ones. They
    /// call at every station of a line that is wholly blocked.
    /// </summary>
    internal static IEnumerable<BusRoute> OverBlockades(Railway railway, IEnumerable<Disruption> disruptions) =>
        GapsOver(railway, disruptions).Select(gap => RouteOf(railway, gap, gap.From + ToMuster, Headways[0]));

    private static IEnumerable<ServiceGap> GapsOver(Railway railway, IEnumerable<Disruption> disruptions) =>
        from line in disruptions.Select(one => one.Closure(railway)).OfType<Blockade>()
        where line.IsTotal(railway.Network)
        let way = line.Stations(railway.Network)
        select new ServiceGap(way, [.. way], line.Start.Seconds, line.End.Seconds);

    private static BusRoute RouteOf(Railway railway, ServiceGap gap, int first, int headway)
    {
        List<int> legs = [];
        int seconds = PerStop;
        foreach (var (from, to) in gap.Way.Zip(gap.Way.Skip(1)))
        {
            var runs = LegsBetween(railway, from, to).Concat(LegsBetween(railway, to, from));
            seconds += Slowness * runs.Select(leg => leg.PlannedRun).DefaultIfEmpty(PerStop).Min();
            if (!gap.Stops.Contains(to))
                continue;
            legs.Add(seconds);
            seconds = PerStop;
        }

        return new BusRoute([.. gap.Way.Where(gap.Stops.Contains)], legs, first, gap.Until, headway);
    }

    // The trains that a bus replaces are those which were to run the least busy section of its way.
    private static int HeadwayOf(Railway railway, ServiceGap gap)
    {
        int trains = gap.Way.Zip(gap.Way.Skip(1)).Min(section => LegsBetween(railway, section.First, section.Second)
            .Where(leg => leg.Departure >= gap.From && leg.Departure < gap.Until)
            .DistinctBy(leg => leg.Departure).Count());
        int interval = (gap.Until - gap.From) / Math.Max(1, trains);
        return Headways.MinBy(headway => Math.Abs(headway - interval));
    }

    private static IEnumerable<TimetableRow> LegsBetween(Railway railway, StationIndex from, StationIndex to)
    {
        var section = railway.Network.SectionBetween(from, to);
        return railway.Timetable.RowsAt(from).Select(row => railway.Timetable.Rows[row])
            .Where(leg => leg is { IsLast: false, IsOptional: false } && leg.Section == section);
    }

    private static bool HasQuickerWayRound(Day day, ServiceGap gap)
    {
        var railway = day.Railway;
        var closed = GapsOver(railway, day.Scenario.Disruptions).Where(gap.Overlaps)
            .SelectMany(other => other.Way.Zip(other.Way.Skip(1), railway.Network.SectionBetween)).ToHashSet();
        var finder = new WayFinder(railway, day.Scenario.Policy.TurnTime)
        {
            MayRun = (from, to) => !closed.Contains(railway.Network.SectionBetween(from, to)),
        };
        int byBus = RouteOf(railway, gap, gap.From, Headways[0]).Trip;
        return finder.From(gap.Way[0], StationIndex.None).TakeWhile(way => way.Seconds <= byBus)
            .Any(way => way.Station == gap.Way[^1]);
    }
}

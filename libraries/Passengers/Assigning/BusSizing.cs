using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>Gives the buses that a plan calls for enough seats for those who would ride them.</summary>
/// <param name="seats">In each bus.</param>
public sealed class BusSizing(Demand demand, int seats)
{
    public const int UsualSeats = 50, MostSeats = 1000;

    private const int Hour = 3600;

    /// <summary>The intervals at which buses may run, longest first. Beyond the last, several leave together.</summary>
    private static readonly int[] Headways = [60 * 60, 30 * 60, 15 * 60, 10 * 60, 5 * 60];

    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The plan's buses. An estimated demand is too rough to order buses by, so it leaves them as they are.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public List<BusRoute> For(Day day, CancellationToken stop = default)
    {
        var routes = Buses.CalledFor(day);
        if (demand.IsEstimate || routes.Count == 0)
            return routes;
        var loads = new Assignment(day.Railway, day.Scenario, demand, null, routes) { Cores = Cores }
            .BusLoads(day, stop);
        return [.. routes.Zip(loads, (route, aboard) => Carrying(route, PeakOf(route, aboard)))];
    }

    // The loads are by direction, bus and stop. The busiest hour counts, and not the fullest bus, since the first one
    // finds all who have waited for it.
    private static int PeakOf(BusRoute route, double[] loads)
    {
        var buses = loads.Chunk(route.Stops.Count).ToList();
        int eachWay = buses.Count / 2;
        int inPeak = Math.Min(eachWay, Hour / route.Headway);
        if (inPeak == 0)
            return 0;
        var means = from direction in buses.Chunk(eachWay)
                    from first in Enumerable.Range(0, eachWay - inPeak + 1)
                    from stop in Enumerable.Range(0, route.Stops.Count)
                    select direction.Skip(first).Take(inPeak).Average(bus => bus[stop]);
        return (int)Math.Round(means.Max() * Hour / route.Headway);
    }

    private BusRoute Carrying(BusRoute route, int peak)
    {
        int headway = Headways.FirstOrDefault(one => one <= route.Headway && SeatsAnHour(one) >= peak, Headways[^1]);
        int together = Math.Max(1, (peak + SeatsAnHour(headway) - 1) / SeatsAnHour(headway));
        return route with { Headway = headway, PerDeparture = together, PeakLoad = peak };
    }

    private int SeatsAnHour(int headway) => seats * (Hour / headway);
}

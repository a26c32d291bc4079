using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>
/// Guesses the demand from the timetable alone. Two stations exchange passengers in proportion to how often trains stop
/// at each, and ever fewer the longer the ride between them. It is calibrated against no count.
/// </summary>
public static class Gravity
{
    private const double PassengersPerStop = 20;

    /// <summary>With each further half hour of riding, the flow falls to 1/e.</summary>
    private const double Decay = 30 * 60;

    /// <summary>
    /// Pairs with a smaller share of their origin's passengers are left out. They are most pairs, and few passengers.
    /// </summary>
    private const double LeastShare = 0.0005;

    public static Demand Of(Railway railway)
    {
        var rows = railway.Timetable.Rows;
        var when = TimeOfDay.AsTrainsRun(railway);
        double[] stops = new double[railway.Stations.Count];
        int[] runs = [.. railway.Sections.Select(_ => int.MaxValue)];
        for (var row = CallIndex.First; row < rows.Length; row++)
        {
            if (rows[row].IsNewPath || railway.Trains[rows[row].Train].IsUnlisted)
                continue;
            stops[rows[row].Station] += rows[row].Call.Passes ? 0 : rows[row].IsFirst || rows[row].IsLast ? 0.5 : 1;
            if (!rows[row].IsLast)
            {
                runs[rows[row].Section] =
                    Math.Min(runs[rows[row].Section], rows[row.Next].Arrival - rows[row].Departure);
            }
        }

        List<Flow>[] flows = [.. stops.Select(_ => new List<Flow>())];
        for (var from = StationIndex.First; from < stops.Length; from++)
        {
            var pulls = Rides(railway.Network, runs, from)
                .Skip(1)
                .Select(to => (to.Station, Pull: stops[to.Station] * Math.Exp(-to.Seconds / Decay)))
                .ToList();
            double all = pulls.Sum(to => to.Pull);
            pulls.RemoveAll(to => to.Pull <= LeastShare * all || stops[from] == 0);
            double perPull = PassengersPerStop * stops[from] / pulls.Sum(to => to.Pull);
            pulls.ForEach(to => flows[to.Station].Add(new Flow(from, perPull * to.Pull, when)));
        }

        return new Demand(flows, IsEstimate: true);
    }

    // Stations come nearest first, and only as far away as anybody would ride.
    private static IEnumerable<(StationIndex Station, double Seconds)> Rides(
        Network network, int[] runs, StationIndex from)
    {
        var reached = new HashSet<StationIndex>();
        var frontier = new PriorityQueue<StationIndex, double>([(from, 0)]);
        while (frontier.TryDequeue(out StationIndex station, out double seconds) && seconds < 20 * Decay)
        {
            if (!reached.Add(station))
                continue;
            yield return (station, seconds);
            foreach (var (next, section) in network.Neighbours(station))
                frontier.Enqueue(next, seconds + runs[section]);
        }
    }
}

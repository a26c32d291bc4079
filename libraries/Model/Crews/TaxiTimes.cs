using System.ComponentModel;

namespace RailOps.Model;

/// <summary>How long a taxi takes between two stations, from being called to arriving.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TaxiTimes(Railway railway, CrewRules rules)
{
    /// <summary>The seconds for a section over which no train runs, where a taxi is timed by the railway.</summary>
    private const int UnusedSection = 600;

    // Few stations are ever asked about, so the times from each are worked out when it is.
    private readonly int[]?[] _from = new int[]?[railway.Stations.Count];

    public int Between(StationIndex from, StationIndex to) => From(from)[to];

    /// <summary>The seconds to each station. The array is shared, so never change it.</summary>
    public int[] From(StationIndex station) => _from[station] ??= TimesFrom(station);

    // Where a position is missing, the road is taken to be as quick as the railway.
    private int[] TimesFrom(StationIndex from)
    {
        var byRail = new Lazy<int[]>(() => RunningTimesFrom(from));
        return [.. StationIndex.Range(0, railway.Stations.Count).Select(SecondsTo)];

        int SecondsTo(StationIndex to)
        {
            if (to == from)
                return 0;
            double? kilometres = Geography.Kilometres(railway.Stations[from], railway.Stations[to]);
            double driving = 3600 * kilometres / rules.TaxiSpeed ?? byRail.Value[to];
            return rules.TaxiWait + (60 * (int)Math.Ceiling(Math.Min(driving, Limits.Duration) / 60));
        }
    }

    private int[] RunningTimesFrom(StationIndex origin)
    {
        var ways = railway.Timetable.Ways;
        int[] seconds = new int[railway.Stations.Count];
        Array.Fill(seconds, int.MaxValue);
        var frontier = new PriorityQueue<StationIndex, int>([(origin, 0)]);
        while (frontier.TryDequeue(out var here, out int time))
        {
            if (time >= seconds[here])
                continue;
            seconds[here] = time;
            foreach (var (next, _) in railway.Network.Neighbours(here))
            {
                int run = ways.RunningTime(here, next) ?? ways.RunningTime(next, here) ?? UnusedSection;
                frontier.Enqueue(next, time + run);
            }
        }

        return seconds;
    }
}

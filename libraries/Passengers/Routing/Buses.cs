using RailOps.Model;

namespace RailOps.Passengers;

public readonly record struct BusCall(StationIndex Station, int Arrival, int Departure);

/// <summary>
/// Replacement buses, which call at every station of a line that is wholly blocked. They have room for all.
/// </summary>
internal static class Buses
{
    private const int ToMuster = 30 * 60, Headway = 15 * 60;

    /// <summary>
    /// How much slower a bus is. With these figures, the nine minutes from Utrecht to Houten become 32, where the
    /// thesis has 35.
    /// </summary>
    private const int PerStop = 5 * 60, Slowness = 3;

    /// <summary>Bus after bus, for a blockade that outlasts their mustering. The last leaves as it ends.</summary>
    public static List<BusCall> For(Railway railway, IEnumerable<Disruption> disruptions, int until)
    {
        List<BusCall> calls = [];
        var lines = disruptions.Select(one => one.Closure(railway)).OfType<Blockade>()
            .Where(line => line.IsTotal(railway.Network));
        foreach (var line in lines)
        {
            var there = line.Stations(railway.Network);
            foreach (var way in (List<StationIndex>[])[there, [.. Enumerable.Reverse(there)]])
            {
                int[] legs =
                [
                    .. way.Zip(way.Skip(1), (from, to) => Seconds(railway, railway.Network.SectionBetween(from, to))),
                ];
                for (int leaves = line.Start.Seconds + ToMuster; leaves < Math.Min(until, line.End.Seconds);
                    leaves += Headway)
                {
                    for (int stop = 0, time = leaves; stop < way.Count; time += legs.ElementAtOrDefault(stop++))
                    {
                        calls.Add(
                            new(way[stop], stop == 0
                                ? Service.NoTime
                                : time, stop == legs.Length ? Service.NoTime : time));
                    }
                }
            }
        }

        return calls;
    }

    private static int Seconds(Railway railway, SectionIndex section)
    {
        var rows = railway.Timetable.Rows;
        var runs = CallIndex.Range(0, rows.Length).Where(row => !rows[row].IsLast && rows[row].Section == section)
            .Select(row => rows[row.Next].Arrival - rows[row].Departure);
        return PerStop + (Slowness * runs.DefaultIfEmpty(PerStop).Min());
    }
}

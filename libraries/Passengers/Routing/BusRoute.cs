using RailOps.Model;

namespace RailOps.Passengers;

public readonly record struct BusCall(StationIndex Station, int Arrival, int Departure);

/// <summary>Replacement buses that shuttle between two stations. Times are in seconds.</summary>
/// <param name="Stops">From one end to the other. The buses run both ways.</param>
/// <param name="Legs">The time from each stop to the next.</param>
/// <param name="From">When the first bus leaves each end.</param>
/// <param name="Until">No bus sets out from this time on.</param>
/// <param name="Headway">The time from one bus to the next in the same direction.</param>
public sealed record BusRoute(
    IReadOnlyList<StationIndex> Stops, IReadOnlyList<int> Legs, int From, int Until, int Headway)
{
    /// <summary>How long a bus stands at either end before it sets out again.</summary>
    private const int Layover = 5 * 60;

    /// <summary>How many buses leave together at each departure.</summary>
    public int PerDeparture { get; init; } = 1;

    /// <summary>The passengers an hour, one way, where and when it is fullest. It is null without counts.</summary>
    public int? PeakLoad { get; init; }

    /// <summary>The time from one end to the other.</summary>
    public int Trip => Legs.Sum();

    /// <summary>The departures from each end.</summary>
    public int Departures => Math.Max(0, (Until - From + Headway - 1) / Headway);

    /// <summary>How many buses it takes to run every departure, starting from both ends at once.</summary>
    public int Vehicles => 2 * PerDeparture * Math.Min(Departures, (Trip + Layover + Headway - 1) / Headway);

    /// <summary>
    /// The calls of bus after bus, first one way and then the other, of those that set out before a time.
    /// </summary>
    internal IEnumerable<BusCall> Calls(int before)
    {
        var back = this with { Stops = [.. Stops.Reverse()], Legs = [.. Legs.Reverse()] };
        return CallsOneWay(before).Concat(back.CallsOneWay(before));
    }

    private IEnumerable<BusCall> CallsOneWay(int before)
    {
        for (int leaves = From; leaves < Math.Min(before, Until); leaves += Headway)
        {
            int time = leaves;
            for (int stop = 0; stop < Stops.Count; stop++)
            {
                yield return new(Stops[stop], stop == 0 ? Day.NoTime : time, stop == Legs.Count ? Day.NoTime : time);
                time += Legs.ElementAtOrDefault(stop);
            }
        }
    }
}

using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>A passenger's way to a station: the last ride, and the journey before it.</summary>
internal sealed record Journey(CrewTask Ride, Journey? Before);

/// <summary>
/// Finds the quickest journeys as a passenger, by one scan of the rides that leave in the next hours.
/// </summary>
internal sealed class Journeys(TaskNetwork network, Roster roster)
{
    private const int LongestJourney = 3 * 3600;

    private readonly Dictionary<(StationIndex, int, CallIndex, bool), Journey?[]> _known = [];

    // For each leg, this has the journey that brings the person in on its unit, and the scan that found it.
    private readonly (Journey? Journey, int Scan)[] _aboard = new (Journey?, int)[network.Rows];

    /// <summary>A count of the work done so far.</summary>
    public long Steps { get; private set; }

    /// <summary>For each station, the journey that is there first.</summary>
    /// <param name="ready">When the person can leave on any train.</param>
    /// <param name="onward">The legs that they can take whenever those leave, since they are on that unit.</param>
    /// <param name="byTaxi">Whether they may begin with a taxi to a station nearby.</param>
    public Journey?[] From(StationIndex station, int ready, CallIndex[] onward, bool byTaxi = false)
    {
        var key = (station, ready, onward.FirstOrDefault(CallIndex.None), byTaxi);
        return _known.TryGetValue(key, out var known) ? known : _known[key] = Scan(station, ready, onward, byTaxi);
    }

    private Journey?[] Scan(StationIndex origin, int ready, CallIndex[] onward, bool byTaxi)
    {
        int change = roster.Rules.ChangeTime;
        var first = new Journey?[network.Stations];
        int[] readyAt = new int[network.Stations];
        Array.Fill(readyAt, int.MaxValue);
        readyAt[origin] = ready;
        foreach (var nearby in byTaxi ? network.Nearby(origin) : [])
            readyAt[nearby] = ready + roster.Taxis.Between(origin, nearby);
        int scan = _known.Count + 1;
        foreach (var leg in onward)
            _aboard[leg] = (null, scan);

        var rides = network.RidesBetween(ready - change, ready + LongestJourney);
        Steps += rides.Length;
        foreach (var ride in rides)
        {
            var aboard = _aboard[ride.Legs[0]];
            if (aboard.Scan != scan && readyAt[ride.From] > ride.Leaves)
                continue;
            var before = aboard.Scan == scan ? aboard.Journey : first[ride.From];

            // Whoever was at the next station sooner can get on the unit there, and needs no journey on it.
            if (ride.Arrives >= readyAt[ride.To])
                continue;
            var journey = new Journey(ride, before);
            foreach (var leg in ride.Onward)
                _aboard[leg] = (journey, scan);
            if (ride.Arrives + change >= readyAt[ride.To])
                continue;
            readyAt[ride.To] = ride.Arrives + change;
            first[ride.To] = journey;
        }

        return first;
    }
}

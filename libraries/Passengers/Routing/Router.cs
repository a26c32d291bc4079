using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>
/// The profile connection scan of Dibbelt and others (2018), for one destination at a time. Of the journeys from
/// anywhere it gives those that no other beats in departure, arrival and transfers together. Each thread needs its own.
/// </summary>
internal sealed class Router(Service service)
{
    public const int Never = int.MaxValue;

    private const int Levels = PassengerWeights.MostTransfers + 1;

    // These are indexed by hop and by the number of transfers allowed. They hold the earliest arrival of somebody
    // aboard, the hop after which that passenger alights, and the best hop to board among this and the later ones at
    // its station.
    private readonly int[] _arrival = new int[service.Hops.Length * Levels];
    private readonly int[] _exit = new int[service.Hops.Length * Levels];
    private readonly int[] _best = new int[service.Hops.Length * Levels];
    private int _destination = -1;

    public Service Service => service;

    public Router To(int destination)
    {
        if (destination == _destination)
            return this;
        _destination = destination;
        for (int index = service.Hops.Length - 1; index >= 0; index--)
        {
            ref readonly var hop = ref service.Hops[index];
            for (int level = 0, at = index * Levels; level < Levels; level++, at++)
            {
                int alighting = hop.To == destination ? hop.Arrival : level > 0 ? Best(hop.Change, level - 1) : Never;
                int staying = hop.Onward < 0 ? Never : _arrival[(hop.Onward * Levels) + level];

                // On a tie passengers alight, or they might ride past their change and come back.
                (_arrival[at], _exit[at]) = staying < alighting
                    ? (staying, _exit[(hop.Onward * Levels) + level])
                    : (alighting, index);
                _best[at] = hop.Later < 0 || _arrival[at] < Best(hop.Later, level)
                    ? index
                    : _best[(hop.Later * Levels) + level];
            }
        }

        return this;
    }

    /// <summary>
    /// The earliest arrival of somebody who can board at the station from that time on, or stay in a seat.
    /// </summary>
    public int EarliestArrival(StationIndex station, int ready, int seat) => Math.Min(
        Best(service.FirstFrom(station, ready), Levels - 1),
        service.HopFrom(seat) is >= 0 and int hop ? _arrival[(hop * Levels) + Levels - 1] : Never);

    /// <summary>
    /// Adds, in the order of departure, all that people who come to the station in the period might take.
    /// </summary>
    public void From(StationIndex station, DemandPeriod period, List<PassengerJourney> journeys)
    {
        var first = journeys.Count;
        var bestAfter = long.MaxValue - PassengerWeights.Detour;
        for (int hop = service.FirstFrom(station, period.From); Best(hop, Levels - 1) != Never;
            hop = service.Hops[hop].Later)
        {
            ref readonly var leaving = ref service.Hops[hop];
            if ((long)PassengerWeights.Waiting * leaving.Departure > bestAfter + PassengerWeights.Detour)
                break;
            for (int level = 0; level < Levels; level++)
            {
                if (!IsFewest(hop, level) || _arrival[(hop * Levels) + level] >= Best(leaving.Later, level))
                    continue;
                var journey = JourneyOf(hop, level);
                if (!IsBeaten(journey, journeys, first))
                    journeys.Add(journey);
                if (leaving.Departure >= period.Until)
                    bestAfter = Math.Min(bestAfter, journey.Rank);
            }
        }
    }

    /// <summary>Adds the journeys of somebody who stays seated at a call.</summary>
    public void Aboard(int seat, List<PassengerJourney> journeys)
    {
        for (int level = 0, hop = service.HopFrom(seat); level < Levels && hop >= 0; level++)
        {
            if (IsFewest(hop, level))
                journeys.Add(JourneyOf(hop, level));
        }
    }

    // The scan has only compared the journey with the hops after it, and one before it may leave in the same second.
    private static bool IsBeaten(in PassengerJourney journey, List<PassengerJourney> others, int first)
    {
        for (int index = others.Count - 1; index >= first && others[index].Departure == journey.Departure; index--)
        {
            if (others[index].Arrival <= journey.Arrival && others[index].Count <= journey.Count)
                return true;
        }

        return false;
    }

    private int Best(int hop, int level) =>
        hop < 0 ? Never : _arrival[(_best[(hop * Levels) + level] * Levels) + level];

    private bool IsFewest(int hop, int level) =>
        _arrival[(hop * Levels) + level] < (level == 0 ? Never : _arrival[(hop * Levels) + level - 1]);

    private PassengerJourney JourneyOf(int hop, int level)
    {
        var journey = new PassengerJourney { Departure = service.Hops[hop].Departure };
        for (; ; level--)
        {
            while (!IsFewest(hop, level))
                level--;
            ref readonly Hop first = ref service.Hops[hop];
            ref readonly Hop last = ref service.Hops[_exit[(hop * Levels) + level]];
            journey.Cost += last.Arrival - first.Departure;
            journey.Cost += journey.Count == 0
                ? 0
                : PassengerWeights.Transfer + (PassengerWeights.Waiting * (first.Departure - journey.Arrival));
            journey.Rides[journey.Count] = new Ride(first.Board, last.Alight);
            journey.Arrival = last.Arrival;
            journey.Count++;
            if (last.To == _destination)
                return journey;
            hop = _best[(last.Change * Levels) + level - 1];
        }
    }
}

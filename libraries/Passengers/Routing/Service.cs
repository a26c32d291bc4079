using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>A vehicle's way from one stop to its next.</summary>
/// <param name="Board">Like <paramref name="Alight"/>, a call.</param>
internal record struct Hop(int Board, int Alight, int Departure, int Arrival, StationIndex From, StationIndex To)
{
    /// <summary>The same vehicle's next hop. Like the two below, an index or -1.</summary>
    public int Onward { get; set; }

    /// <summary>The next hop that leaves the same station.</summary>
    public int Later { get; set; }

    /// <summary>The first hop that a passenger who alights can change to.</summary>
    public int Change { get; set; }
}

/// <summary>
/// What runs, as passengers see it. A call is a row of the timetable or, after those, a stop of a bus, so that it means
/// the same in every service of one railway.
/// </summary>
internal sealed class Service
{
    public const int NoTime = Day.NoTime;

    private readonly int[][] _leaving;
    private readonly int[] _hopFrom;

    /// <param name="passes">
    /// For each row, whether a train that runs through does so without a stop for passengers.
    /// </param>
    /// <param name="running">Whether the buses run. They have their calls either way.</param>
    /// <param name="period">Only hops that leave within it are offered.</param>
    public Service(
        Railway railway, int[] arrival, int[] departure, bool[] passes, IReadOnlyList<BusCall> buses, bool running,
        DemandPeriod period)
    {
        var rows = railway.Timetable.Rows;
        Station = [.. rows.Select(row => row.Station), .. buses.Select(call => call.Station)];
        Arrival = [.. arrival, .. buses.Select(call => running ? call.Arrival : NoTime)];
        Departure = [.. departure, .. buses.Select(call => running ? call.Departure : NoTime)];
        Stops = new bool[Station.Length];
        Piece = new CallIndex[Station.Length];
        for (var call = CallIndex.First; call < Station.Length; call++)
        {
            bool comes = Arrival[call] != NoTime;
            bool goes = Departure[call] != NoTime;

            // Where a train is cut short, its passengers get off even if it was only to pass.
            Stops[call] = call >= rows.Length ? comes || goes
                : TakesPassengers(railway.Trains[rows[call].Train]) && (comes != goes || (comes && !passes[call]));
            Piece[call] = comes ? Piece[call.Previous] : call;
        }

        Hops = [.. HopsOf(period).OrderBy(hop => hop.Departure)];
        var byStation = Enumerable.Range(0, Hops.Length).ToLookup(hop => Hops[hop].From);
        _leaving = [.. StationIndex.Range(0, railway.Stations.Count).Select(station => byStation[station].ToArray())];
        _hopFrom = [.. Station.Select(_ => -1)];
        foreach (int[] leaving in _leaving)
        {
            for (int place = 0; place < leaving.Length; place++)
            {
                _hopFrom[Hops[leaving[place]].Board] = leaving[place];
                Hops[leaving[place]].Later = place + 1 < leaving.Length ? leaving[place + 1] : -1;
            }
        }

        foreach (ref var hop in Hops.AsSpan())
        {
            hop.Onward = _hopFrom[hop.Alight];
            hop.Change = FirstFrom(hop.To, hop.Arrival + PassengerWeights.LeastTransferTime);
        }
    }

    public StationIndex[] Station { get; }

    public int[] Arrival { get; }

    public int[] Departure { get; }

    /// <summary>For each call, whether people can get on or off.</summary>
    public bool[] Stops { get; }

    /// <summary>For each call, the first call of the unbroken run that it belongs to.</summary>
    public CallIndex[] Piece { get; }

    /// <summary>All hops, in the order of departure.</summary>
    public Hop[] Hops { get; }

    /// <summary>The hop that leaves a call, or -1 if none does.</summary>
    public int HopFrom(int call) => call < 0 ? -1 : _hopFrom[call];

    /// <summary>The first hop that leaves the station at that time or later; -1 for none.</summary>
    public int FirstFrom(StationIndex station, int time)
    {
        var leaving = _leaving[station];
        int low = 0;
        var high = _leaving[station].Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Hops[leaving[middle]].Departure < time)
                low = middle + 1;
            else
                high = middle;
        }

        return low < leaving.Length ? leaving[low] : -1;
    }

    /// <summary>
    /// When the journey ends, from one of its rides on, for somebody who can board then or is seated; null if it fails.
    /// </summary>
    public int? End(in PassengerJourney journey, int firstRide, int ready, int seat = -1)
    {
        for (int index = firstRide; index < journey.Count; index++)
        {
            var (board, alight) = journey.Rides[index];
            if (Piece[board] != Piece[alight] || !Stops[alight]
                || (board != seat && (!Stops[board] || Departure[board] < ready)))
            {
                return null;
            }

            ready = Arrival[alight] + PassengerWeights.LeastTransferTime;
        }

        return ready - PassengerWeights.LeastTransferTime;
    }

    // The passengers of a diversion are counted on the train that it diverts, and those of unlisted units on the train
    // that they form part of.
    private static bool TakesPassengers(Train train) => train is { IsOptional: false, IsUnlisted: false };

    private IEnumerable<Hop> HopsOf(DemandPeriod period)
    {
        for (int board = 0; board < Station.Length; board++)
        {
            if (!Stops[board] || Departure[board] == NoTime || Departure[board] < period.From
                || Departure[board] >= period.Until)
            {
                continue;
            }

            int alight = Array.IndexOf(Stops, true, board + 1);
            yield return new Hop(board, alight, Departure[board], Arrival[alight], Station[board], Station[alight]);
        }
    }
}

/// <summary>A period of demand, in seconds of the service day.</summary>
public readonly record struct DemandPeriod(int From, int Until);

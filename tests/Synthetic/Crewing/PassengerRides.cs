using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>A journey that is no work: on one train between two of its calls or, without those, by taxi.</summary>
internal sealed record Transfer(StationIndex From, StationIndex To, int Leaves, int Arrives)
{
    public CallIndex Start { get; init; } = CallIndex.None;

    public CallIndex End { get; init; } = CallIndex.None;

    public bool IsTaxi => Start.IsNone;
}

/// <summary>The through trains between the stations at which trips start and end.</summary>
internal sealed class PassengerRides
{
    private readonly Dictionary<(int From, int To), Transfer[]> _between;

    public PassengerRides(Timetable timetable, List<TrainIndex> trains, List<Trip> trips)
    {
        var rows = timetable.Rows;
        HashSet<StationIndex> places = [.. trips.Select(trip => trip.From), .. trips.Select(trip => trip.To)];
        var rides =
            from train in trains
            let stops = timetable.CallsOf(train)
                .Where(call => !rows[call].Call.Passes && places.Contains(rows[call].Station)).ToList()
            from start in stops
            from end in stops
            where start < end
            select new Transfer(rows[start].Station, rows[end].Station, rows[start].Departure, rows[end].Arrival)
            {
                Start = start,
                End = end,
            };
        _between = rides.GroupBy(ride => (ride.From.Value, ride.To.Value)).ToDictionary(way => way.Key, NotOvertaken);
    }

    /// <summary>The first train that leaves at this time or later, or null.</summary>
    public Transfer? FirstFrom(StationIndex from, StationIndex to, int time)
    {
        var rides = _between.GetValueOrDefault((from, to), []);
        int found = rides.AsSpan().BinarySearch(new Moment(time, IsDeparture: true));
        int index = found < 0 ? ~found : found;
        return index < rides.Length ? rides[index] : null;
    }

    /// <summary>The last train that arrives at this time or sooner, or null.</summary>
    public Transfer? LastBy(StationIndex from, StationIndex to, int time)
    {
        var rides = _between.GetValueOrDefault((from, to), []);
        int found = rides.AsSpan().BinarySearch(new Moment(time, IsDeparture: false));
        int index = found < 0 ? ~found - 1 : found;
        return index >= 0 ? rides[index] : null;
    }

    // Those that are left are in order of both departure and arrival.
    private static Transfer[] NotOvertaken(IEnumerable<Transfer> rides)
    {
        Stack<Transfer> kept = [];
        foreach (var ride in rides.OrderByDescending(ride => ride.Leaves).ThenBy(ride => ride.Arrives))
        {
            if (!kept.TryPeek(out var later) || ride.Arrives < later.Arrives)
                kept.Push(ride);
        }

        return [.. kept];
    }

    private readonly record struct Moment(int Time, bool IsDeparture) : IComparable<Transfer>
    {
        public int CompareTo(Transfer? other) => Time.CompareTo(IsDeparture ? other!.Leaves : other!.Arrives);
    }
}

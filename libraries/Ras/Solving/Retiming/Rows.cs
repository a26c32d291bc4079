namespace RailOps.Ras;

/// <summary>
/// Numbers the halts of a draft. Each row has an arrival and a departure as its events. Its activities are the stay
/// between them and what leads on: a leg or, after a trip's last row, the turn to the set's next trip.
/// </summary>
internal sealed class Rows
{
    private readonly int[] _first, _trip;
    private readonly Call[] _calls;

    public Rows(CoursePart[] trips)
    {
        Trips = trips;
        _first = new int[trips.Length + 1];
        for (int trip = 0; trip < trips.Length; trip++)
            _first[trip + 1] = _first[trip] + trips[trip].Halts.Length;
        _trip = [.. trips.SelectMany((trip, index) => trip.Halts.Select(_ => index))];
        _calls = [.. trips.SelectMany(trip => trip.Course.Calls[trip.First..(trip.Last + 1)])];
    }

    public CoursePart[] Trips { get; }

    public int Count => _trip.Length;

    public static int Arrival(int row) => 2 * row;

    public static int Departure(int row) => (2 * row) + 1;

    public static int Stay(int row) => 2 * row;

    public static int Onward(int row) => (2 * row) + 1;

    /// <summary>The row of an event or an activity.</summary>
    public static int Of(int id) => id >> 1;

    /// <summary>The activity that only carries the price of a trip's skipped stops.</summary>
    public int Fine(int trip) => (2 * Count) + trip;

    public int First(int trip) => _first[trip];

    public int Last(int trip) => _first[trip + 1] - 1;

    public IEnumerable<int> Between(int trip) => Enumerable.Range(First(trip) + 1, Last(trip) - First(trip) - 1);

    public int TripOf(int row) => _trip[row];

    public bool IsFirst(int row) => row == _first[_trip[row]];

    public bool IsLast(int row) => row == Last(_trip[row]);

    public Call CallAt(int row) => _calls[row];

    public Course CourseAt(int row) => Trips[_trip[row]].Course;

    public TripCall HaltAt(int row) => Trips[_trip[row]].Halts[row - _first[_trip[row]]];

    /// <summary>When it really arrived. A trip comes to its first node when it leaves it.</summary>
    public int? Arrived(int row) => IsFirst(row) ? _calls[row].Departed : _calls[row].Arrived;

    public int? Departed(int row) => IsLast(row) ? _calls[row].Arrived : _calls[row].Departed;

    public bool MaySkip(int row) =>
        _calls[row] is { Stops: true, Arrived: null, HeldFor: 0 } && !IsFirst(row) && !IsLast(row);

    /// <summary>Whether it counts towards the frequency if it stops.</summary>
    public bool IsMeasured(int row) =>
        CourseAt(row).CarriesPassengers && _calls[row].Node.Measured == CourseAt(row).Direction;
}

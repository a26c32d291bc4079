namespace RailOps.Ras;

/// <summary>A course at a node, as timetabled. At its first and last, both times are the same.</summary>
/// <param name="Number">Its <c>SEQ</c>.</param>
/// <param name="Track">The realised one, if there is one.</param>
public sealed record Call(int Number, TimingPoint Node, int Arrival, int Departure, string Track, bool Stops)
{
    /// <summary>The link to the next call. It is null at the last call.</summary>
    public LineLink? Onward { get; init; }

    /// <summary>When it really did.</summary>
    public int? Arrived { get; init; }

    public int? Departed { get; init; }

    /// <summary>A dwell that an incident forces on this course.</summary>
    public int HeldFor { get; init; }
}

/// <summary>One run of a train.</summary>
public sealed class Course(string id, Direction direction, Call[] planned)
{
    public string Id => id;

    public Direction Direction => direction;

    public bool CarriesPassengers { get; init; }

    /// <summary>An empty run that the timetable does not have.</summary>
    public bool IsExtra { get; init; }

    public Call[] Planned { get; } = planned;

    /// <summary>
    /// The planned calls with what has been realised. A realised course may lack the first or the last.
    /// </summary>
    public Call[] Calls { get; set; } = planned;

    /// <summary>If given, the course leaves at least this many seconds after its time.</summary>
    public int? LateBy { get; set; }

    public bool HasLeft => Calls[0].Departed is not null;

    public bool HasBegun => HasLeft || Calls[0].Arrived is not null;

    public bool IsOver => Calls[^1].Arrived is not null;

    /// <summary>Where its set comes from if it starts at that call.</summary>
    public TimingPoint StartAt(int call) => (call == 0 ? Planned[0] : Calls[call]).Node;

    /// <summary>Where its set is left if it ends at that call.</summary>
    public TimingPoint EndAt(int call) => (call == Calls.Length - 1 ? Planned[^1] : Calls[call]).Node;
}

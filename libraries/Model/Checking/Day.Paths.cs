namespace RailOps.Model;

// This part of the type follows trains over their diversions, and tells which portions run as one train.
public sealed partial class Day
{
    private readonly Dictionary<TrainIndex, TrainIndex> _diversionOf = [];

    // For a call at which a train goes on to its diversion or comes back from it, this holds the other row of that
    // call.
    private readonly Dictionary<CallIndex, CallIndex> _otherHalf = [];

    /// <summary>The new paths that the plan uses, in whole or in part.</summary>
    public List<TrainIndex> PathsInUse { get; } = [];

    /// <summary>The path by which the train is diverted, or none.</summary>
    public TrainIndex DiversionOf(TrainIndex train) =>
        _diversionOf.Count == 0 ? TrainIndex.None : _diversionOf.GetValueOrDefault(train, TrainIndex.None);

    /// <summary>Whether a diversion takes the place of the leg from the row.</summary>
    public bool IsReplaced(CallIndex leg) => DiversionOf(Rows[leg].Train) is { Exists: true } path
        && Railway.Timetable.ReplacedBy(path) is var (from, to) && leg >= from && leg < to;

    /// <summary>
    /// Where a train goes on to its diversion or comes back from it, one row has the arrival and another the departure.
    /// This gives the other of the two, and none for any other call.
    /// </summary>
    public CallIndex OtherHalf(CallIndex row) =>
        _otherHalf.Count == 0 ? CallIndex.None : _otherHalf.GetValueOrDefault(row, CallIndex.None);

    /// <summary>Whether the train, or a piece of it, ends at the row.</summary>
    public bool Ends(CallIndex row) => Arrives(row) && !Leaves(row) && OtherHalf(row).IsNone;

    /// <summary>Whether the train, or a piece of it, starts at the row.</summary>
    public bool Starts(CallIndex row) => Leaves(row) && !Arrives(row) && OtherHalf(row).IsNone;

    /// <inheritdoc cref="Timetable.RowMaking"/>
    public CallIndex RowMaking(CallIndex row, EventKind kind) =>
        Railway.Timetable.RowMaking(DiversionOf(Rows[row].Train), row, kind);

    /// <summary>The leg by which the train has come to the row, or none if it starts there.</summary>
    public CallIndex LegInto(CallIndex row) =>
        Arrives(row) ? row.Previous : OtherHalf(row) is { Exists: true } arrival ? arrival.Previous : CallIndex.None;

    /// <summary>
    /// A train's calls in the order of its way, with those of its diversion in place of the replaced ones.
    /// </summary>
    public List<CallIndex> WayOf(TrainIndex train) => [.. Railway.Timetable.CallsBy(train, DiversionOf(train))];

    /// <summary>Whether two legs are timetabled to be coupled, and do run as one train.</summary>
    public bool RunTogether(CallIndex leg, CallIndex other) => Railway.Timetable.Formations.AreCoupled(leg, other)
        && Leaves(leg) && Departure[leg] == Departure[other] && Arrival[leg.Next] == Arrival[other.Next]
        && Track[leg] == Track[other];

    /// <summary>The legs that run as one train with this one, itself among them, in order.</summary>
    public CallIndex[] PortionsOf(CallIndex leg) => Railway.Timetable.Formations.Of(leg) is [_, ..] formation
        ? Array.FindAll(formation, other => other == leg || RunTogether(leg, other))
        : [leg];

    /// <summary>Whether the units of two stays come as one train, or leave as one.</summary>
    public bool StandTogether(in UnitStay one, in UnitStay other) => !Railway.Timetable.Formations.IsEmpty
        && ((one.ArrivalRow.Exists && RunTogether(one.ArrivalRow.Previous, other.ArrivalRow.Previous))
            || RunTogether(one.DepartureRow, other.DepartureRow));

    private void NoteDiversions()
    {
        var timetable = Railway.Timetable;
        for (var path = TrainIndex.First; path < Listed.Length; path++)
        {
            if (!Listed[path] || !Railway.Trains[path].IsNewPath || !timetable.CallsOf(path).Any(Leaves))
                continue;
            PathsInUse.Add(path);
            if (Railway.Trains[path].Replaces is not null)
                _diversionOf.TryAdd(timetable.Original(path), path);
        }
    }

    // A diverted train keeps its unit, so that needs no entry in the plan.
    private void JoinDiversions()
    {
        var timetable = Railway.Timetable;
        foreach (var path in _diversionOf.Values)
        {
            var (from, to) = timetable.ReplacedBy(path);
            Join(from, timetable.FirstRow(path));
            Join(timetable.LastRow(path), to);
        }

        void Join(CallIndex arrival, CallIndex departure)
        {
            if (!IsFreeEnd(arrival) || !IsFreeStart(departure))
                return;
            _otherHalf[arrival] = departure;
            _otherHalf[departure] = arrival;
            Link(arrival, departure, committed: false);
        }
    }
}

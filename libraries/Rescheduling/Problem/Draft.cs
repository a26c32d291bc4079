using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>One call of a <see cref="Draft"/>. An event that does not happen has <see cref="TimetableRow.NoTime"/>.</summary>
/// <param name="Platform">A place in its station's labels; the planned one if the call is not used.</param>
/// <param name="Track">Of the leg that leaves here; the planned one if that is cancelled.</param>
internal readonly record struct DraftCall(int Arrival, int Departure, int Platform, int Track, bool Skip, Link Link)
{
    public bool Arrives => Arrival != TimetableRow.NoTime;

    public bool Departs => Departure != TimetableRow.NoTime;
}

/// <summary>A plan by timetable row, as the solvers pass it around. It stores only the trains that differ from the timetable.</summary>
internal sealed class Draft(PreparedRailway railway)
{
    private readonly DraftCall[]?[] _trains = new DraftCall[]?[railway.Railway.Trains.Count];

    public DraftCall this[int row]
    {
        get
        {
            var (train, call) = railway.Places[row];
            return _trains[train] is { } calls ? calls[call] : railway.Timetabled[row];
        }

        set
        {
            var (train, call) = railway.Places[row];
            if (_trains[train] is not null || value != railway.Timetabled[row])
                (_trains[train] ??= Timetabled(train).ToArray())[call] = value;
        }
    }

    public ReadOnlySpan<DraftCall> CallsOf(int train) => _trains[train] ?? Timetabled(train);

    public bool Changes(int train) => _trains[train] is { } calls && !Timetabled(train).SequenceEqual(calls);

    public bool Agrees(Draft other, int train) =>
        (_trains[train] is null && other._trains[train] is null) || CallsOf(train).SequenceEqual(other.CallsOf(train));

    /// <summary>The rows of the trains that differ from the timetable.</summary>
    public IEnumerable<int> ChangedRows()
    {
        for (int train = 0; train < _trains.Length; train++)
        {
            for (int call = 0; call < (_trains[train]?.Length ?? 0); call++)
                yield return railway.Timetable.FirstRow(train) + call;
        }
    }

    public void SetCalls(int train, ReadOnlySpan<DraftCall> calls) => _trains[train] = calls.ToArray();

    public Draft Copy()
    {
        var copy = new Draft(railway);
        for (int train = 0; train < _trains.Length; train++)
            copy._trains[train] = (DraftCall[]?)_trains[train]?.Clone();
        return copy;
    }

    private ReadOnlySpan<DraftCall> Timetabled(int train) =>
        railway.Timetabled.AsSpan(railway.Timetable.FirstRow(train)..(railway.Timetable.LastRow(train) + 1));
}

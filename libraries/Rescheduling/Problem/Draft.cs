using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// One call of a <see cref="Draft"/>. An event that does not happen has <see cref="TimetableRow.NoTime"/>.
/// </summary>
/// <param name="Platform">A place in its station's labels; the planned one if the call is not used.</param>
/// <param name="Track">Of the leg that leaves here; the planned one if that is cancelled.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct DraftCall(int Arrival, int Departure, int Platform, int Track, bool Skip, Link Link)
{
    /// <summary>
    /// The route into the station: 0 for the usual one, or else one more than its place in the station's list.
    /// </summary>
    public short RouteIn { get; init; }

    /// <inheritdoc cref="RouteIn"/>
    public short RouteOut { get; init; }

    /// <summary>The train stops, though it was to pass.</summary>
    public bool AddsStop { get; init; }

    /// <summary>The leg runs apart from the portions that it was to be coupled to.</summary>
    public bool RunsAlone { get; init; }

    public bool Arrives => Arrival != TimetableRow.NoTime;

    public bool Departs => Departure != TimetableRow.NoTime;
}

/// <summary>
/// A plan by timetable row, as the solvers pass it around. It stores only the trains that differ from the timetable.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Draft(PreparedRailway railway)
{
    private readonly DraftCall[]?[] _trains = new DraftCall[]?[railway.Railway.Trains.Count];

    // A copy shares the calls of every train until one of the two changes them.
    private readonly bool[] _isOwn = new bool[railway.Railway.Trains.Count];

    public DraftCall this[CallIndex row]
    {
        get
        {
            var (train, call) = railway.Places[row];
            return _trains[train] is { } calls ? calls[call] : railway.Timetabled[row];
        }

        set
        {
            var (train, call) = railway.Places[row];
            if (value == this[row])
                return;
            if (!_isOwn[train])
                SetCalls(train, CallsOf(train));
            _trains[train]![call] = value;
        }
    }

    public ReadOnlySpan<DraftCall> CallsOf(TrainIndex train) => _trains[train] ?? Timetabled(train);

    public bool Changes(TrainIndex train) => _trains[train] is { } calls && !Timetabled(train).SequenceEqual(calls);

    public bool Agrees(Draft other, TrainIndex train) =>
        _trains[train] == other._trains[train] || CallsOf(train).SequenceEqual(other.CallsOf(train));

    /// <summary>The rows of the trains that differ from the timetable.</summary>
    /// <param name="leftOut">By train.</param>
    public List<CallIndex> ChangedRows(bool[]? leftOut = null)
    {
        List<CallIndex> rows = [];
        for (var train = TrainIndex.First; train < _trains.Length; train++)
        {
            if (_trains[train] is not { } calls || leftOut?[train] == true)
                continue;
            for (CallIndex row = railway.Timetable.FirstRow(train), end = row + calls.Length; row < end; row++)
                rows.Add(row);
        }

        return rows;
    }

    /// <summary>The rows at which the two drafts differ, in order.</summary>
    /// <param name="trains">If given, only so many trains from the first on are compared.</param>
    public List<CallIndex> RowsThatDiffer(Draft other, int? trains = null)
    {
        List<CallIndex> rows = [];
        for (var train = TrainIndex.First; train < (trains ?? _trains.Length); train++)
        {
            if (_trains[train] == other._trains[train])
                continue;
            ReadOnlySpan<DraftCall> own = CallsOf(train);
            ReadOnlySpan<DraftCall> others = other.CallsOf(train);
            for (int call = 0; call < own.Length; call++)
            {
                if (own[call] != others[call])
                    rows.Add(railway.Timetable.FirstRow(train) + call);
            }
        }

        return rows;
    }

    public void SetCalls(TrainIndex train, ReadOnlySpan<DraftCall> calls)
    {
        _trains[train] = calls.ToArray();
        _isOwn[train] = true;
    }

    /// <summary>Shares a train's calls with another draft, which must not change them afterwards.</summary>
    public void TakeCalls(TrainIndex train, Draft other)
    {
        _trains[train] = other._trains[train];
        _isOwn[train] = false;
    }

    public Draft Copy()
    {
        var copy = new Draft(railway);
        _trains.CopyTo(copy._trains, 0);
        Array.Clear(_isOwn);
        return copy;
    }

    private ReadOnlySpan<DraftCall> Timetabled(TrainIndex train) =>
        railway.Timetabled.AsSpan(railway.Timetable.RangeOf(train));
}

/// <summary>A call as it is to be. Of its times only whether it has them counts.</summary>
internal readonly record struct RowChange(CallIndex Row, DraftCall Call);

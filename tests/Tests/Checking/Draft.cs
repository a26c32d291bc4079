namespace RailOps.Tests.Checking;

/// <summary>
/// A plan being edited, by timetable row. Events are numbered too: a row's arrival is 2 * row, its departure the next.
/// </summary>
internal sealed class Draft
{
    private readonly Railway _railway;
    private readonly PlannedCall[] _timetabled;

    public Draft(Railway railway, Plan? plan = null)
    {
        _railway = railway;
        _timetabled = Array.ConvertAll(
            railway.Timetable.Rows,
            row => new PlannedCall(
                row.Call.Station,
                row.IsFirst || row.IsNewPath ? null : row.Call.Arrival,
                row.IsLast || row.IsNewPath ? null : row.Call.Departure));
        Calls = [.. _timetabled];
        foreach (var train in plan?.Trains ?? [])
            train.Calls.ToArray().CopyTo(Calls, railway.Timetable.FirstRow(railway.Timetable.Find(train.Id, "plan")));
        Turns = [.. plan?.Turns ?? []];
        Shunts = [.. plan?.Shunts ?? []];
    }

    public PlannedCall[] Calls { get; }

    public List<Turn> Turns { get; }

    public List<Shunt> Shunts { get; }

    public static implicit operator Plan(Draft draft) => new()
    {
        Trains =
        [
            .. draft._railway.Trains
                .Select((train, t) =>
                    (train.Id, Rows: draft._railway.Timetable.RangeOf(new TrainIndex(t))))
                .Where(train => !draft.Calls[train.Rows].SequenceEqual(draft._timetabled[train.Rows]))
                .Select(train => new PlannedTrain(train.Id, draft.Calls[train.Rows])),
        ],
        Turns = [.. draft.Turns],
        Shunts = [.. draft.Shunts],
    };

    public ServiceTime? TimeOf(int e) => e % 2 == 0 ? Calls[e / 2].Arrival : Calls[e / 2].Departure;

    public void Move(int e, int seconds) => Calls[e / 2] = e % 2 == 0
        ? Calls[e / 2] with { Arrival = TimeOf(e) + seconds }
        : Calls[e / 2] with { Departure = TimeOf(e) + seconds };

    /// <summary>Moves an event and the rest of its train.</summary>
    public void MoveOnwards(int first, int seconds)
    {
        for (int e = first; e <= 2 * _railway.Timetable.LastRow(_railway.Timetable.Rows[first / 2].Train); e++)
            Move(e, seconds);
    }

    public void CancelLeg(CallIndex row)
    {
        Calls[row] = Calls[row] with { Departure = null };
        Calls[row.Next] = Calls[row.Next] with { Arrival = null };
    }

    /// <summary>Moves a train's departure from a station, and all that follows.</summary>
    public Draft Leave(string train, string station, int later) =>
        Edit(train, station, EventKind.Departure, row => MoveOnwards((2 * row) + 1, later));

    /// <summary>Moves a train's arrival at a station, and all that follows.</summary>
    public Draft Arrive(string train, string station, int later) =>
        Edit(train, station, EventKind.Arrival, row => MoveOnwards(2 * row, later));

    public Draft Platform(string train, string station, string platform) =>
        Edit(train, station, null, row => Calls[row] = Calls[row] with { Platform = platform });

    public Draft Track(string train, string station, int track) =>
        Edit(train, station, EventKind.Departure, row => Calls[row] = Calls[row] with { Track = track });

    public Draft Skip(string train, string station) =>
        Edit(train, station, null, row => Calls[row] = Calls[row] with { Skip = true });

    public Draft Stop(string train, string station) =>
        Edit(train, station, null, row => Calls[row] = Calls[row] with { AddsStop = true });

    public Draft With(params Decision[] decisions)
    {
        foreach (var row in decisions.OfType<Cancellation>().SelectMany(cancellation => cancellation.Legs(_railway)))
            CancelLeg(row);
        Turns.AddRange(decisions.OfType<Turn>());
        Shunts.AddRange(decisions.OfType<Shunt>());
        return this;
    }

    private Draft Edit(string train, string station, EventKind? having, Action<CallIndex> edit)
    {
        edit(_railway.RowOf(train, station, having, "draft"));
        return this;
    }
}

using System.ComponentModel;

namespace RailOps.Model;

/// <summary>One call of the timetable, with its names resolved to numbers and its defaults filled in.</summary>
/// <param name="Section">Of the leg that leaves here; none at a last call.</param>
/// <param name="Forward">Whether that leg runs from its section's <c>From</c> to its <c>To</c>.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct TimetableRow(
    TrainCall Call, TrainIndex Train, StationIndex Station, int Arrival, int Departure, SectionIndex Section, int Track,
    bool Forward)
{
    /// <summary>Stands for the arrival of a first call and the departure of a last.</summary>
    public const int NoTime = -1;

    /// <summary>The planned platform's place in its station's list; -1 at a station without platforms.</summary>
    public int PlatformIndex { get; init; }

    public bool IsEmptyRun { get; init; }

    /// <inheritdoc cref="Train.IsNewPath"/>
    public bool IsNewPath { get; init; }

    /// <summary>The planned seconds of the leg that leaves here.</summary>
    public int PlannedRun { get; init; }

    public bool IsDiversion => IsNewPath && !IsEmptyRun;

    /// <inheritdoc cref="Train.IsOptional"/>
    public bool IsOptional => IsEmptyRun || IsNewPath;

    /// <summary>Whether the timetable has no such call, and so nothing that it could be late for.</summary>
    public bool IsNewCall => IsEmptyRun || (IsNewPath && !IsFirst && !IsLast);

    /// <summary>The call's times unless a plan says otherwise. A path has none.</summary>
    public (int Arrival, int Departure) Usual => IsOptional ? (NoTime, NoTime) : (Arrival, Departure);

    public bool IsFirst => Arrival == NoTime;

    public bool IsLast => Departure == NoTime;
}

/// <summary>All calls of all trains in one numbered list, train after train.</summary>
/// <remarks>
/// Steps, workers and what-ifs read a timetable side by side, so it never changes. <see cref="Railway.With"/> gives the
/// next version instead. An added train goes at the end and leaves every number as it was, so that whatever is kept by
/// row, such as an event graph, stays good for the trains that the two versions
/// <see cref="TrainsSharedWith">share</see>.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Timetable
{
    private readonly Dictionary<string, TrainIndex> _trainById = [];
    private readonly Network _network;
    private readonly CallIndex[] _firstRow;
    private readonly TrainIndex[] _next;
    private readonly TrainIndex[] _previous;
    private readonly Dictionary<TrainIndex, TrainIndex[]> _diversionsOf = [];
    private readonly Dictionary<CallIndex, CallIndex> _originalOf = [];

    // This is an earlier version that has the same timetabled trains, if there is one.
    private readonly Timetable? _basis;

    /// <param name="earlier">A timetable on the same network. The trains that it has alike are not read again.</param>
    public Timetable(Network network, IReadOnlyList<Train> trains, Timetable? earlier = null)
    {
        _network = network;
        Trains = trains;
        _firstRow = new CallIndex[trains.Count + 1];
        for (var t = TrainIndex.First; t < trains.Count; t++)
        {
            if (!_trainById.TryAdd(trains[t].Id, t))
                throw new ModelException($"trains[{t}].id", $"there is already a train '{trains[t].Id}'");
            if (trains[t].Calls.Count < 2)
                throw new ModelException($"trains[{t}].calls", $"train {trains[t].Id} needs at least two calls");
            _firstRow[t + 1] = _firstRow[t] + trains[t].Calls.Count;
            if (_firstRow[t + 1] > Limits.Calls)
            {
                throw new ModelException(
                    "trains", FormattableString.Invariant($"a railway may have at most {Limits.Calls:#,0} calls"));
            }
        }

        Rows = new TimetableRow[_firstRow[^1]];
        for (var t = TrainIndex.First; t < trains.Count; t++)
        {
            if (earlier is not null && HasSameTrain(earlier, t))
                earlier.Rows.AsSpan(earlier.FirstRow(t), trains[t].Calls.Count).CopyTo(Rows.AsSpan(FirstRow(t)));
            else
                AddRows(t);
        }

        _next = new TrainIndex[trains.Count];
        _previous = new TrainIndex[trains.Count];
        Array.Fill(_previous, TrainIndex.None);
        for (var t = TrainIndex.First; t < trains.Count; t++)
            AddTurnaround(t);
        RefuseCircularDuties();
        Formations = new Formations(this, network);
        for (var t = TrainIndex.First; t < trains.Count; t++)
            AddDiversion(t);
        if (earlier is not null && HasSameFittedTrains(earlier))
            _basis = earlier._basis ?? earlier;
    }

    public IReadOnlyList<Train> Trains { get; }

    public TimetableRow[] Rows { get; }

    public IEnumerable<CallIndex> AllCalls => CallIndex.Range(0, Rows.Length);

    /// <summary>When each station closes, and which trains are the last of the evening.</summary>
    public EndOfDay EndOfDay => field ??= new EndOfDay(Rows, _network, Trains.Count);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public TimetabledWays Ways => field ??= _basis?.Ways ?? new TimetabledWays(this, _network.Stations.Count);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Formations Formations { get; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool HasDiversions => _diversionsOf.Count > 0;

    internal TimetabledColumns Columns => field ??= new TimetabledColumns(Rows);

    private ILookup<StationIndex, CallIndex> RowsByStation =>
        field ??= AllCalls.ToLookup(row => Rows[row].Station);

    /// <summary>The calls at a station, train after train.</summary>
    public IEnumerable<CallIndex> RowsAt(StationIndex station) => RowsByStation[station];

    public CallIndex FirstRow(TrainIndex train) => _firstRow[train];

    public CallIndex LastRow(TrainIndex train) => _firstRow[train + 1].Previous;

    public IEnumerable<CallIndex> CallsOf(TrainIndex train) =>
        CallIndex.Range(FirstRow(train), Trains[train].Calls.Count);

    /// <summary>The train's events, from its first departure to its last arrival.</summary>
    public IEnumerable<int> EventsOf(TrainIndex train) =>
        Enumerable.Range(Events.Departure(FirstRow(train)), 2 * (Trains[train].Calls.Count - 1));

    /// <summary>The paths by which the train could be diverted.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TrainIndex[] DiversionsOf(TrainIndex train) =>
        HasDiversions ? _diversionsOf.GetValueOrDefault(train, []) : [];

    /// <summary>For either end of a diversion, the call that it stands in for. Any other call is its own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public CallIndex Original(CallIndex row) =>
        HasDiversions && Rows[row].IsNewPath ? _originalOf.GetValueOrDefault(row, row) : row;

    /// <summary>For a diversion, the train that it would divert. Any other train is its own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TrainIndex Original(TrainIndex train) => Rows[Original(FirstRow(train))].Train;

    /// <summary>The calls at which a diversion leaves its train's own way, and is back on it.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public (CallIndex From, CallIndex To) ReplacedBy(TrainIndex diversion) =>
        (Original(FirstRow(diversion)), Original(LastRow(diversion)));

    /// <summary>A train's calls in the order of its way, if it goes by a diversion or by none.</summary>
    public IEnumerable<CallIndex> CallsBy(TrainIndex train, TrainIndex diversion)
    {
        if (diversion.IsNone)
            return CallsOf(train);
        var (from, to) = ReplacedBy(diversion);
        var via = CallsOf(diversion).Where(row => Rows[row].IsNewCall);
        return CallsOf(train).Where(row => row <= from).Concat(via).Concat(CallsOf(train).Where(row => row >= to));
    }

    /// <summary>The seconds that a diversion loses at the usual running times, or 0 if it is no slower.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int SlowerBy(TrainIndex diversion)
    {
        int rejoins = Events.Arrival(LastRow(diversion));
        return Math.Max(0, Rows.AtPlannedPace(rejoins) - Rows.Planned(rejoins));
    }

    /// <summary>
    /// The row by which a call's event is made: that of the diversion which stands in for it, or its own.
    /// </summary>
    public CallIndex RowMaking(TrainIndex diversion, CallIndex row, EventKind kind)
    {
        if (diversion.IsNone)
            return row;
        var end = kind == EventKind.Departure ? FirstRow(diversion) : LastRow(diversion);
        return Original(end) == row ? end : row;
    }

    /// <summary>Where the train's calls are in an array that has an item for each row.</summary>
    public Range RangeOf(TrainIndex train) => _firstRow[train].Value.._firstRow[train + 1].Value;

    /// <summary>The train that this one's unit works next, or none.</summary>
    public TrainIndex Next(TrainIndex train) => _next[train];

    /// <summary>The train that brings this one's unit, or none.</summary>
    public TrainIndex Previous(TrainIndex train) => _previous[train];

    public bool TryFind(string id, out TrainIndex train) => _trainById.TryGetValue(id, out train);

    public TrainIndex Find(string id, string place) =>
        TryFind(id, out TrainIndex train) ? train : throw new ModelException(place, $"there is no train '{id}'");

    /// <summary>
    /// The row of a train's first call at a station with the given event, not before <paramref name="fromRow"/>; or
    /// none.
    /// </summary>
    public CallIndex FindRow(string train, string station, EventKind? having = null, CallIndex fromRow = default)
    {
        if (!TryFind(train, out TrainIndex t))
            return CallIndex.None;
        for (var row = CallIndex.Max(FirstRow(t), fromRow); row <= LastRow(t); row++)
        {
            bool lacksEvent = having is EventKind.Arrival
                ? Rows[row].IsFirst
                : having is EventKind.Departure && Rows[row].IsLast;
            if (!lacksEvent && Rows[row].Call.Station == station)
                return row;
        }

        return CallIndex.None;
    }

    /// <summary>The rows of all of a train's calls at a station that have the given event.</summary>
    public IEnumerable<CallIndex> Visits(string train, string station, EventKind having)
    {
        for (var row = FindRow(train, station, having); row.Exists; row = FindRow(train, station, having, row.Next))
            yield return row;
    }

    /// <summary>Which of its train's arrivals at, or departures from, its station a row is, counting from 1.</summary>
    public int VisitOf(CallIndex row, EventKind kind)
    {
        int visit = 0;
        for (var earlier = FirstRow(Rows[row].Train) + (kind == EventKind.Arrival ? 1 : 0); earlier <= row; earlier++)
            visit += Rows[earlier].Station == Rows[row].Station ? 1 : 0;
        return visit;
    }

    /// <summary>
    /// How many trains, from the first on, are the same in another version: they have the same numbers and calls, and
    /// their units work only each other.
    /// </summary>
    public int TrainsSharedWith(Timetable other)
    {
        if (other == this)
            return Trains.Count;
        int shared = 0;
        while (shared < Trains.Count && other._network == _network && HasSameTrain(other, new TrainIndex(shared)))
            shared++;
        return Math.Min(TrainsLinkedOnlyAmong(shared), other.TrainsLinkedOnlyAmong(shared));
    }

    private bool HasSameFittedTrains(Timetable other) => other._network == _network
        && Trains.Where(train => !train.IsUnfitted)
            .SequenceEqual(other.Trains.Where(train => !train.IsUnfitted), ReferenceEqualityComparer.Instance);

    private void AddDiversion(TrainIndex path)
    {
        if (Trains[path].Replaces is not { } replaced)
            return;
        var train = Find(replaced.Train, $"trains[{path}]");
        _diversionsOf[train] = [.. DiversionsOf(train), path];
        _originalOf[FirstRow(path)] = FirstRow(train) + replaced.FromCall;
        _originalOf[LastRow(path)] = FirstRow(train) + replaced.ToCall;
    }

    private bool HasSameTrain(Timetable other, TrainIndex train) =>
        train < other.Trains.Count && ReferenceEquals(other.Trains[train], Trains[train]);

    // The result is the most leading trains, up to so many, of which none has a unit link with a later one.
    private int TrainsLinkedOnlyAmong(int count)
    {
        for (int train = count - 1; train >= 0; train--)
        {
            var partners = Formations.PartnersOf(new TrainIndex(train));
            if (Math.Max(_next[train], _previous[train]) >= count || partners.Any(other => other >= count))
                count = train;
        }

        return count;
    }

    private void AddRows(TrainIndex t)
    {
        var calls = Trains[t].Calls;
        if (Trains[t].Length is { } length)
            ModelException.ThrowIfOutside(length, 1, Limits.Length, $"trains[{t}].length");
        var station = StationOf(t, 0);
        int latest = 0;
        for (int c = 0; c < calls.Count; c++)
        {
            bool last = c == calls.Count - 1;

            // A diversion that is slower than its train's own way passes its last stations after it is due back.
            latest = Trains[t].IsNewPath ? 0 : latest;
            int arrival = c == 0 ? TimetableRow.NoTime : latest = TimeOf(t, c, "arr", calls[c].Arrival, latest);
            int departure = last ? TimetableRow.NoTime : latest = TimeOf(t, c, "dep", calls[c].Departure, latest);
            var following = last ? StationIndex.None : StationOf(t, c + 1);
            var (section, track, forward) = last ? (SectionIndex.None, 0, false) : LegOf(t, c, station, following);
            var call = Trains[t].IsEmptyRun ? calls[c] with { Passes = true } : calls[c];
            Rows[_firstRow[t] + c] = new TimetableRow(call, t, station, arrival, departure, section, track, forward)
            {
                IsEmptyRun = Trains[t].IsEmptyRun,
                IsNewPath = Trains[t].IsNewPath,
                PlannedRun = last ? 0 : call.Run ?? (calls[c + 1].Arrival?.Seconds - departure) ?? 0,
                PlatformIndex = PlatformOf(t, c, _network.Stations[station]),
            };
            station = following;
        }
    }

    private StationIndex StationOf(TrainIndex t, int c) =>
        _network.TryFind(Trains[t].Calls[c].Station, out StationIndex station)
            ? station
            : throw Fault(t, c, "station", $"calls at '{Trains[t].Calls[c].Station}', which is not a station");

    private int TimeOf(TrainIndex t, int c, string field, ServiceTime? time, int notBefore) => time switch
    {
        null => throw Fault(t, c, field, $"needs '{field}' at {NameAt(t, c)}"),
        { Seconds: var seconds } when seconds < notBefore => throw Fault(
            t, c, field,
            $"goes back in time at {NameAt(t, c)}, from {new ServiceTime(notBefore)} to {time};"
                + " write 0:10 at night as 24:10"),
        { Seconds: var seconds } => seconds,
    };

    private (SectionIndex Section, int Track, bool Forward) LegOf(
        TrainIndex t, int c, StationIndex from, StationIndex to)
    {
        var call = Trains[t].Calls[c];
        var index = _network.SectionBetween(from, to);
        if (index.IsNone)
        {
            throw Fault(
                t, c + 1, "station", $"runs from {NameAt(t, c)} to {NameAt(t, c + 1)}, but no section joins them");
        }

        var section = _network.Sections[index];
        if (call.Track < 1 || call.Track > section.Tracks)
        {
            throw Fault(
                t, c, "track", $"leaves {NameAt(t, c)} on track {call.Track}, but the section has {section.Tracks}");
        }

        if (call.MinRun < 0)
            throw Fault(t, c, "minRun", $"has a negative running time from {NameAt(t, c)}");
        bool forward = section.From == call.Station;
        return (index, call.Track ?? (forward || section.Tracks == 1 ? 1 : 2), forward);
    }

    private int PlatformOf(TrainIndex t, int c, Station station)
    {
        var calls = Trains[t].Calls;
        if (station.Platforms.Count == 0)
            return -1;
        for (int p = 0; p < station.Platforms.Count; p++)
        {
            var platform = station.Platforms[p];
            if (platform.Id != calls[c].Platform)
                continue;
            // Nobody vouches for a new path, so a plan that uses it must find it a platform that fits.
            if (Trains[t].IsNewPath)
                return p;
            if (c > 0 && platform.From?.Contains(calls[c - 1].Station) == false)
            {
                throw Fault(
                    t, c, "platform", $"cannot reach platform {platform.Id} at {station.Name} from {NameAt(t, c - 1)}");
            }

            if (c < calls.Count - 1 && platform.To?.Contains(calls[c + 1].Station) == false)
            {
                throw Fault(
                    t, c, "platform", $"cannot leave platform {platform.Id} at {station.Name} for {NameAt(t, c + 1)}");
            }

            return p;
        }

        string choices = string.Join(", ", station.Platforms.Select(p => p.Id));
        throw Fault(t, c, "platform", $"needs one of the platforms of {station.Name}: {choices}");
    }

    private void AddTurnaround(TrainIndex t)
    {
        _next[t] = TrainIndex.None;
        if (string.IsNullOrEmpty(Trains[t].Next))
            return;
        string place = $"trains[{t}].next";
        var next = _next[t] = Find(Trains[t].Next!, place);
        TimetableRow end = Rows[LastRow(t)];
        TimetableRow start = Rows[FirstRow(next)];
        if (Trains[t].IsOptional || Trains[next].IsOptional)
        {
            throw new ModelException(
                place, "an empty run has no unit until a plan gives it one, so it cannot have or be a 'next'");
        }

        if (_previous[next].Exists)
        {
            throw new ModelException(
                place, $"train {Trains[next].Id} already gets its unit from {Trains[_previous[next]].Id}");
        }

        if (end.Station != start.Station)
        {
            throw new ModelException(
                place,
                $"train {Trains[t].Id} ends at {NameAt(t, ^1)}, but {Trains[next].Id} starts at {NameAt(next, 0)}");
        }

        if (start.Departure < end.Arrival)
        {
            throw new ModelException(
                place,
                $"train {Trains[next].Id} leaves at {start.Call.Departure},"
                    + $" before {Trains[t].Id} arrives at {end.Call.Arrival}");
        }

        _previous[next] = t;
    }

    // Only trains that take no time at all can get past the other checks and still form a ring.
    private void RefuseCircularDuties()
    {
        var reached = new bool[Trains.Count];
        for (var first = TrainIndex.First; first < Trains.Count; first++)
        {
            for (var t = _previous[first].IsNone ? first : TrainIndex.None; t.Exists; t = _next[t])
                reached[t] = true;
        }

        if (Array.IndexOf(reached, false) is >= 0 and int lost)
        {
            throw new ModelException(
                $"trains[{lost}].next", $"the unit of train {Trains[lost].Id} comes round to work it again");
        }
    }

    private string NameAt(TrainIndex t, Index c)
    {
        string id = Trains[t].Calls[c].Station;
        return _network.TryFind(id, out StationIndex station) ? _network.Stations[station].Name : id;
    }

    private ModelException Fault(TrainIndex t, int c, string field, string cause) =>
        new($"trains[{t}].calls[{c}].{field}", $"train {Trains[t].Id} {cause}");
}

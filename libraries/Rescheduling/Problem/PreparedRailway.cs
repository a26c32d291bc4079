using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>What can be worked out of a railway once, whatever goes wrong on it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PreparedRailway
{
    private readonly int[] _firstPlatform;
    private readonly int[] _firstTrack;
    private readonly int[] _spares;

    public PreparedRailway(Railway railway)
    {
        Railway = railway;
        Timetable = railway.Timetable;
        Rows = Timetable.Rows;
        RowsAt = GroupRowsByStation();
        Labels = new string?[railway.Stations.Count][];
        _firstPlatform = new int[railway.Stations.Count];
        _firstTrack = new int[railway.Sections.Count + 1];
        _spares = [.. railway.Stations.Select(station => station.Yard?.Spare.Values.Sum() ?? 0)];
        for (var station = StationIndex.First; station < railway.Stations.Count; station++)
        {
            Labels[station] = LabelsOf(station);
            _firstPlatform[station] = railway.Stations[station].Platforms.Count == 0 ? -1 : PlatformCount;
            PlatformCount += railway.Stations[station].Platforms.Count;
        }

        ResourceCount = PlatformCount;
        for (var section = SectionIndex.First; section < railway.Sections.Count; section++)
        {
            _firstTrack[section] = ResourceCount;
            ResourceCount += railway.Sections[section].Tracks;
        }

        _firstTrack[^1] = ResourceCount;
        Signalling = railway.Network.Signalling.IsEmpty ? null : new PreparedSignalling(railway, ResourceCount);
        ResourceCount += Signalling?.ResourceCount ?? 0;
        Calls = PrepareCalls();
        Timetabled = new DraftCall[Rows.Length];
        Places = new CallPlace[Rows.Length];
        for (var index = CallIndex.First; index < Rows.Length; index++)
        {
            ref readonly var row = ref Rows[index];
            Timetabled[index] = new DraftCall(
                row.Usual.Arrival,
                row.Usual.Departure,
                Calls[index].Platform,
                row.Track,
                false,
                PlannedLink(index));
            Places[index] = new CallPlace(row.Train, index - Timetable.FirstRow(row.Train));
        }
    }

    public Railway Railway { get; }

    public Timetable Timetable { get; }

    public TimetableRow[] Rows { get; }

    public PreparedCall[] Calls { get; }

    /// <summary>The day without a plan, in which no empty run is made.</summary>
    public DraftCall[] Timetabled { get; }

    /// <summary>The trains that run only if a plan lists them.</summary>
    public TrainIndex[] Paths =>
        field ??= [.. TrainIndex.Range(0, Railway.Trains.Count).Where(train => Railway.Trains[train].IsOptional)];

    /// <summary>Those of them that are for empty runs.</summary>
    public TrainIndex[] EmptyRuns => field ??= Array.FindAll(Paths, train => Railway.Trains[train].IsEmptyRun);

    /// <summary>Those of them that the railway file does not have.</summary>
    public TrainIndex[] NewPaths => field ??= Array.FindAll(Paths, train => Railway.Trains[train].IsNewPath);

    /// <summary>Whether the railway file has paths for empty runs. A mere delay may then call for one.</summary>
    public bool HasWrittenPaths => Paths.Length > NewPaths.Length;

    public CallPlace[] Places { get; }

    public Stocks Stocks => field ??= new Stocks(this);

    /// <summary>The rows at each station, by planned time.</summary>
    public CallIndex[][] RowsAt { get; }

    /// <summary>
    /// Each station's platform ids. Where it lists none they are the labels that its calls use, which hold nothing.
    /// </summary>
    public string?[][] Labels { get; }

    /// <summary>Resources are numbered platforms first, then tracks, then track sections.</summary>
    public int PlatformCount { get; }

    public int ResourceCount { get; }

    /// <summary>The routes and track sections, or null if nothing is in detail.</summary>
    public PreparedSignalling? Signalling { get; }

    /// <summary>
    /// The resource that stands for a platform. It is -1 at a station with room for any number of trains.
    /// </summary>
    public int PlatformResource(StationIndex station, int platform) =>
        _firstPlatform[station] < 0 ? -1 : _firstPlatform[station] + platform;

    public int TrackResource(SectionIndex section, int track) => _firstTrack[section] + track - 1;

    /// <summary>Numbers a leg's section and direction: 2s forward and 2s + 1 back.</summary>
    public int WayOf(CallIndex row) => (2 * Rows[row].Section) + (Rows[row].Forward ? 0 : 1);

    public int TrackCount(SectionIndex section) => _firstTrack[section + 1] - _firstTrack[section];

    public int SparesAt(StationIndex station) => _spares[station];

    /// <summary>The spare units at the row's station that could work its train.</summary>
    public int SparesFor(CallIndex row) => StationOf(row).Yard?.Spare.GetValueOrDefault(TrainOf(row).StockInYard) ?? 0;

    public Train TrainOf(CallIndex row) => Railway.Trains[Rows[row].Train];

    public Station StationOf(CallIndex row) => Railway.Stations[Rows[row].Station];

    /// <summary>An event by the ids that plans use.</summary>
    internal TrainEvent NameOf(CallIndex row, EventKind kind) =>
        new(TrainOf(row).Id, Places[row].Call, StationOf(row).Id, kind);

    public int PlannedTime(CallIndex row) => Rows[row].IsFirst ? Rows[row].Departure : Rows[row].Arrival;

    public int PlannedRun(CallIndex row) => Rows[row].PlannedRun;

    /// <summary>
    /// Whether the first row has the arrival and the second the departure of a call at which a train goes on to its
    /// diversion, or comes back from it.
    /// </summary>
    public bool IsJoin(CallIndex from, CallIndex to) => Timetable.HasDiversions && from != to && to.Exists
        && ((Timetable.Original(to) == from && Rows[to].IsFirst)
            || (Timetable.Original(from) == to && Rows[from].IsLast));

    /// <summary>The link that a call has if its train runs and nothing else is decided.</summary>
    public Link UsualLink(CallIndex row)
    {
        var own = Timetable.Original(row);
        return own == row || Timetabled[own].Link != Link.Through ? Timetabled[own].Link : Link.Turn(own);
    }

    /// <summary>
    /// Whether the leg is timetabled to be coupled to one before it, which stands for the whole train.
    /// </summary>
    public bool IsTrailing(CallIndex leg) => Timetable.Formations.LeaderOf(leg) != leg;

    /// <summary>The platforms of the row's station that are too short for its train, with all its portions.</summary>
    public PlatformSet TooShortFor(CallIndex row)
    {
        int length = Rows[row].IsNewCall ? 0 : Math.Max(Rows[row].IsFirst ? 0 : LengthOn(row.Previous), LengthOn(row));
        var platforms = StationOf(row).Platforms;
        PlatformSet tooShort = default;
        for (int platform = 0; length > 0 && platform < platforms.Count; platform++)
            tooShort |= length > platforms[platform].Length ? PlatformSet.Of(platform) : default;
        return tooShort;
    }

    /// <summary>Whether the leg may use the track on an undisturbed line.</summary>
    public bool IsOwnTrack(CallIndex row, int track)
    {
        int tracks = TrackCount(Rows[row].Section);
        return track == Rows[row].Track || (track % 2 == 1) == Rows[row].Forward
            || (track == tracks && tracks % 2 == 1);
    }

    /// <summary>
    /// Whether a platform at one row's station can be both reached from and left for the station of another.
    /// </summary>
    public bool HasTurnback(CallIndex row, CallIndex neighbour)
    {
        string id = StationOf(neighbour).Id;
        var platforms = StationOf(row).Platforms;
        return platforms.Count == 0
            || platforms.Any(platform => platform.From?.Contains(id) != false && platform.To?.Contains(id) != false);
    }

    /// <summary>The rows planned at a station within some seconds of a time.</summary>
    public ReadOnlySpan<CallIndex> RowsNear(StationIndex station, int time, int reach) =>
        RowsAt[station].AsSpan(FirstAtOrAfter(station, time - reach)..FirstAtOrAfter(station, time + reach));

    /// <summary>The place in <see cref="RowsAt"/> of the station's first call planned at or after a time.</summary>
    public int FirstAtOrAfter(StationIndex station, int time)
    {
        int low = 0;
        int high = RowsAt[station].Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (PlannedTime(RowsAt[station][middle]) < time)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private int LengthOn(CallIndex leg) => Timetable.Formations.Of(leg) is [_, ..] portions
        ? portions.Sum(portion => TrainOf(portion).Length ?? 0)
        : TrainOf(Timetable.Original(Timetable.FirstRow(Rows[leg].Train))).Length ?? 0;

    private Link PlannedLink(CallIndex row)
    {
        var train = Rows[row].Train;
        if (Rows[row].IsOptional)
            return Link.None;
        if (Rows[row].IsLast)
            return Timetable.Next(train) is { Exists: true } next ? Link.Turn(Timetable.FirstRow(next)) : Link.Terminus;
        if (Rows[row].IsFirst)
        {
            return Timetable.Previous(train) is { Exists: true } previous
                ? Link.Turn(Timetable.LastRow(previous))
                : Link.Terminus;
        }

        return Link.Through;
    }

    // This is a counting sort by time and then by station. A first plan waits for it, and a general sort is slow in a
    // cold process.
    private CallIndex[][] GroupRowsByStation()
    {
        int latest = 0;
        int[] counts = new int[Railway.Stations.Count];
        for (var row = CallIndex.First; row < Rows.Length; row++)
        {
            latest = Math.Max(latest, PlannedTime(row));
            counts[Rows[row].Station]++;
        }

        var lastAt = new CallIndex[latest + 1];
        var before = new CallIndex[Rows.Length];
        Array.Fill(lastAt, CallIndex.None);
        for (var row = CallIndex.First; row < Rows.Length; row++)
        {
            before[row] = lastAt[PlannedTime(row)];
            lastAt[PlannedTime(row)] = row;
        }

        CallIndex[][] rows = new CallIndex[counts.Length][];
        for (int station = 0; station < counts.Length; station++)
            rows[station] = new CallIndex[counts[station]];
        for (int time = latest; time >= 0; time--)
        {
            for (var row = lastAt[time]; row.Exists; row = before[row])
                rows[Rows[row].Station][--counts[Rows[row].Station]] = row;
        }

        return rows;
    }

    // Labels are in the order of the rows, so that an added train leaves the numbers of the others as they were.
    private string?[] LabelsOf(StationIndex index)
    {
        var station = Railway.Stations[index];
        string?[] labels = station.Platforms.Count > 0
            ? [.. station.Platforms.Select(platform => platform.Id)]
            : [.. RowsAt[index].Order().Select(row => Rows[row].Call.Platform).Distinct()];
        return labels.Length <= Limits.PlatformsPerStation
            ? labels
            : throw new ModelException(
                $"stations[{index}]", $"trains name over {Limits.PlatformsPerStation} platforms at {station.Name}");
    }

    private PreparedCall[] PrepareCalls()
    {
        PlatformSet[] reachable = new PlatformSet[2 * Railway.Sections.Count];
        PlatformSet[] leavable = new PlatformSet[reachable.Length];
        for (int way = 0; way < reachable.Length; way++)
        {
            var section = Railway.Sections[way / 2];
            var (from, to) = way % 2 == 0 ? (section.From, section.To) : (section.To, section.From);
            reachable[way] = Fitting(to, platform => platform.From, from);
            leavable[way] = Fitting(from, platform => platform.To, to);
        }

        bool hasLengths =
            Railway.Stations.Any(station => station.Platforms.Any(platform => platform.Length is not null));
        var calls = new PreparedCall[Rows.Length];
        int[] lastVisit = new int[Railway.Stations.Count];
        for (var index = CallIndex.First; index < Rows.Length; index++)
        {
            ref readonly var row = ref Rows[index];
            int platform = row.PlatformIndex >= 0
                ? row.PlatformIndex
                : Array.IndexOf(Labels[row.Station], row.Call.Platform);
            int earlier = lastVisit[row.Station] - 1;
            var vouchedFor = row.IsNewPath && row.PlatformIndex >= 0 ? default : PlatformSet.Of(platform);
            var tooShort = hasLengths ? TooShortFor(index).Without(platform) : default;
            calls[index] = new PreparedCall(
                platform,
                row.IsFirst ? default : reachable[WayOf(index.Previous)].Without(tooShort) | vouchedFor,
                row.IsLast ? default : leavable[WayOf(index)].Without(tooShort) | vouchedFor,
                Revisited: earlier >= Timetable.FirstRow(row.Train));
            if (calls[index].Revisited)
                calls[earlier] = calls[earlier] with { Revisited = true };
            lastVisit[row.Station] = index.Next;
        }

        return calls;
    }

    // A plan cannot take a label away, so having none is open only to calls that never had one.
    private PlatformSet Fitting(string station, Func<Platform, IReadOnlyList<string>?> side, string neighbour)
    {
        var index = Railway.Network.Find(station, "");
        var platforms = Railway.Stations[index].Platforms;
        PlatformSet fitting = default;
        for (int p = 0; p < Labels[index].Length; p++)
        {
            if (platforms.Count == 0 ? Labels[index][p] is not null : side(platforms[p])?.Contains(neighbour) != false)
                fitting |= PlatformSet.Of(p);
        }

        return fitting;
    }
}

/// <param name="Platform">The planned one, as a place in its station's labels.</param>
/// <param name="Revisited">The train calls at this station more than once.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct PreparedCall(int Platform, PlatformSet Reachable, PlatformSet Leavable, bool Revisited);

/// <summary>A row as its train and its place among that train's calls.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct CallPlace(TrainIndex Train, int Call);

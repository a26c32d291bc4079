using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>A unit's need of one of some platforms. The default needs none.</summary>
internal readonly record struct PlatformNeed(int Station, PlatformSet Platforms, Period Period);

/// <summary>
/// How many trains each station and each section can take, and when. It counts trains, and leaves the choice of platforms, tracks and
/// orders to the event graph. A place starts with the timetable's trains, and is counted only once something there changes.
/// </summary>
/// <remarks>The timetable's own tightness is forgiven: a train that keeps its times counts only from when the one before it has cleared.</remarks>
internal sealed class Capacity
{
    /// <summary>Late trains run on after the timetable's last.</summary>
    private const int AfterHours = 2 * 3600;

    /// <summary>A stay of so many seconds is more than a stop.</summary>
    private const int ShortestStand = 150;

    private const int MostGroups = 10;

    /// <summary>The most by which one lesson multiplies a weight.</summary>
    private const double MostBlame = 30;

    private readonly Instance _instance;
    private readonly PreparedRailway _railway;
    private readonly (PlatformSet Platforms, Load Load)[]?[] _stations;
    private readonly Load?[] _ways;
    private readonly Dictionary<(int Way, int Tracks), Load> _narrowedWays = [];
    private readonly List<Load> _blamed = [];

    // By row: until when the train before it on its planned platform, and on its planned track, counts there.
    private readonly int[] _platformTakenUntil;
    private readonly int[] _trackTakenUntil;

    public Capacity(Instance instance)
    {
        _instance = instance;
        _railway = instance.Prepared;
        _stations = new (PlatformSet, Load)[]?[_railway.Railway.Stations.Count];
        _ways = new Load?[2 * _railway.Railway.Sections.Count];
        _platformTakenUntil = new int[instance.Rows.Length];
        _trackTakenUntil = new int[instance.Rows.Length];
        int closing = Enumerable.Range(0, _stations.Length).Select(_railway.Timetable.EndOfDay.ClosingTime).DefaultIfEmpty().Max();
        Minutes = Math.Max(1, MinuteOf(closing + AfterHours));
    }

    /// <summary>How far ahead it counts.</summary>
    public int Minutes { get; }

    public int MinuteOf(int time) => time < _instance.Now - 30 ? -1 - ((_instance.Now - 31 - time) / 60) : (time - _instance.Now + 30) / 60;

    /// <summary>What the unit of a call needs. A turn's stay belongs to the call that arrives.</summary>
    public PlatformNeed StayOf(DraftCall[] calls, int row)
    {
        ref readonly var call = ref calls[row];
        if (!call.Arrives)
            return call.Departs ? Start(row, call.Link, call.Departure) : default;
        int departure = call.Link.Kind == LinkKind.Turn ? calls[call.Link.Row].Departure : call.Departure;
        return Stay(row, call.Link, call.Arrival, departure);
    }

    /// <summary>What a unit needs that arrives at the row and has this link.</summary>
    public PlatformNeed Stay(int row, Link link, int arrival, int departure)
    {
        var platforms = _instance.Facts[row].ArrivalPlatforms;
        return link.Kind switch
        {
            LinkKind.Through => Need(row, platforms & _instance.Facts[row].DeparturePlatforms, arrival, departure),
            LinkKind.Turn when !_instance.IsSplit(row, link.Row) =>
                Need(row, platforms & _instance.Facts[link.Row].DeparturePlatforms, arrival, departure),
            LinkKind.Yard => Need(row, platforms, arrival, arrival + _instance.YardStay(row)),
            LinkKind.Stable => new(_instance.Rows[row].Station, platforms, new Period(MinuteOf(arrival), Period.Forever, Stands: true)),
            _ => Need(row, platforms, arrival, arrival),
        };
    }

    /// <summary>What a train needs that starts at the row, beyond the stay of a unit that turns into it.</summary>
    public PlatformNeed Start(int row, Link link, int departure) => link.Kind switch
    {
        LinkKind.Through => default,
        LinkKind.Turn when !_instance.IsSplit(link.Row, row) => default,
        LinkKind.Yard => Need(row, _instance.Facts[row].DeparturePlatforms, departure - _instance.Policy.ShuntTime, departure),
        _ => Need(row, _instance.Facts[row].DeparturePlatforms, departure, departure),
    };

    /// <inheritdoc cref="Load.Change"/>
    public double Change(in PlatformNeed need, bool adds)
    {
        double change = 0;
        foreach (var (platforms, load) in need.Period.Until > 0 ? GroupsAt(need.Station) : [])
            change += platforms.Includes(need.Platforms) ? load.Change(need.Period, adds) : 0;
        return change;
    }

    /// <inheritdoc cref="Load.Extra"/>
    public double Extra(in PlatformNeed need, in PlatformNeed gone, in PlatformNeed alsoGone, double enough = double.MaxValue)
    {
        double extra = 0;
        foreach (var (platforms, load) in need.Period.Until > 0 ? GroupsAt(need.Station) : [])
        {
            if (!platforms.Includes(need.Platforms))
                continue;
            extra += load.Extra(
                need.Period,
                platforms.Includes(gone.Platforms) ? gone.Period : default,
                platforms.Includes(alsoGone.Platforms) ? alsoGone.Period : default,
                enough - extra);
        }

        return extra;
    }

    /// <inheritdoc cref="Load.Change"/>
    public double ChangeLeg(int leg, int departure, int arrival, bool adds) =>
        arrival < _instance.Now ? 0 : TrackOf(leg, departure, arrival, out var period).Change(period, adds);

    /// <summary>The weighted minutes of overload that a leg adds to those of all other trains.</summary>
    public double ExtraOfLeg(int leg, int departure, int arrival, bool runs) =>
        TrackOf(leg, departure, arrival, out var period).Extra(period, runs ? period : default, default, double.MaxValue);

    /// <summary>Makes the overloads at the row's station weigh more, if they come to less than they have turned out to cost.</summary>
    /// <param name="minutes">That cost, in weighted minutes.</param>
    public void BlameStation(int row, double minutes) => Blame([.. GroupsAt(_instance.Rows[row].Station).Select(group => group.Load)], minutes);

    /// <summary>The same for the tracks that a leg uses if it departs then.</summary>
    public void BlameTracks(int leg, int departure, double minutes) => Blame([TrackOf(leg, departure, departure, out _)], minutes);

    public void ForgetBlame()
    {
        _blamed.ForEach(load => load.Weight = 1);
        _blamed.Clear();
    }

    // Trains may also have waited where the counts show no overload, so at least a minute of it is assumed.
    private void Blame(Load[] loads, double minutes)
    {
        double counted = loads.Sum(load => load.Weight * Math.Max(1.0 / loads.Length, load.Total()));
        foreach (var load in minutes > counted ? loads : [])
        {
            load.Weight *= Math.Min(MostBlame, minutes / counted);
            _blamed.Add(load);
        }
    }

    public string Dump() => string.Join(" ", _stations.Index().Where(s => s.Item is not null).SelectMany(s => s.Item!.Select(g => (Name: _railway.Railway.Stations[s.Index].Id + "/" + g.Platforms.Count, g.Load))).Concat(_ways.Index().Concat(_narrowedWays.Select(x => (Index: x.Key.Way, Item: (Load?)x.Value))).Where(w => w.Item is not null).Select(w => (Name: _railway.Railway.Sections[w.Index / 2].From + "-" + _railway.Railway.Sections[w.Index / 2].To, Load: w.Item!))).Select(x => (x.Name, T: x.Load.Total())).Where(x => x.T > 1.5).OrderByDescending(x => x.T).Take(8).Select(x => $"{x.Name}={x.T:0}")); // DBG
    /// <summary>How many tracks a blockade leaves a leg that departs then; 0 if it leaves none, or there is no blockade.</summary>
    public int TracksLeft(int leg, int departure)
    {
        foreach (var restriction in _instance.RestrictionsOn(leg))
        {
            if (restriction.OpenTracks != 0 && restriction.Covers(departure))
                return int.PopCount(restriction.OpenTracks);
        }

        return 0;
    }

    private PlatformNeed Need(int row, PlatformSet platforms, int start, int end)
    {
        int station = _instance.Rows[row].Station;
        if (GroupsAt(station) is [])
            return default;
        bool timetabled = start == _railway.PlannedTime(row) && end == TimetabledEnd(row);
        int from = timetabled ? Math.Max(start, _platformTakenUntil[row]) : start;
        return new(station, platforms, new Period(MinuteOf(from), MinuteOf(end + _instance.Policy.PlatformGap), end - start >= ShortestStand));
    }

    private int TimetabledEnd(int row)
    {
        ref readonly var call = ref _railway.Timetabled[row];
        bool turns = call is { Arrives: true, Link.Kind: LinkKind.Turn } && !_instance.IsSplit(row, call.Link.Row);
        return turns ? _instance.Rows[call.Link.Row].Departure : Math.Max(call.Arrival, call.Departure);
    }

    private Load TrackOf(int leg, int departure, int arrival, out Period period)
    {
        int open = TracksLeft(leg, departure);
        int tracks = open > 0 ? open : _railway.TrackCount(_instance.Rows[leg].Section);
        if (open == 0)
        {
            var usual = _ways[WayOf(leg, tracks)] ??= CountTimetabledLegs(leg, tracks, narrowed: false);
            period = PeriodOnTrack(leg, departure, arrival, tracks);
            return usual;
        }

        if (!_narrowedWays.TryGetValue((WayOf(leg, tracks), tracks), out var load))
            _narrowedWays[(WayOf(leg, tracks), tracks)] = load = CountTimetabledLegs(leg, tracks, narrowed: true);
        period = PeriodOnTrack(leg, departure, arrival, tracks);
        return load;
    }

    // Both directions share a single track.
    private int WayOf(int leg, int tracks) => tracks == 1 ? _railway.WayOf(leg) & ~1 : _railway.WayOf(leg);

    private Period PeriodOnTrack(int leg, int departure, int arrival, int tracks)
    {
        int from = departure == _instance.Rows[leg].Departure ? Math.Max(departure, _trackTakenUntil[leg]) : departure;
        return new Period(MinuteOf(from), MinuteOf(ClearsTrack(leg, departure, arrival, tracks)), Stands: tracks == 1);
    }

    private int ClearsTrack(int leg, int departure, int arrival, int tracks)
    {
        int behind = departure + _instance.Headway(_instance.Rows[leg].Section);
        return tracks == 1 ? Math.Max(behind, arrival + _instance.Policy.OpposingGap) : behind;
    }

    private Load CountTimetabledLegs(int leg, int tracks, bool narrowed)
    {
        var load = new Load(Minutes, (tracks + 1) / 2);
        var calls = _railway.Timetabled;
        List<long> byDeparture = [];
        foreach (int station in (ReadOnlySpan<int>)[_instance.Rows[leg].Station, _instance.Rows[leg + 1].Station])
        {
            foreach (int row in _railway.RowsAt[station])
            {
                bool here = calls[row].Departs && calls[row + 1].Arrival >= _instance.Now && WayOf(row, tracks) == WayOf(leg, tracks);
                if (here && TracksLeft(row, calls[row].Departure) == (narrowed ? tracks : 0))
                    byDeparture.Add(((long)calls[row].Departure << 32) | (uint)row);
            }
        }

        byDeparture.Sort();
        Span<int> takenUntil = stackalloc int[Limits.TracksPerSection + 1];
        foreach (long key in byDeparture)
        {
            int row = (int)key, departure = calls[row].Departure, arrival = calls[row + 1].Arrival, track = calls[row].Track;
            _trackTakenUntil[row] = narrowed ? 0 : takenUntil[track];
            takenUntil[track] = Math.Max(takenUntil[track], ClearsTrack(row, departure, arrival, tracks));
            load.Change(PeriodOnTrack(row, departure, arrival, tracks), adds: true);
        }

        return load;
    }

    private (PlatformSet Platforms, Load Load)[] GroupsAt(int station) => _stations[station] ?? CountTimetabledStays(station);

    private (PlatformSet, Load)[] CountTimetabledStays(int station)
    {
        (PlatformSet Platforms, Load Load)[] groups = [.. PlatformGroups(station).Select(group => (group, new Load(Minutes, group.Count)))];
        _stations[station] = groups;
        Span<int> takenUntil = stackalloc int[Limits.PlatformsPerStation];
        foreach (int row in groups is [] ? [] : _railway.RowsAt[station])
        {
            int platform = _railway.Calls[row].Platform;
            _platformTakenUntil[row] = takenUntil[platform];
            var stay = StayOf(_railway.Timetabled, row);
            if (stay.Period.Until <= 0)
                continue;
            takenUntil[platform] = Math.Max(takenUntil[platform], TimetabledEnd(row) + _instance.Policy.PlatformGap);
            Change(stay, adds: true);
        }

        foreach (var (platforms, load) in groups)
        {
            foreach (var closed in _instance.ClosedPlatformsAt(_railway.RowsAt[station][0]))
            {
                if (closed.Track == 0 && platforms.Contains(closed.Platform))
                    load.Close(new Period(MinuteOf(closed.Start), MinuteOf(closed.End), Stands: false));
            }
        }

        return groups;
    }

    // The sets of platforms that some trains are confined to. Each must hold all the trains that can use no platform outside it.
    private List<PlatformSet> PlatformGroups(int station)
    {
        if (_railway.Railway.Stations[station].Platforms.Count == 0)
            return [];
        List<PlatformSet> waysIn = [], waysOut = [];
        foreach (int row in _railway.RowsAt[station])
        {
            AddNew(waysIn, _railway.Calls[row].Reachable);
            AddNew(waysOut, _railway.Calls[row].Leavable);
        }

        List<PlatformSet> groups = [];
        AddNew(groups, waysIn.Concat(waysOut).Aggregate(default(PlatformSet), (all, some) => all | some));
        foreach (var wayIn in waysIn)
            waysOut.ForEach(wayOut => AddNew(groups, wayIn & wayOut));
        waysIn.Concat(waysOut).ToList().ForEach(way => AddNew(groups, way));
        return groups[..Math.Min(groups.Count, MostGroups)];

        static void AddNew(List<PlatformSet> sets, PlatformSet set)
        {
            if (!set.IsEmpty && !sets.Contains(set))
                sets.Add(set);
        }
    }
}

using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>A unit's time at the station of a row, before it has been given a platform.</summary>
/// <param name="End">Or <see cref="MinuteRange.Forever"/>.</param>
internal readonly record struct UnitStop(CallIndex Row, PlatformSet Platforms, int Start, int End);

/// <summary>
/// How many trains each station can take, and when. A station starts with the timetable's trains, and is counted only
/// once something there changes. A train that keeps its times and platform counts only from when the one before it has
/// cleared, since that is forgiven.
/// </summary>
internal sealed class PlatformCapacity(Instance instance, Minutes minutes)
{
    /// <summary>A stay of so many seconds is more than a stop.</summary>
    private const int ShortestStand = 150;

    private readonly PreparedRailway _railway = instance.Prepared;
    private readonly StationLoads?[] _stations = new StationLoads?[instance.Prepared.Railway.Stations.Count];

    // For each row, this says until when the train before it counts on its planned platform.
    private readonly int[] _takenUntil = new int[instance.Rows.Length];

    public bool IsRigid(CallIndex row) => _stations[instance.Rows[row].Station]?.IsRigid == true;

    /// <summary>What the unit of a call needs. A turn's stay belongs to the call that arrives.</summary>
    public PlatformNeed NeedOf(DraftCall[] calls, CallIndex row)
    {
        ref readonly var call = ref calls[row];
        if (!call.Arrives)
            return call.Departs ? At(Starting(row, call.Link, call.Departure), call.Platform) : default;
        int departure = call.Link.Kind == LinkKind.Turn ? calls[call.Link.Row].Departure : call.Departure;
        return At(Arriving(row, call.Link, call.Arrival, departure), call.Platform);
    }

    /// <summary>The stop of a unit that arrives at the row and has this link.</summary>
    public UnitStop Arriving(CallIndex row, Link link, int arrival, int departure)
    {
        var platforms = instance.Facts[row].ArrivalPlatforms;
        return link.Kind switch
        {
            LinkKind.Through => new(row, platforms & instance.Facts[row].DeparturePlatforms, arrival, departure),
            LinkKind.Turn when !instance.IsSplit(row, link.Row) =>
                new(row, platforms & instance.Facts[link.Row].DeparturePlatforms, arrival, departure),
            LinkKind.Yard => new(row, platforms, arrival, arrival + instance.YardStay(row)),
            LinkKind.Stable => new(row, platforms, arrival, MinuteRange.Forever),
            _ => new(row, platforms, arrival, arrival),
        };
    }

    /// <summary>The stop of a train that starts at the row, beyond that of a unit that turns into it.</summary>
    public UnitStop Starting(CallIndex row, Link link, int departure) => link.Kind switch
    {
        LinkKind.Through => default,
        LinkKind.Turn when !instance.IsSplit(link.Row, row) => default,
        LinkKind.Yard =>
            new(row, instance.Facts[row].DeparturePlatforms, departure - instance.Policy.ShuntTime, departure),
        _ => new(row, instance.Facts[row].DeparturePlatforms, departure, departure),
    };

    /// <summary>
    /// The stop at its planned platform or, at a rigid station, at the one where it is least in the way once two others
    /// have gone.
    /// </summary>
    public PlatformNeed Place(in UnitStop stop, in PlatformNeed gone, in PlatformNeed alsoGone)
    {
        var best = At(stop, _railway.Calls[stop.Row].Platform);
        if (best.Period.Until <= 0 || _stations[best.Station] is not { IsRigid: true } loads)
            return best;
        double least = loads.ExtraOnPlatform(best, gone, alsoGone, double.MaxValue);
        foreach (int platform in least > 0 ? stop.Platforms : default)
        {
            var need = At(stop, platform);
            double extra = loads.ExtraOnPlatform(need, gone, alsoGone, least);
            if (extra < least)
            {
                best = need;
                least = extra;
            }
        }

        return best;
    }

    /// <inheritdoc cref="Load.Change"/>
    public double Change(in PlatformNeed need, bool adds) =>
        need.Period.Until > 0 ? _stations[need.Station]!.Change(need, adds) : 0;

    /// <inheritdoc cref="Load.Extra"/>
    public double Extra(
        in PlatformNeed need, in PlatformNeed gone, in PlatformNeed alsoGone, double enough = double.MaxValue) =>
            need.Period.Until > 0 ? _stations[need.Station]!.Extra(need, gone, alsoGone, enough) : 0;

    /// <summary>See <see cref="StationLoads.IsRigid"/>.</summary>
    public void MakeRigid(StationIndex station) => LoadsAt(station)?.IsRigid = true;

    public void MakeAllFlexible() => Array.ForEach(_stations, loads => loads?.IsRigid = false);

    private PlatformNeed At(in UnitStop stop, int platform)
    {
        var station = instance.Rows[stop.Row].Station;
        if (stop.Platforms.IsEmpty || IsWithAnother(stop.Row) || LoadsAt(station) is null)
            return default;
        platform = stop.Platforms.Contains(platform) ? platform : stop.Platforms.First;
        bool timetabled = platform == _railway.Calls[stop.Row].Platform && stop.Start == _railway.PlannedTime(stop.Row)
            && stop.End == TimetabledEnd(stop.Row);
        int from = minutes.Of(timetabled ? Math.Max(stop.Start, _takenUntil[stop.Row]) : stop.Start);
        int until = stop.End == MinuteRange.Forever
            ? MinuteRange.Forever
            : minutes.Of(stop.End + instance.Policy.PlatformGap);
        return new PlatformNeed(
            station, stop.Platforms, platform, new MinuteRange(from, until, stop.End - stop.Start >= ShortestStand));
    }

    // The portions of a train need one platform, so only the first counts.
    private bool IsWithAnother(CallIndex row) =>
        !_railway.Timetable.Formations.IsEmpty && (_railway.IsTrailing(row) || _railway.IsTrailing(row.Previous));

    private int TimetabledEnd(CallIndex row)
    {
        ref readonly var call = ref _railway.Timetabled[row];
        bool turns = call is { Arrives: true, Link.Kind: LinkKind.Turn } && !instance.IsSplit(row, call.Link.Row);
        return turns ? instance.Rows[call.Link.Row].Departure : Math.Max(call.Arrival, call.Departure);
    }

    // The result is null at a station with room for any number of trains.
    private StationLoads? LoadsAt(StationIndex station) =>
        _stations[station]
            ?? (_railway.Railway.Stations[station].Platforms.Count == 0 ? null : CountTimetable(station));

    private StationLoads CountTimetable(StationIndex station)
    {
        var loads = _stations[station] = new StationLoads(_railway, station, minutes.Count);
        Span<int> takenUntil = stackalloc int[Limits.PlatformsPerStation];
        foreach (var row in _railway.RowsAt[station])
        {
            int platform = _railway.Calls[row].Platform;
            _takenUntil[row] = takenUntil[platform];
            var need = NeedOf(_railway.Timetabled, row);
            if (need.Period.Until <= 0)
                continue;
            takenUntil[platform] = Math.Max(takenUntil[platform], TimetabledEnd(row) + instance.Policy.PlatformGap);
            loads.Change(need, adds: true);
        }

        foreach (var closed in instance.ClosedPlatformsAt(_railway.RowsAt[station][0])
            .Where(closed => closed.Track == 0))
        {
            loads.Close(
                closed.Platform, new MinuteRange(minutes.Of(closed.Start), minutes.Of(closed.End), Stands: false));
        }

        return loads;
    }
}

using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>A unit's need of one of some platforms. The default needs none.</summary>
/// <param name="Platform">The one of them that it is given.</param>
internal readonly record struct PlatformNeed(
    StationIndex Station, PlatformSet Platforms, int Platform, MinuteRange Period);

/// <summary>
/// The counts of one station. Each group of platforms must hold all the trains that can use no platform outside it,
/// which assumes that the event graph can move trains about to make room. Where that has turned out not to work, the
/// station is <see cref="IsRigid"/>.
/// </summary>
internal sealed class StationLoads
{
    private const int MostGroups = 10;

    private readonly (PlatformSet Platforms, Load Load)[] _groups;
    private readonly Load[] _platforms;

    public StationLoads(PreparedRailway railway, StationIndex station, int minutes)
    {
        _groups =
        [
            .. Groups(railway, station).Take(MostGroups).Select(group => (group, new Load(minutes, group.Count))),
        ];
        _platforms = [.. railway.Railway.Stations[station].Platforms.Select(_ => new Load(minutes, 1))];
    }

    /// <summary>Whether each train also pays for overloads on the very platform that it is given.</summary>
    public bool IsRigid { get; set; }

    public void Close(int platform, MinuteRange period)
    {
        _platforms[platform].Close(period);
        foreach (var (platforms, load) in _groups)
        {
            if (platforms.Contains(platform))
                load.Close(period);
        }
    }

    /// <inheritdoc cref="Load.Change"/>
    public double Change(in PlatformNeed need, bool adds)
    {
        double own = _platforms[need.Platform].Change(need.Period, adds);
        double change = IsRigid ? own : 0;
        foreach (var (platforms, load) in _groups)
            change += platforms.Includes(need.Platforms) ? load.Change(need.Period, adds) : 0;
        return change;
    }

    /// <inheritdoc cref="Load.Extra"/>
    public double Extra(in PlatformNeed need, in PlatformNeed gone, in PlatformNeed alsoGone, double enough)
    {
        double extra = IsRigid ? ExtraOnPlatform(need, gone, alsoGone, enough) : 0;
        foreach (var (platforms, load) in _groups)
        {
            if (!platforms.Includes(need.Platforms))
                continue;
            var one = platforms.Includes(gone.Platforms) ? gone.Period : default;
            var other = platforms.Includes(alsoGone.Platforms) ? alsoGone.Period : default;
            extra += load.Extra(need.Period, one, other, enough - extra);
        }

        return extra;
    }

    /// <summary>The part of that which is on its own platform.</summary>
    public double ExtraOnPlatform(in PlatformNeed need, in PlatformNeed gone, in PlatformNeed alsoGone, double enough)
    {
        var one = gone.Platform == need.Platform ? gone.Period : default;
        var other = alsoGone.Platform == need.Platform ? alsoGone.Period : default;
        return _platforms[need.Platform].Extra(need.Period, one, other, enough);
    }

    // The first group has all platforms that are used. Next come those that lead from each way in to each way out, and
    // then those of each way alone.
    private static List<PlatformSet> Groups(PreparedRailway railway, StationIndex station)
    {
        List<PlatformSet> waysIn = [];
        List<PlatformSet> waysOut = [];
        foreach (var row in railway.RowsAt[station])
        {
            AddNew(waysIn, railway.Calls[row].Reachable);
            AddNew(waysOut, railway.Calls[row].Leavable);
        }

        List<PlatformSet> ways = [.. waysIn, .. waysOut];
        List<PlatformSet> groups = [];
        AddNew(groups, ways.Aggregate(default(PlatformSet), (all, some) => all | some));
        foreach (var wayIn in waysIn)
            waysOut.ForEach(wayOut => AddNew(groups, wayIn & wayOut));
        ways.ForEach(way => AddNew(groups, way));
        return groups;

        static void AddNew(List<PlatformSet> sets, PlatformSet set)
        {
            if (!set.IsEmpty && !sets.Contains(set))
                sets.Add(set);
        }
    }
}

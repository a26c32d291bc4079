using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>The minutes in which trains are counted: from now until a while after the timetable's last train.</summary>
internal sealed class Minutes
{
    /// <summary>Late trains run on after the timetable's last.</summary>
    private const int AfterHours = 2 * 3600;

    private readonly int _now;

    public Minutes(Instance instance)
    {
        _now = instance.Now;
        var stations = StationIndex.Range(0, instance.Prepared.Railway.Stations.Count);
        int closing = stations.Select(instance.Prepared.Timetable.EndOfDay.ClosingTime).DefaultIfEmpty().Max();
        Count = Math.Max(1, Of(closing + AfterHours));
    }

    public int Count { get; }

    /// <summary>The nearest minute. It is negative for a time in the past.</summary>
    public int Of(int time) => time < _now - 30 ? -1 - ((_now - 31 - time) / 60) : (time - _now + 30) / 60;
}

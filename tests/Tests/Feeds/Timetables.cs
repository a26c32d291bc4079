
namespace RailOps.Tests.Feeds;

/// <summary>
/// No timetable comes with the recorded messages, so tests make one of just the trains that they need.
/// </summary>
internal static class Timetables
{
    /// <param name="trains">Each call is a station and a POSIX time.</param>
    public static Railway Of(
        IEnumerable<(string Id, IEnumerable<(string Station, long Time)> Calls)> trains, string date, string zone)
    {
        long origin = TimeZoneInfo.FindSystemTimeZoneById(zone).StartOf(DateOnly.Parse(date, null)).ToUnixTimeSeconds();
        return Of(trains.Select(train => new Train(train.Id, [.. Calls(train.Calls)])), date, zone);

        IEnumerable<TrainCall> Calls(IEnumerable<(string Station, long Time)> calls)
        {
            long latest = 0;
            return calls.Select(call =>
                new ServiceTime((int)(latest = Math.Max(latest, call.Time - origin))) is var time
                    ? new TrainCall(call.Station, time, time)
                    : null!);
        }
    }

    public static Railway Of(IEnumerable<Train> trains, string date, string zone, params string[] platforms)
    {
        List<Train> all = [.. trains];
        var stations = all.SelectMany(train => train.Calls).Select(call => call.Station).Distinct()
            .Select(id => new Station(id) { Platforms = [.. platforms.Select(platform => new Platform(platform))] });
        var sections = all.SelectMany(train =>
                train.Calls.Zip(
                    train.Calls.Skip(1), (from, to) => new[] { from.Station, to.Station }.Order().ToArray()))
            .Select(ends => new Section(ends[0], ends[1]))
            .Distinct();
        return new Railway("Recorded", [.. stations], [.. sections], all)
        {
            Date = DateOnly.Parse(date, null),
            TimeZone = zone,
        };
    }
}

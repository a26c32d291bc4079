using RailOps.Model;

namespace RailOps.Learning;

/// <summary>Finds the trains that do not wait for a train which might have been thought to bring their unit.</summary>
internal static class UnitPractice
{
    /// <summary>No link is guessed between trains that are timetabled further apart.</summary>
    private const int LongestTurn = 3600;

    /// <summary>No unit is turned faster than this.</summary>
    private const int ShortestTurn = 120;

    /// <summary>
    /// A link is put to the test on a day when the unit would have come too late for a punctual departure. It is ruled
    /// out if the other train left without it on most such days, as a swap of units explains only a few.
    /// </summary>
    public static IEnumerable<RuledOutLink> Find(IEnumerable<ActualDay> days) =>
        from test in days.SelectMany(TestsOf)
        group test.LeftFirst by test.Link into outcomes
        where 2 * outcomes.Count(leftFirst => leftFirst) > outcomes.Count()
        select outcomes.Key;

    private static IEnumerable<(RuledOutLink Link, bool LeftFirst)> TestsOf(ActualDay day)
    {
        var timetable = day.Railway.Timetable;
        var starts = day.Trains.Select(timetable.FirstRow).ToLookup(row => day.Rows[row].Station);
        return from end in day.Trains.Select(timetable.LastRow)
               let arrived = Nearest(day, day.SeenOf(day.Rows[end].Train).Reverse(), Events.Arrival(end))
               from start in starts[day.Rows[end].Station]
               where day.Rows[start].Departure - day.Rows[end].Arrival is >= 0 and <= LongestTurn
               where arrived + ShortestTurn > day.Rows[start].Departure
               let left = Nearest(day, day.SeenOf(day.Rows[start].Train), Events.Departure(start))
               where left is not null
               let link = new RuledOutLink(day.Rows[end].Call.Station, day.Rows[end].Arrival, day.Rows[start].Departure)
               select (link, left < arrived + ShortestTurn);
    }

    // Feeds often miss a train's first and last events. The delay at the next station stands in for them.
    private static int? Nearest(ActualDay day, IEnumerable<int> seen, int id) => seen.Take(1)
        .Where(near => Math.Abs(near - id) <= 2)
        .Select(near => (int?)(day.Rows.Planned(id) + day.DelayOf(near))).FirstOrDefault();
}

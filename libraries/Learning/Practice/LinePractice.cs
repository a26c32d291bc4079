using RailOps.Model;

namespace RailOps.Learning;

/// <summary>Finds the sections on which trains cross, overtake or follow as the railway says they cannot.</summary>
internal static class LinePractice
{
    private const int ShortestHeadway = 60;

    /// <summary>Each leg is compared with this many that follow it.</summary>
    private const int Followers = 4;

    public static IEnumerable<SectionCorrection> Find(IReadOnlyList<ActualDay> days, Evidence evidence)
    {
        var network = days[^1].Railway.Network;
        int usualHeadway = Policy.UsualFor(days[^1].Railway).Headway;
        foreach (var pairs in days.SelectMany(PairsOf).GroupBy(pair => pair.First.Section))
        {
            var section = network.Sections[pairs.Key];
            int crossings = pairs.Count(pair => pair.Crosses);
            int overtakings = pairs.Count(pair => pair.Overtakes);
            if (section.Tracks == 1 && crossings >= evidence.Needed)
            {
                yield return new(
                    section.From, section.To, LeastTracks: 2, Headway: null,
                    $"Trains met between its stations {evidence.Describe(crossings)}.");
            }
            else if (section.Tracks == 2 && overtakings >= evidence.Needed)
            {
                yield return new(
                    section.From, section.To, LeastTracks: 4, Headway: null,
                    $"One train overtook another between its stations {evidence.Describe(overtakings)}.");
            }

            int guessed = section.Headway ?? usualHeadway;
            var gaps = pairs.Where(pair => pair.Follows).Select(pair => pair.Gap).ToList();
            if (section.Tracks <= 2 && evidence.DailyGap(gaps, ShortestHeadway) is { } headway && headway < guessed)
            {
                int closer = gaps.Count(gap => gap < guessed);
                yield return new(
                    section.From, section.To, LeastTracks: null, headway,
                    $"Trains followed closer than {guessed} s {evidence.Describe(closer)}.");
            }
        }
    }

    private static IEnumerable<Pair> PairsOf(ActualDay day)
    {
        var legs = from row in day.Railway.Timetable.AllCalls
                   where !day.Rows[row].IsLast
                   let leaves = day.Times[Events.Departure(row)]
                   let arrives = day.Times[Events.Arrival(row.Next)]
                   where leaves != ActualDay.NotSeen && arrives >= leaves
                   orderby leaves
                   select new Leg(row, day.Rows[row].Section, day.Rows[row].Forward, leaves, arrives);
        return from section in legs.GroupBy(leg => leg.Section, (_, alike) => alike.ToList())
               from first in section.Index()
               from second in section.Skip(first.Index + 1).Take(Followers)
               where !day.Railway.Timetable.Formations.AreCoupled(first.Item.Row, second.Row)
               select new Pair(first.Item, second);
    }

    private readonly record struct Leg(CallIndex Row, SectionIndex Section, bool Forward, int Leaves, int Arrives);

    /// <summary>Two legs on one section, in the order in which they left.</summary>
    private readonly record struct Pair(Leg First, Leg Second)
    {
        public int Gap => Math.Min(Second.Leaves - First.Leaves, Second.Arrives - First.Arrives);

        public bool Follows => First.Forward == Second.Forward && Gap > 0;

        public bool Crosses => First.Forward != Second.Forward
            && Math.Min(First.Arrives, Second.Arrives) - Second.Leaves > Evidence.Rounding;

        public bool Overtakes => First.Forward == Second.Forward
            && Math.Min(Second.Leaves - First.Leaves, First.Arrives - Second.Arrives) >= Evidence.Rounding;
    }
}

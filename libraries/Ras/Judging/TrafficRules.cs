using static RailOps.Ras.JudgedDay;

namespace RailOps.Ras;

/// <summary>The rules between trains. Two that had both arrived by now are not judged.</summary>
internal static class TrafficRules
{
    private const int Separation = 30;

    public static void Check(JudgedDay day, Rules rules)
    {
        foreach (var link in OnLinks(day))
        {
            foreach (var (front, behind) in Neighbours(link, one => one.Visit.Arrival).Where(IsOpen))
            {
                int needed = link.Key.Headways[front.Journey.Manner(front.Index), behind.Journey.Manner(behind.Index)];
                if (behind.Visit.Arrival - front.Visit.Departure is int gap && gap < needed)
                {
                    day.Break(
                        "headway",
                        $"{behind} {gap} s after {front.Journey.Course.Id} has left for {link.Key.To.Code},"
                            + $" and needs {needed}");
                }
            }
        }

        foreach (var track in Passages(day).Where(one => !one.IsInSiding)
            .GroupBy(one => (one.Call.Node, one.Visit.Track)))
        {
            Separate(day, [.. track.OrderBy(one => one.Visit.Arrival)]);
        }

        foreach (var (front, behind) in rules == Rules.Strict ? Overtakings(day) : [])
        {
            day.Break(
                "overtaking",
                $"{behind.Journey.Course.Id} overtakes {front.Journey.Course.Id} between {front.Call.Node.Code}"
                    + $" and {front.Call.Onward!.To.Code}, by {Clock(behind.Onward.Visit.Arrival)}");
        }
    }

    public static IEnumerable<(Passage Front, Passage Behind)> Overtakings(JudgedDay day) => OnLinks(day)
        .SelectMany(link => Neighbours(link, one => one.Visit.Departure))
        .Where(pair => pair.Second.Onward.Call.Arrived is null
            && pair.First.Onward.Visit.Arrival > pair.Second.Onward.Visit.Arrival);

    private static void Separate(JudgedDay day, List<Passage> queue)
    {
        List<Passage> there = [];
        foreach (var behind in queue)
        {
            there.RemoveAll(front => front.Leaves <= behind.Visit.Arrival - Separation);
            if (there.Find(front => IsOpen((front, behind)) && front.Journey.Set != behind.Journey.Set) is { } front)
            {
                day.Break(
                    "separation",
                    $"{behind} on track {behind.Visit.Track},"
                        + $" not {Separation} s after {front.Journey.Course.Id} has left it");
            }

            there.Add(behind);
        }
    }

    private static bool IsOpen((Passage Front, Passage Behind) pair) =>
        pair.Front.Call.Arrived is null || pair.Behind.Call.Arrived is null;

    private static IEnumerable<Passage> Passages(JudgedDay day) =>
        day.Journeys.SelectMany(journey => journey.Visits.Select((_, index) => new Passage(journey, index)));

    private static IEnumerable<IGrouping<LineLink, Passage>> OnLinks(JudgedDay day) =>
        Passages(day).Where(one => !one.Ends).GroupBy(one => one.Call.Onward!);

    private static IEnumerable<(Passage First, Passage Second)> Neighbours(
        IEnumerable<Passage> passages, Func<Passage, int> time) =>
            passages.OrderBy(time).ToList() is var queue ? queue.Zip(queue.Skip(1)) : [];

    internal sealed record Passage(MatchedRun Journey, int Index)
    {
        public Visit Visit => Journey.Visits[Index];

        public Call Call => Journey.CallAt(Index);

        public Passage Onward => new(Journey, Index + 1);

        public bool Ends => Index == Journey.Visits.Length - 1;

        public bool IsInSiding => Ends && Call.Onward is not null && Call.Node.HasSiding;

        /// <summary>Outside a depot, a set holds its track until its next course.</summary>
        public int Leaves => !Ends || Journey.Course.EndAt(Journey.Last).IsDepot ? Visit.Departure
            : Journey.Next?.Visits[0].Departure ?? int.MaxValue;

        public override string ToString() =>
            $"{Journey.Course.Id} comes to {Call.Node.Code} at {Clock(Visit.Arrival)},";
    }
}

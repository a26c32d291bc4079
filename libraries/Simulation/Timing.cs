using RailOps.Model;

namespace RailOps.Simulation;

/// <summary>
/// Puts each event off, from its time in the plan, until the other trains and the true delays and disruptions let it
/// happen.
/// </summary>
internal static class Timing
{
    /// <summary>
    /// The time of an event that cannot happen under this plan, such as a wrong-line move after the blockade has ended.
    /// </summary>
    public const int Never = 900_000_000;

    /// <summary>Times that still rise after so many passes go round a deadlock.</summary>
    private const int MostPasses = 100;

    /// <summary>
    /// Times the day. Returns false if the plan deadlocks, or needs something that has happened to have been later.
    /// </summary>
    /// <param name="limit">Events from this time on are left as they are.</param>
    public static bool Propagate(Day day, bool[] done, List<Precedence> precedences, int limit)
    {
        foreach (var standstill in day.Conditions.Standstills)
        {
            foreach (int id in StandstillRules.Moves(day, standstill).Select(move => Events.Of(move.Row, move.Event)))
                Raise(ref day.TimeOf(id), done[id] || day.TimeOf(id) == Day.NoTime ? Day.NoTime : standstill.Until);
        }

        var closed = day.Conditions.ClosedPlatforms.Select(closure => closure.Station).ToHashSet();
        var nearClosures = closed.Count == 0
            ? []
            : Array.FindAll(day.Stays.ToArray(), stay => closed.Contains(day.StationOf(stay.Row).Id));
        List<CallIndex> legs = [];
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            if (day.Leaves(row) && day.Departure[row] < limit && !done[Events.Arrival(row.Next)])
                legs.Add(row);
        }

        // In the order of the plan's times, one pass carries a delay nearly all the way.
        (int Time, int Item)[] order =
        [
            .. precedences.Select((arc, index) => (2 * day.TimeOf(arc.To), index)),
            .. legs.Select(row => ((2 * day.Departure[row]) + 1, ~row)),
        ];
        Array.Sort(order);
        for (int pass = 0; pass < MostPasses; pass++)
        {
            bool moved = false;
            foreach (var stay in nearClosures)
                moved |= AwaitPlatform(day, done, stay);
            foreach (var (_, item) in order)
            {
                if (item < 0)
                {
                    moved |= Run(day, done, new CallIndex(~item));
                }
                else if (precedences[item] is var (from, to, gap)
                    && Raise(ref day.TimeOf(to), (long)day.TimeOf(from) + gap))
                {
                    moved = true;
                    if (done[to])
                        return false;
                }
            }

            if (!moved)
                return true;
        }

        return false;
    }

    private static bool AwaitPlatform(Day day, bool[] done, UnitStay stay)
    {
        int id = stay.ArrivalRow.Exists
            ? Events.Arrival(stay.ArrivalRow)
            : Events.Departure(stay.DepartureRow);
        int lead = stay.ArrivalRow.Exists ? 0 : stay.End - stay.Start;
        return !done[id] && PlatformRules.ClosureMet(day, stay with { Start = day.TimeOf(id) - lead }) is { } closure
            && Raise(ref day.TimeOf(id), closure.End.Seconds + lead);
    }

    private static bool Run(Day day, bool[] done, CallIndex row)
    {
        bool moved = false;
        if (!done[Events.Departure(row)])
        {
            moved = Raise(ref day.Departure[row], day.Conditions.EarliestDeparture(row));
            while (day.Conditions.DisruptionsOn(row)?.Find(disruption =>
                LegRules.Bars(day, row, disruption)) is { } closed)
            {
                moved |= Raise(ref day.Departure[row], closed.End.Seconds);
            }

            moved |= !LegRules.HasProperTrack(day, row) && Raise(ref day.Departure[row], Never);
        }

        moved |= Raise(ref day.Arrival[row.Next], day.Conditions.EarliestArrival(row.Next));
        return Raise(ref day.Arrival[row.Next], (long)day.Departure[row]
            + day.Conditions.LeastRun(row, day.Departure[row])) | moved;
    }

    private static bool Raise(ref int time, long least)
    {
        if (least > ServiceTime.MaxValue.Seconds)
            least = Never;
        if (least <= time)
            return false;
        time = (int)least;
        return true;
    }
}

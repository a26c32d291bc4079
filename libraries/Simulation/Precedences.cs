using RailOps.Model;

namespace RailOps.Simulation;

/// <summary>
/// Event <paramref name="To"/> comes at least <paramref name="Gap"/> seconds after event <paramref name="From"/>.
/// </summary>
internal readonly record struct Precedence(int From, int To, int Gap);

/// <summary>
/// What keeps trains apart while they go in a plan's order: the signals, in effect. It covers the legs and stays that
/// begin before a limit and have not long ended.
/// </summary>
/// <param name="day">The plan, with the true times of what has happened.</param>
/// <param name="done">By event.</param>
internal sealed class Precedences(Day day, bool[] done, int now, int limit)
{
    /// <summary>
    /// Where the timetable is tight, keeping clear of the one train ahead need not keep clear of those before it.
    /// </summary>
    private const int Neighbours = 4;

    /// <summary>No track section is reserved for longer than this before the event that it is timed by.</summary>
    private const int Reserved = 3600;

    private readonly List<Precedence> _all = [];
    private readonly Policy _policy = day.Scenario.Policy;

    /// <summary>Running times are left out, since they depend on when a leg leaves.</summary>
    public List<Precedence> List()
    {
        int reach = Math.Max(
            Math.Max(_policy.Headway, _policy.OpposingGap), day.Railway.Sections.Max(section => section.Headway) ?? 0);
        List<Use> legs = [];
        List<Use> stays = [];
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            bool begins = day.Departure[row] < limit || (day.Arrives(row) && day.Arrival[row] < limit);
            if (!day.Leaves(row) || !begins || day.Arrival[row.Next] + reach < now)
                continue;
            int track = (day.Rows[row].Section * Limits.TracksPerSection) + day.Track[row];
            if (day.Departure[row] < limit)
                legs.Add(new(track, !done[Events.Departure(row)], day.Departure[row], row));
            if (day.Arrives(row) && !done[Events.Departure(row)])
            {
                _all.Add(
                    new(Events.Arrival(row), Events.Departure(row), day.Skip[row]
                        ? 0
                        : day.LeastDwell(row)));
            }
        }

        for (int index = 0; index < day.Stays.Length; index++)
        {
            var stay = day.Stays[index];
            if (stay.Start < limit && stay.End + _policy.PlatformGap >= now - _policy.ShuntTime
                && PlatformOf(stay.Row) is >= 0 and int platform)
            {
                stays.Add(new(platform, !done[StartOf(stay).Event], stay.Start, index));
            }
        }

        foreach (var link in day.Links.Where(link =>
            day.Arrival[link.ArrivalRow] < limit && !day.Conditions.HasLeft(link.DepartureRow)))
        {
            _all.Add(
                new(Events.Arrival(link.ArrivalRow), Events.Departure(link.DepartureRow), UnitRules.LeastTime(
                    day, link)));
        }

        EachPair(
            legs, leg => day.Arrival[new CallIndex(leg).Next],
            (one, other) => SeparateLegs(new CallIndex(one), new CallIndex(other)));
        EachPair(stays, stay => day.Stays[stay].End, (one, other) => SeparateStays(day.Stays[one], day.Stays[other]));
        KeepCoupled();
        KeepBlockingTimes();
        KeepYardOrders();
        return _all;
    }

    private static void EachPair(List<Use> uses, Func<int, int> endOf, Action<int, int> separate)
    {
        uses.Sort((one, other) => (one.Resource, one.Waits, one.Start, one.Item)
            .CompareTo((other.Resource, other.Waits, other.Start, other.Item)));
        for (int first = 0; first < uses.Count; first++)
        {
            int resource = uses[first].Resource;
            int clear = 0;
            for (int second = first + 1;
                second < uses.Count && uses[second].Resource == resource && clear < Neighbours; second++)
            {
                separate(uses[first].Item, uses[second].Item);
                clear += uses[second].Start > endOf(uses[first].Item) ? 1 : 0;
            }
        }
    }

    private int PlatformOf(CallIndex row)
    {
        var platforms = day.StationOf(row).Platforms;
        var index = day.Rows[row].PlatformIndex;
        if (index >= 0 && day.ChangesPlatform(row))
            index = platforms.Select(platform => platform.Id).ToList().IndexOf(day.Platform[row]!);
        return index < 0 ? -1 : (day.Rows[row].Station * Limits.PlatformsPerStation) + index;
    }

    private void SeparateLegs(CallIndex one, CallIndex other)
    {
        if (HeadwayRules.Needed(day, one, other) is not { } gap)
            return;
        if (day.Rows[one].Forward == day.Rows[other].Forward)
        {
            Choose(
                [Apart(one, other, 0, 0), Apart(one, other, 1, 1)], [Apart(other, one, 0, 0), Apart(other, one, 1, 1)]);
        }
        else
        {
            Choose([Apart(one, other, 1, 0)], [Apart(other, one, 1, 0)]);
        }

        // A leg's arrival is the event after its departure.
        Precedence Apart(CallIndex first, CallIndex second, int firstEnd, int secondEnd) =>
            new(Events.Departure(first) + firstEnd, Events.Departure(second) + secondEnd, gap);
    }

    private void SeparateStays(UnitStay one, UnitStay other)
    {
        if (PlatformRules.Needed(day, one, other) is { } gap)
            Choose([Before(EndOf(one), StartOf(other), gap)], [Before(EndOf(other), StartOf(one), gap)]);
    }

    private void KeepCoupled()
    {
        var formations = day.Railway.Timetable.Formations;
        _all.AddRange(
            from leg in formations.Legs
            where day.Departure[leg] < limit
            from id in (int[])[Events.Departure(leg), Events.Arrival(leg.Next)]
            from other in formations.EventsWith(id)
            where !done[id] && day.RunTogether(leg, Events.LegOf(other))
            select new Precedence(id, other, 0));
    }

    private void KeepBlockingTimes()
    {
        var times = new BlockingTimes(day);
        foreach (var leg in times.Legs.Where(leg => day.Departure[leg] < limit && !done[Events.Arrival(leg.Next)]))
            _all.Add(new(Events.Departure(leg), Events.Arrival(leg.Next), times.LeastRun(leg)));
        var near = times.All().FindAll(time =>
            day.TimeOf(time.From.Event) < limit && times.TimeOf(time.Until) >= now - Reserved);
        var places = near.Select(time => time.Place).Distinct().Index()
            .ToDictionary(place => place.Item, place => place.Index);
        List<Use> uses =
            [.. near.Select((time, index) => new Use(places[time.Place], false, times.TimeOf(time.From), index))];
        EachPair(
            uses,
            index => times.TimeOf(near[index].Until),
            (one, other) =>
            {
                if (BlockingRules.Needed(day, times, near[one], near[other]) is not { } gap)
                    return;

                // A train whose blocking time has begun cannot wait any more.
                var (first, second) =
                    done[near[other].From.Event] && !done[near[one].From.Event]
                        ? (near[other], near[one])
                        : (near[one], near[other]);
                Choose([Before(first.Until, second.From, gap)], [Before(second.Until, first.From, gap)]);
            });
    }

    // Two trains that the timetable lets overlap may be far enough apart only in the order opposite to that of their
    // starts.
    private void Choose(ReadOnlySpan<Precedence> usual, ReadOnlySpan<Precedence> opposite) =>
        _all.AddRange(!Hold(usual) && Hold(opposite) ? opposite : usual);

    private bool Hold(ReadOnlySpan<Precedence> precedences)
    {
        foreach (var (from, to, gap) in precedences)
        {
            if ((long)day.TimeOf(from) + gap > day.TimeOf(to))
                return false;
        }

        return true;
    }

    // Within one second entries come first, so an entry that is to follow an exit comes a second later.
    private void KeepYardOrders()
    {
        foreach (var yard in day.Shunts.Where(move => move.Direction != ShuntDirection.Stable)
            .GroupBy(move => day.Rows[move.Row].Station))
        {
            var moves = yard.OrderBy(move => (move.Time, move.Direction)).ToList();
            foreach (var (first, second) in moves.Zip(moves.Skip(1)))
                _all.Add(Before(MomentOf(first), MomentOf(second), first.Direction > second.Direction ? 1 : 0));
        }

        Moment MomentOf(ShuntMove move) =>
            At(move.Direction == ShuntDirection.FromYard
                ? Events.Departure(move.Row)
                : Events.Arrival(move.Row), move.Time);
    }

    private static Precedence Before(Moment first, Moment second, int gap) =>
        new(first.Event, second.Event, first.Offset + gap - second.Offset);

    private Moment StartOf(UnitStay stay) =>
        At(stay.ArrivalRow.Exists
            ? Events.Arrival(stay.ArrivalRow)
            : Events.Departure(stay.DepartureRow), stay.Start);

    private Moment EndOf(UnitStay stay) =>
        At(stay.DepartureRow.Exists
            ? Events.Departure(stay.DepartureRow)
            : Events.Arrival(stay.ArrivalRow), stay.End);

    private Moment At(int id, int time) => new(id, time - day.TimeOf(id));

    /// <param name="Waits">It has yet to begin, and so comes after all that have.</param>
    private readonly record struct Use(int Resource, bool Waits, int Start, int Item);
}

using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>Finds the legs on which a portion cannot be with its train any more, or is pinned not to be.</summary>
internal static class PortionFacts
{
    public static void Settle(PreparedRailway railway, PagedArray<CallFacts> facts)
    {
        var formations = railway.Timetable.Formations;
        foreach (var first in formations.Legs.Where(leg => !railway.IsTrailing(leg)))
        {
            var portions = formations.Of(first).Where(leg => facts[leg] is { MustCancel: false, MustRunAlone: false })
                .OrderByDescending(leg => facts[leg].DepartureFixed)
                .ToList();
            foreach (var leg in portions.Skip(1).Where(leg => !CanRunWith(leg, portions[0])))
                facts.Edit(leg).MustRunAlone = true;
        }

        bool CanRunWith(CallIndex leg, CallIndex other)
        {
            CallFacts one = facts[leg];
            CallFacts two = facts[other];
            CallFacts oneAhead = facts[leg.Next];
            CallFacts twoAhead = facts[other.Next];
            return one.DeparturePast == two.DeparturePast && oneAhead.ArrivalPast == twoAhead.ArrivalPast
                && CanMeet((one.EarliestDeparture, one.DepartureFixed), (two.EarliestDeparture, two.DepartureFixed))
                && CanMeet(
                    (oneAhead.EarliestArrival, oneAhead.ArrivalFixed),
                    (twoAhead.EarliestArrival, twoAhead.ArrivalFixed))
                && (one.Tracks & two.Tracks) != 0
                && !(LeavesFrom(leg) & LeavesFrom(other)).IsEmpty
                && !(oneAhead.ArrivalPlatforms & twoAhead.ArrivalPlatforms).IsEmpty;
        }

        // A unit that is already at the station leaves from where it stands.
        PlatformSet LeavesFrom(CallIndex leg)
        {
            var arrival = railway.Rows[leg].IsFirst ? railway.Timetabled[leg].Link.Row : leg;
            bool stands = arrival.Exists && facts[arrival].ArrivalPast && !facts[leg].DeparturePast
                && railway.Calls[arrival].Platform == railway.Calls[leg].Platform;
            return stands ? facts[arrival].ArrivalPlatforms : facts[leg].DeparturePlatforms;
        }
    }

    private static bool CanMeet((int Earliest, bool IsFixed) one, (int Earliest, bool IsFixed) other) =>
        (!one.IsFixed || other.Earliest <= one.Earliest) && (!other.IsFixed || one.Earliest <= other.Earliest);
}

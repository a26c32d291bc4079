using RailOps.Model;

namespace RailOps.Rescheduling.Offering;

/// <summary>Finds the ways round a closure that might cost a train less than being cut or kept waiting.</summary>
internal sealed class DiversionOffers(Railway railway, Policy policy, Closures closures)
{
    private const int OffersPerTrain = 2;

    /// <summary>No way is looked for that takes this many seconds longer than all that is left of the train.</summary>
    private const int LongestDetour = 3600;

    private readonly TimetableRow[] _rows = railway.Timetable.Rows;

    // The trains of a line share their ways round, so those are found once for each route.
    private readonly Dictionary<string, List<Detour>> _ofRoute = [];

    public IEnumerable<Train> For(HinderedTrain hindered)
    {
        var train = railway.Trains[_rows[hindered.From].Train];
        var costs = policy.CostsOf(train);
        if (costs.Diversion is null || train.IsUnlisted)
            return [];
        var first = railway.Timetable.FirstRow(_rows[hindered.From].Train);
        uint route = NewPaths.Hash(train.Calls.Select(call => call.Station));
        string key = $"{route} {hindered.From - first} {hindered.To - first} {train.Category}/{train.Stock}";
        if (!_ofRoute.TryGetValue(key, out var detours))
            _ofRoute[key] = detours = [.. Detours(train, first, hindered)];

        // A cut also needs a partner or a shunt at each end, which may be worth a dearer way.
        double worthwhile = Math.Min(CostOfCutting(hindered, costs) + costs.Shunt, 2 * CostOfWaiting(hindered, costs));
        return detours.Where(detour => first + detour.From >= hindered.Position)
            .Select(detour =>
                (detour.Way, Cost: CostOf(first + detour.From, first + detour.To, detour.Way.Seconds, costs)))
            .Where(offer => offer.Cost < worthwhile)
            .OrderBy(offer => offer.Cost)
            .Take(OffersPerTrain)
            .Select(offer => NewPaths.Diversion(railway, train.Id, offer.Way.Ids(railway)));
    }

    // A way keeps off all the train's own stations, and ends at the first of them beyond the closure that it comes to.
    private IEnumerable<Detour> Detours(Train train, CallIndex first, HinderedTrain hindered)
    {
        var last = first + (train.Calls.Count - 1);
        var callsAt = CallIndex.Range(first, train.Calls.Count).ToLookup(row => _rows[row].Station);
        var finder = new WayFinder(railway, policy.TurnTime)
        {
            Stock = train.Stock,
            MayRun = (from, to) => closures.IsOpen(from, to) && WayFinder.IsCleared(railway, train, from, to),
            MayPass = station => !callsAt.Contains(station),
        };
        for (var from = first; from <= hindered.From; from++)
        {
            if (callsAt[_rows[from].Station].Count() > 1)
                continue;
            int longest = _rows[last].Arrival - _rows[from].Departure + LongestDetour;
            var cameFrom = from == first ? StationIndex.None : _rows[from.Previous].Station;
            HashSet<CallIndex> rejoined = [];
            foreach (var way in finder.From(_rows[from].Station, cameFrom).TakeWhile(way => way.Seconds < longest))
            {
                if (callsAt[way.Station].ToList() is not [var to] || to < hindered.To)
                    continue;
                var goesTo = to == last ? StationIndex.None : _rows[to.Next].Station;
                if (finder.DwellAt(way.Before!.Station, way.Station, goesTo) is not null && rejoined.Add(to))
                    yield return new Detour(from - first, to - first, way);
            }
        }
    }

    private double CostOf(CallIndex from, CallIndex to, int seconds, Costs costs)
    {
        int missed = CallIndex.Range(from.Next, to - from - 1).Count(row => !_rows[row].Call.Passes);
        int late = Math.Max(0, _rows[from].Departure + seconds - _rows[to].Arrival);
        double longDelay = costs.LongDelay * Math.Max(0, late - policy.DelayAllowance) * (to - from - 1);
        return costs.Diversion!.Value + (missed * costs.MissedStop) + longDelay + CostOfDelay(to, late, costs);
    }

    private double CostOfWaiting(HinderedTrain hindered, Costs costs) =>
        CostOfDelay(hindered.From.Next, hindered.Reopens - _rows[hindered.From].Departure, costs);

    // The train is taken to make up its running slack on each leg, and no more.
    private double CostOfDelay(CallIndex from, double late, Costs costs)
    {
        double cost = 0;
        for (var row = from; late > 0; row++)
        {
            cost += _rows[row].Call.Passes ? 0 : late * (costs.ArrivalDelay + costs.DepartureDelay);
            cost += costs.LongDelay * Math.Max(0, late - policy.DelayAllowance);
            if (_rows[row].IsLast)
                return cost + (late * costs.DestinationDelay);
            late -= _rows[row].PlannedRun * policy.RunningSlackPercent / 100;
        }

        return cost;
    }

    private double CostOfCutting(HinderedTrain hindered, Costs costs)
    {
        var (from, to) = CutPlaces.Around(railway, hindered);
        return (to - from) * costs.CancelledLeg;
    }

    /// <summary>A way between two calls of a route, which count from 0.</summary>
    private sealed record Detour(int From, int To, FoundWay Way);
}

using Google.OrTools.Graph;
using RailOps.Scheduling;

namespace RailOps.Ras;

/// <summary>
/// The first stage: connects the courses into duties, as a flow of sets at least cost. Each course wants one set and
/// gives one back, at any of the places where it may be cut. It is cancelled if it gives that set to itself.
/// </summary>
internal sealed class Rerouting(Incident incident, Rules rules)
{
    /// <summary>
    /// The prices of a set that ends its day where the draft has it go on, and of one more set than a depot has.
    /// </summary>
    private const long Stabling = 10 * Terms.Pound, Missing = 1_000_000L * Terms.Pound;

    private readonly EmptyRuns _empties = new(incident);

    /// <summary>Routes the sets anew, or returns null if there is no such flow.</summary>
    public WorkingDay? Run(WorkingDay draft, SeededRandom random)
    {
        var offers = new Offers(incident, rules, random).Of(draft);
        var connections = new Connections(incident, _empties, offers, random);
        var depots = incident.Nodes.Values.Index()
            .ToDictionary(node => node.Item, node => (2 * offers.Count) + node.Index);
        int night = (2 * offers.Count) + depots.Count;
        int all = offers.Count + incident.Fleet;
        using var flow = new MinCostFlow();
        flow.SetNodeSupply(night, -incident.Fleet);
        foreach (var (node, depot) in depots)
        {
            flow.SetNodeSupply(depot, node.Stock);
            flow.AddArcWithCapacityAndUnitCost(depot, night, all, 0);
            flow.AddArcWithCapacityAndUnitCost(night, depot, all, Missing);
        }

        var homes = depots.Keys.ToDictionary(node => node, _empties.Home);
        List<(int Arc, SetSupply Connection)> joins = [];
        List<(int Arc, Terminus End)> stablings = [];
        foreach (var offer in offers)
        {
            flow.SetNodeSupply(Wants(offer), -1);
            flow.SetNodeSupply(Gives(offer), 1);
            if (offer.Cancellation is { } price)
                Arc(Gives(offer), Wants(offer), price);
            foreach (var end in offer.Ends.Where(MayStable))
            {
                long cost = end.Cost + (offer.Trip.Next is null ? 0 : Stabling)
                    + (end.Node.IsDepot ? 0 : EmptyRuns.Price);
                stablings.Add((Arc(Gives(offer), night, cost), end));
            }

            foreach (var one in offer.Starts.SelectMany(connections.To))
            {
                int source = one.From is null ? depots[one.Node] : Gives(one.From.Offer);
                joins.Add((Arc(source, Wants(offer), one.Cost + one.To.Cost + (one.From?.Cost ?? 0)), one));
            }
        }

        return flow.Solve() != MinCostFlowBase.Status.OPTIMAL ? null : DraftOf(
            [.. joins.Where(join => flow.Flow(join.Arc) > 0).Select(join => join.Connection)],
            [.. stablings.Where(stabling => flow.Flow(stabling.Arc) > 0).Select(stabling => stabling.End)],
            connections);

        bool MayStable(Terminus end) =>
            end.Node.IsDepot || (end.Offer.Course.CarriesPassengers && homes[end.Node] is not null);

        int Arc(int from, int to, long cost) => flow.AddArcWithCapacityAndUnitCost(from, to, 1, cost);
    }

    private static int Wants(Offer offer) => 2 * offer.Number;

    private static int Gives(Offer offer) => (2 * offer.Number) + 1;

    // The cut trip keeps what it has of the draft's trip, as a guide to the orders.
    private static CoursePart Cut(CoursePart trip, int first, int last)
    {
        if ((first, last) == (trip.First, trip.Last))
            return trip with { Halts = [.. trip.Halts] };
        var expected = CoursePart.Expected(trip.Course).Halts;
        TripCall[] halts =
        [
            .. Enumerable
                .Range(first, last - first + 1)
                .Select(call => trip.Serves(call) && first == trip.First ? trip.Halts[call - first] : expected[call]),
        ];
        halts[0] = halts[0] with { Stops = true };
        halts[^1] = halts[^1] with { Stops = true };
        return new(trip.Course, first, halts);
    }

    private WorkingDay DraftOf(List<SetSupply> chosen, List<Terminus> stabled, Connections connections)
    {
        var lasts = chosen
            .Select(one => one.From)
            .OfType<Terminus>()
            .Concat(stabled)
            .ToDictionary(end => end.Offer.Course, end => end.Call);
        var trips = chosen.ToDictionary(
            one => one.To.Offer.Course, one =>
                Cut(one.To.Offer.Trip, one.To.Call, lasts[one.To.Offer.Course]) with { Next = null });
        foreach (var (from, _, to, pattern, _) in chosen)
        {
            var before = from?.Offer.Course;
            var after = to.Offer.Course;
            if (pattern is not null)
            {
                int arrival = Math.Max(
                    connections.Ready(from, pattern.Direction) + EmptyRuns.Duration(pattern),
                    to.Time - Terms.Turn(pattern.Direction, after.Direction, to.Node));
                before = RunEmpty(before, pattern, arrival);
            }

            Join(before, after);
        }

        foreach (var end in stabled.Where(end => !end.Node.IsDepot))
        {
            var home = _empties.Home(end.Node)!;
            RunEmpty(end.Offer.Course, home, connections.Ready(end, home.Direction) + EmptyRuns.Duration(home));
        }

        return new([.. trips.Values]);

        Course RunEmpty(Course? before, Course pattern, int soonestArrival)
        {
            var empty = _empties.Copy(pattern, soonestArrival + Terms.Early, trips.Keys);
            trips[empty] = CoursePart.Expected(empty);
            Join(before, empty);
            return empty;
        }

        void Join(Course? before, Course after)
        {
            if (before is null)
                return;
            var trip = trips[before] = trips[before] with { Next = after };
            if (trip.HoldsTrack && !after.HasBegun)
                trips[after].Halts[0] = trips[after].Halts[0] with { Track = trip.Halts[^1].Track };
        }
    }
}

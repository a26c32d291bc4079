using RailOps.Passengers;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Travelling;

public class RouterTests
{
    private static readonly DemandPeriod AllDay = new(0, 48 * 3600);

    [Fact]
    public void It_gives_exactly_the_journeys_that_trying_every_one_leaves_unbeaten()
    {
        var random = new Random(1);
        int changing = 0;
        foreach (var (railway, _, label) in PropertyTests.Cases(small: 80, medium: 0))
        {
            var rows = railway.Timetable.Rows;
            bool[] lost = [.. rows.Select(row => row.IsLast || random.Next(10) == 0)];
            bool[] passes = [.. rows.Select(row => random.Next(10) == 0 || row.Call.Passes)];
            int[] arrival = [.. rows.Select((row, index) => row.IsFirst || lost[index - 1] ? Day.NoTime : row.Arrival)];
            int[] departure = [.. rows.Select((row, index) => lost[index] ? Day.NoTime : row.Departure)];
            var service = new Service(railway, arrival, departure, passes, [], running: false, AllDay);
            var router = new Router(service);
            foreach (var (from, to) in from one in railway.Stations.Index()
                                       from other in railway.Stations.Index()
                                       select (one.Index, other.Index))
            {
                if (from == to)
                    continue;
                var all = Every(new StationIndex(from), 0, to, PassengerWeights.MostTransfers + 1).Distinct().ToList();
                var unbeaten = all.Where(one => !all.Exists(other =>
                    other != one && other.Departure >= one.Departure && other.Arrival <= one.Arrival
                        && other.Rides <= one.Rides));
                List<PassengerJourney> found = [];

                router.To(to).From(new StationIndex(from), AllDay, found);

                Assert.True(
                    unbeaten.Order().SequenceEqual(
                        found.Select(one => (one.Departure, one.Arrival, one.Count)).Order()), label);
                Assert.All(found, journey => Assert.Equal(journey.Arrival, service.End(journey, 0, journey.Departure)));
                changing += found.Count(journey => journey.Count > 1);
            }

            bool Stops(CallIndex row) =>
                arrival[row] == Day.NoTime || departure[row] == Day.NoTime || !passes[row];

            IEnumerable<(int Departure, int Arrival, int Rides)> Every(
                StationIndex station, int ready, int to, int rides) =>
                    from board in CallIndex.Range(0, rides > 0 ? rows.Length : 0)
                    where rows[board].Station == station && departure[board] >= ready && Stops(board)
                    from alight in CallIndex
                        .Range(board.Next, rows.Length - board - 1)
                        .TakeWhile(row => arrival[row] != Day.NoTime)
                        .Where(Stops)
                    from rest in rows[alight].Station == to
                        ? [(0, arrival[alight], 0)]
                        : Every(
                            rows[alight].Station, arrival[alight] + PassengerWeights.LeastTransferTime, to, rides - 1)
                            .Distinct()
                    select (departure[board], rest.Item2, rest.Item3 + 1);
        }

        Assert.True(changing > 100);
    }
}

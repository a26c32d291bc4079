using RailOps.Passengers;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Travelling;

public sealed class LoadPriceTests
{
    [Fact]
    public void Long_delays_and_wasted_legs_are_priced_by_the_load_of_the_leg_that_arrives()
    {
        var railway = new Railway(
            "One train", Line.Stations, Line.Sections, [Run("up", "A - 8:00 1", "B 8:10 8:11 1", "C 8:21 - 1")]);
        var passengers = new Totals(3);
        passengers.Boarding[0] = 300;
        passengers.Alighting[1] = 200;
        passengers.Alighting[2] = 100;

        var costs = LoadPrices
            .Of(railway, new Policy(), passengers, new DemandPeriod(0, 86_400), lostRide: 1800).CostsByCall!;

        Assert.Equal([(6, 5400), (2, 1800)], costs.Skip(1).Select(call => (call.LongDelay, call.WastedLeg)));
    }
}

using RailOps.Reporting;
using RailOps.Synthetic;
using RailOps.Tests.Fuzzing;
using static RailOps.Tests.Checking.TinyLine;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

/// <summary>On the sample, where trains go round a blockade from Ashwick by Dunmoor, Saxby and Yarrow Heath.</summary>
public sealed class DiversionPinTests
{
    private static readonly Diversion ByHeath = Diversion.Along("111", ["ash", "dun", "sax", "yar", "mar"]);

    private static readonly Scenario Blocked =
        new(At("8:00")) { Disruptions = [new Blockade("ash", "mar", At("8:00"), At("11:00"))] };

    [Fact]
    public void A_diverted_train_keeps_its_platform_its_track_and_its_connection()
    {
        var request = Ask(Blocked, 10).Fixing(
            ByHeath, new PlatformUse("111", "sax", "2"), new TrackUse("111", "ash", 1), new TrackUse("111", "sax", 1),
            new HeldConnection("sax", "717", "111", 120));

        var plan = OnWholeSample.Solved(WholeSample, request).Plan!;

        Assert.Equal("2", plan.CallOf("111", "sax").Platform);
        Assert.InRange(plan.CallOf("111", "sax").Departure!.Value.Seconds, At("9:51").Seconds, int.MaxValue);
    }

    [Fact]
    public void A_pin_on_a_way_that_is_not_taken_costs_nothing_and_the_summary_says_so()
    {
        var request = Ask(new Scenario(At("8:00")), 10).Fixing(new PlatformUse("111", "sax", "2"));

        var outcome = OnWholeSample.Solved(WholeSample, request);

        Assert.Equal(0, outcome.Verdict!.Cost);
        Assert.Contains(
            "  111 uses platform 2 at Saxby: 111 is not diverted by way of Saxby",
            Summary.Of(new Briefing(WholeSample, request.Scenario, outcome.Plan!)).Select(line => line.Text));
    }

    [Fact]
    public void A_platform_that_a_pinned_diversion_cannot_reach_is_explained()
    {
        var request = Ask(Blocked, 10).Fixing(ByHeath, new PlatformUse("111", "dun", "2"));

        var outcome = OnWholeSample.Solve(request, TestContext.Current.CancellationToken);

        Assert.Contains("111 uses platform 2 at Dunmoor", outcome.Failure!.Message);
    }

    [Fact]
    public void Random_pins_along_the_diversions_of_a_plan_get_a_valid_plan()
    {
        var start = OnWholeSample.Solved(WholeSample, Ask(Blocked, 10)).Plan!;
        int diverted = 0;
        for (int seed = 0; seed < 8 * Fuzzer.Times; seed++)
        {
            var random = RandomDraws.Seeded(seed);
            string[] trains = [.. start.Diversions.Select(way => way.Train)];
            random.Shuffle(trains);
            string station = random.OneOf("dun", "sax", "yar");
            var pin = (seed % 4) switch
            {
                0 => new Pin(new PlatformUse(trains[0], station, random.OneOf("1", "2")), random.Chance(0.5)),
                1 => new Pin(new TrackUse(trains[0], station, random.OneOf(1, 2)), random.Chance(0.5)),
                2 => new Pin(new DepartureOrder(station, trains[0], trains[1]), random.Chance(0.5)),
                _ => new Pin(new HeldConnection(station, trains[0], trains[1], 300)),
            };
            var request = Ask(Blocked with { Pins = [pin] }, 2) with { Start = random.Chance(0.5) ? start : null };

            var plan = OnWholeSample.Solved(WholeSample, request, $"seed {seed}, {pin.Describe(WholeSample)}").Plan!;

            diverted += pin.Trains.All(train => plan.Diversions.Any(way => way.Train == train)) ? 1 : 0;
        }

        Assert.True(diverted > 1, $"only {diverted} of the pins were binding");
    }
}

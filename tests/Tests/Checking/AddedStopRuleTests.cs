using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class AddedStopRuleTests
{
    private static readonly Railway Express = WithExpress(platformLength: null);

    private static Draft Stopping => Edit(Express).Stop("fast", "B").Leave("fast", "B", 60);

    [Fact]
    public void An_added_stop_has_its_price_and_needs_its_dwell()
    {
        var verdict = Accepts(Calm, Stopping, Express);

        Assert.Equal((300 + 60, 1), (verdict.Cost, verdict.AddedStops));
        Assert.Equal(["dwell"], Broken(Calm, Stopping.Leave("fast", "B", -1), Express));
    }

    [Fact]
    public void Only_a_train_that_was_to_pass_can_add_a_stop() =>
        Refuses(Calm, Edit().Stop("up2", "B"), "dwell: train up2 cannot add a stop at Brook: it does not pass there");

    [Fact]
    public void A_train_stops_only_at_a_platform_that_it_fits()
    {
        Accepts(Calm, Stopping, WithExpress(200));
        Accepts(Calm, Edit(Express).Leave("fast", "B", 60), WithExpress(199));
        Refuses(
            Calm, Stopping, "platform: train fast is 200 m long, but platform 1 at Brook has 199 m", WithExpress(199));
    }

    [Theory]
    [InlineData("ordered", true, false)]
    [InlineData("forbidden", false, true)]
    [InlineData("for the line", true, false)]
    public void A_pin_tells_a_stop_from_a_wait(string kind, bool stopping, bool waiting)
    {
        var pin = kind == "for the line"
            ? new Pin(new LinePattern("F", LineAction.Call, At("9:00"), At("10:00")) { Station = "B" })
            : new Pin(new AddedStop("fast", "B"), Forbidden: kind == "forbidden");
        var pinned = Calm with { Pins = [pin] };

        Assert.Equal(stopping ? [] : ["pin"], Broken(pinned, Stopping, Express));
        Assert.Equal(waiting ? [] : ["pin"], Broken(pinned, Edit(Express).Leave("fast", "B", 60), Express));
    }

    private static Railway WithExpress(int? platformLength)
    {
        var fast = Run("fast", "A - 9:00 1", "B 9:10 9:10 1", "C 9:20 - 1");
        TrainCall[] calls = [fast.Calls[0], fast.Calls[1] with { Passes = true }, fast.Calls[2]];
        return Variant(
            station =>
                station with { Platforms = [.. station.Platforms.Select(one => one with { Length = platformLength })] },
            extra: [fast with { Line = "F", Length = 200, Calls = calls }]);
    }
}

using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class PatternRuleTests
{
    private static readonly Railway OneLine = Variant(train: train => train with { Line = "L" });

    // It concerns down1, which is to leave Cole at 8:10, and up1, which is to leave Brook at 8:12.
    private static readonly LinePattern TurnsAtBrook =
        new("L", LineAction.Turn, At("8:10"), At("8:32")) { Station = "B", To = "C" };

    [Theory]
    [InlineData(LineAction.Turn)]
    [InlineData(LineAction.Cancel)]
    public void A_pattern_binds_both_directions_in_its_period(LineAction action)
    {
        var pattern = TurnsAtBrook with { Action = action };

        Assert.True(Keeps(pattern, ShortTurned()));
        Assert.False(Keeps(pattern, new Plan()));
        Assert.False(Keeps(pattern with { End = At("8:32:01") }, ShortTurned()));
        Assert.False(Keeps(pattern with { End = At("8:11") }, new Plan()));
        Assert.True(Keeps(pattern with { Start = At("8:12:01") }, new Plan()));
    }

    [Fact]
    public void A_line_that_turns_comes_as_far_as_its_station_and_to_its_platform()
    {
        var notAtAll = Edit().With(
            new Cancellation("up1", "A", "C"), new Cancellation("down1", "C", "A"), new Turn("C", "down1", "down2"))
            .Platform("down2", "C", "2");

        Assert.True(Keeps(TurnsAtBrook with { Action = LineAction.Cancel }, notAtAll));
        Assert.False(Keeps(TurnsAtBrook, notAtAll));
        Assert.True(Keeps(TurnsAtBrook with { Platform = "1" }, ShortTurned()));
        Assert.False(Keeps(TurnsAtBrook with { Platform = "2" }, ShortTurned()));
    }

    [Theory]
    [InlineData("up1", false)]
    [InlineData("up2", true)]
    public void Every_second_train_is_counted_from_the_first_in_the_period(string cancelled, bool kept)
    {
        var pattern = new LinePattern("L", LineAction.EverySecond, At("8:00"), At("8:30"));
        var train = OneLine.FindTrain(cancelled)!;
        var plan = Edit().With(new Cancellation(cancelled, "A", train.Calls[^1].Station));

        Assert.Equal(kept, Day.Of(OneLine, Calm, plan).Keeps(new Pin(pattern)));
    }

    [Fact]
    public void A_train_that_has_left_is_let_off() => Accepts(
        new Scenario(At("8:13")) { Pins = [new Pin(TurnsAtBrook)] }, new Plan(), OneLine);

    private static bool Keeps(LinePattern pattern, Plan plan)
    {
        Accepts(Calm, plan, OneLine);
        return Broken(Calm with { Pins = [new Pin(pattern)] }, plan, OneLine) is [];
    }
}

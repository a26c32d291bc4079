using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

public class PortionRuleTests
{
    private static readonly Train Rear =
        Run("rear", "A - 8:20 1", "B 8:30 8:32 1", "C 8:42 - 2") with { Couplings = [new("up2", "A", "C")] };

    private static readonly Railway Coupled = Variant(extra: [Rear]);

    [Fact]
    public void Portions_are_one_train_on_one_track_and_platform_however_late()
    {
        Assert.Equal(0, Accepts(Calm, new Plan(), Coupled).Cost);
        Assert.Equal(
            5 * 120, Accepts(Calm, Edit(Coupled).Leave("up2", "A", 120).Leave("rear", "A", 120), Coupled).Cost);
    }

    [Theory]
    [InlineData(1, "headway platform")]
    [InlineData(180, "platform")]
    [InlineData(299, "platform")]
    [InlineData(300, "")]
    public void A_portion_that_runs_apart_is_forgiven_nothing(int later, string broken) => Assert.Equal(
        broken, string.Join(' ', Broken(Calm, Edit(Coupled).Leave("rear", "A", later), Coupled)));

    [Fact]
    public void Portions_that_leave_together_arrive_together() =>
        Assert.Contains("headway", Broken(Calm, Edit(Coupled).Arrive("rear", "C", 1), Coupled));

    [Fact]
    public void Portions_have_one_platform() => Refuses(
        Calm,
        Edit(Coupled).Platform("rear", "B", "2"),
        "platform: trains up2 and rear are coupled at Brook, but have platforms 1 and 2",
        Coupled);

    [Fact]
    public void A_portion_pays_for_each_leg_that_it_runs_alone()
    {
        var verdict = Accepts(Calm, Edit(Coupled).Leave("rear", "A", 300), Coupled);

        Assert.Equal(((2 * 300) + (2 * 1800), 0), (verdict.Cost, verdict.Uncouplings));
    }

    [Fact]
    public void Parting_on_the_way_is_paid_for_whether_the_portion_goes_on_or_not()
    {
        var cut = Edit(Coupled).With(new Cancellation("rear", "B", "C"), new Shunt("B", "rear", ShuntDirection.ToYard));

        var goesOn = Accepts(Calm, Edit(Coupled).Leave("rear", "B", 300), Coupled);
        var ends = Accepts(Calm, cut, Coupled);

        Assert.Equal((300 + 1800 + 14_400, 1), (goesOn.Cost, goesOn.Uncouplings));
        Assert.Equal((3600 + 7200 + 14_400, 1), (ends.Cost, ends.Uncouplings));
    }

    [Theory]
    [InlineData(false, 0, false)]
    [InlineData(false, 300, true)]
    [InlineData(true, 0, true)]
    [InlineData(true, 300, false)]
    public void Running_alone_can_be_pinned_and_forbidden(bool forbidden, int later, bool valid)
    {
        var pinned = Calm with { Pins = [new Pin(new RunningAlone("rear"), forbidden)] };

        Assert.Equal(valid ? [] : ["pin"], Broken(pinned, Edit(Coupled).Leave("rear", "A", later), Coupled));
    }

    [Theory]
    [InlineData(200, 0, true)]
    [InlineData(199, 0, false)]
    [InlineData(100, 300, true)]
    [InlineData(99, 300, false)]
    public void A_train_is_as_long_as_the_portions_that_it_has_then(int metres, int rearLater, bool fits)
    {
        var railway = WithLengths("2", metres);
        var moved = Edit(railway).Platform("up2", "B", "2").Platform("rear", "B", "2").Leave("rear", "A", rearLater);

        Assert.Equal(fits ? [] : ["platform"], Broken(Calm, moved, railway));
    }

    [Fact]
    public void The_railway_vouches_for_a_timetabled_platform_that_is_too_short()
    {
        var railway = WithLengths("1", 50);

        Accepts(Calm, Edit(railway).Leave("up2", "A", 60).Leave("rear", "A", 60), railway);
    }

    [Theory]
    [InlineData("B 8:30 8:33 1", "trains rear and up2 have different times on leaving Brook")]
    [InlineData("B 8:30 8:32 2", "trains rear and up2 have different platforms on leaving Aston")]
    public void Trains_that_do_not_run_alike_cannot_be_coupled(string atBrook, string cause)
    {
        var rear = Rear with { Calls = Run("rear", "A - 8:20 1", atBrook, "C 8:42 - 2").Calls };

        Assert.Equal(cause, Assert.Throws<ModelException>(() => Variant(extra: [rear])).Cause);
    }

    private static Railway WithLengths(string platformAtBrook, int metres) => Variant(
        station => station.Id != "B" ? station : station with
        {
            Platforms =
            [
                .. station.Platforms.Select(one => one.Id == platformAtBrook ? one with { Length = metres } : one),
            ],
        },
        train => train with { Length = 100 },
        [Rear with { Length = 100 }]);
}

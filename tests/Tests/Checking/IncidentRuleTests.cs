using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Checking;

/// <summary>For each rule: a plan that just keeps it, and the same plan a second off.</summary>
public class IncidentRuleTests
{
    private static readonly Plan AsTimetabled = new();

    [Fact]
    public void A_closed_track_sends_trains_over_the_other_both_ways()
    {
        var scenario = With(new Blockade("A", "B", At("7:55"), At("8:05")) { Track = 1 });
        var wrongLine = Edit();
        wrongLine.Calls[0] = wrongLine.Calls[0] with { Track = 2 };

        Refuses(
            scenario, AsTimetabled,
            "closed: train up1 leaves Aston for Brook at 08:00, but track 1 is closed for another 300 s, until 08:05");
        Accepts(scenario, wrongLine);
        Assert.Equal(
            ["closed", "track"], Broken(With(new Blockade("A", "B", At("7:55"), At("8:05")) { Track = 2 }), wrongLine));
    }

    [Fact]
    public void No_unit_comes_to_a_closed_platform_but_one_that_is_there_stays()
    {
        Refuses(
            With(new PlatformClosure("B", "1", At("8:10"), At("8:10:01"))),
            AsTimetabled,
            "closed: train up1 comes to platform 1 at Brook at 08:10, but it is closed until 08:10:01");
        Accepts(With(new PlatformClosure("B", "1", At("8:10:01"), At("8:30"))), AsTimetabled);
        Accepts(With(new PlatformClosure("B", "1", At("8:00"), At("8:30"))) with { Now = At("8:11") }, AsTimetabled);
        Accepts(With(new PlatformClosure("B", "1", At("8:00"), At("8:15"))), Edit().Platform("up1", "B", "2"));
    }

    [Fact]
    public void A_train_that_has_failed_at_a_platform_stays_there_even_if_it_was_due_out()
    {
        var scenario = With(new TrainFailure("up1", "B", At("8:11"), At("8:15"))) with { Now = At("8:13") };

        Accepts(scenario, Later(3, 180));
        Refuses(
            scenario, Later(3, 179),
            "standstill: train up1 leaves Brook at 08:14:59, but its unit has failed until 08:15");
    }

    [Fact]
    public void A_train_that_fails_is_not_kept_from_the_platform_that_it_closes() =>
        Accepts(With(new TrainFailure("up1", "B", At("8:05"), At("8:12"))), AsTimetabled);

    [Fact]
    public void A_failed_unit_cannot_leave_as_another_train_or_for_the_yard()
    {
        var toYard = Edit().With(new Cancellation("up1", "B", "C"), new Shunt("B", "up1", ShuntDirection.ToYard));

        Accepts(With(new TrainFailure("up1", "B", At("8:11"), At("8:22"))), ShortTurned());
        Refuses(
            With(new TrainFailure("up1", "B", At("8:11"), At("8:22:01"))),
            ShortTurned(),
            "standstill: train down1 leaves Brook at 08:22, but its unit has failed until 08:22:01");
        Assert.Contains("standstill", Broken(With(new TrainFailure("up1", "B", At("8:11"), At("8:15:01"))), toYard));
        Assert.DoesNotContain("standstill", Broken(With(new TrainFailure("up1", "B", At("8:11"), At("8:15"))), toYard));
    }

    [Fact]
    public void A_train_that_has_failed_on_the_line_arrives_no_sooner_and_closes_its_track()
    {
        var scenario = With(new TrainFailure("up1", "A", At("8:05"), At("8:13")) { OnTheLine = true });

        Accepts(scenario, Later(2, 180));
        Refuses(
            scenario, Later(2, 179),
            "standstill: train up1 arrives at Brook at 08:12:59, but its unit has failed until 08:13");
        Assert.Contains(
            "closed",
            Broken(With(new TrainFailure("up1", "A", At("8:05"), At("8:21")) { OnTheLine = true }), Later(2, 660)));
    }

    [Fact]
    public void A_train_inside_a_blockade_runs_on_unless_it_is_trapped()
    {
        var blockade = new Blockade("A", "B", At("8:05"), At("8:13"));

        Accepts(With(blockade), AsTimetabled);
        Accepts(With(blockade with { Trapped = ["up1"] }), Later(2, 180));
        Refuses(
            With(blockade with { Trapped = ["up1"] }),
            Later(2, 179),
            "standstill: train up1 arrives at Brook at 08:12:59, but it is trapped until 08:13");
    }

    [Fact]
    public void Every_pin_is_judged()
    {
        Pin[] keptByTheTimetable =
        [
            new(new Cancellation("up1", "A", "C"), Forbidden: true), new(new Turning("B"), Forbidden: true),
            new(new Turning("B") { Train = "up1" }, Forbidden: true), new(new PlatformUse("down1", "B", "2")),
            new(new Turn("B", "up1", "down1"), Forbidden: true),
        ];
        foreach (var pin in keptByTheTimetable)
        {
            Accepts(Calm with { Pins = [pin] }, AsTimetabled);
            Refuses(
                Calm with { Pins = [pin] }, ShortTurned(), $"pin: the plan breaks the pin that {pin.Describe(Line)}");
        }

        Accepts(Calm with { Pins = [new(new Turning("B") { Train = "up2" }, Forbidden: true)] }, ShortTurned());
        Accepts(Calm with { Pins = [new(new HeldConnection("B", "up1", "down1", 720))] }, AsTimetabled);
        Refuses(
            Calm with { Pins = [new(new HeldConnection("B", "up1", "down1", 721))] },
            AsTimetabled,
            "pin: the plan breaks the pin that down1 waits at Brook for the connection from up1");
    }

    private static Scenario With(Disruption disruption) => Calm with { Disruptions = [disruption] };

    private static Draft Later(int firstEvent, int seconds)
    {
        var plan = Edit();
        plan.MoveOnwards(firstEvent, seconds);
        return plan;
    }
}

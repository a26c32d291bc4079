using RailOps.Charts.Drawing;
using RailOps.Learning;
using RailOps.Reviewing.Past;
using RailOps.Tests.Live;
using static RailOps.Tests.Checking.TinyLine;

namespace RailOps.Tests.Reviewing;

public class AttributionTests
{
    private static readonly TimeWindow WholeDay = new(0, 86_400);

    /// <summary>Two trains are held at Brook, and the first one's unit comes back late.</summary>
    private static readonly string[] Held =
    [
        "up1 A d 8:00", "up1 B a 8:10", "up1 B d 8:42", "up1 C a 8:52",
        "up2 A d 8:20", "up2 B a 8:30", "up2 B d 8:47", "up2 C a 8:58",
        "down2 C d 8:58", "down2 B a 9:08",
        "down1 D d 7:58", "down1 C a 8:12",
    ];

    [Fact]
    public void Losses_at_one_place_and_time_are_one_incident_with_the_late_start_that_they_cause()
    {
        var attribution = new Attribution(Seen(Held), Calm, WholeDay);

        var incident = Assert.Single(attribution.Incidents);
        Assert.Equal(("At Brook", 3), (incident.Name, incident.Trains));
        Assert.Equal(new TimeWindow(At("8:12").Seconds, At("8:47").Seconds), incident.When);
        Assert.Equal("down1", Line.Trains[Assert.Single(incident.Missing)].Id);
        Assert.Equal(30 + 15 + 26, incident.Seconds / 60);
        Assert.Equal((4, 1), (attribution.ScatteredSeconds / 60, attribution.SlightSeconds / 60));
    }

    [Fact]
    public void A_declared_disruption_takes_the_losses_at_its_place_and_none_from_before_its_start()
    {
        var scenario = Calm with { Disruptions = [new Blockade("B", "C", At("8:15"), At("8:40"))] };
        var attribution = new Attribution(Seen(Held), scenario, WholeDay);

        var incident = Assert.Single(attribution.Incidents);
        Assert.Equal(("Brook – Cole blocked", 71), (incident.Name, incident.Seconds / 60));
        Assert.DoesNotContain(incident.Setbacks, setback => setback.When.End < At("8:15").Seconds);
    }

    [Fact]
    public void A_period_has_only_the_minutes_that_passed_in_it()
    {
        var period = new TimeWindow(At("8:20").Seconds, At("8:30").Seconds);

        Assert.Equal(600, new Attribution(Seen(Held), Calm, period).Seconds);
    }

    [Fact]
    public void A_time_that_runs_backwards_costs_no_other_and_makes_no_delay()
    {
        var day = Seen("up2 A d 8:20", "up2 B a 11:30", "up2 B d 8:32", "up2 C a 8:42");

        Assert.Equal(1, day.Backwards);
        Assert.Equal(0, new Attribution(day, Calm, WholeDay).Seconds);
        var punctuality = new Punctuality(day, WholeDay);
        Assert.Equal((1, 3, 1.0), (punctuality.TrainsSeen, punctuality.Unseen.Count, punctuality.OnTime));
    }

    [Fact]
    public void A_train_that_stands_is_late_before_it_is_seen_again() =>
        Assert.Contains(18 * 60, new Punctuality(Seen(Held), WholeDay).DelaysAt(At("8:30").Seconds));

    private static SeenDay Seen(params string[] times) => new(new ActualDay(
        Rig.Date,
        Line,
        times.Select(time => time.Split(' ')).Select(words => new ActualTime(
            Rig.Date, words[0], words[1], words[2] == "a" ? EventKind.Arrival : EventKind.Departure,
            At(words[3]).Seconds))));
}

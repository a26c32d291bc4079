using RailOps.Formats;

namespace RailOps.Tests.Formats.Crews;

public sealed class CrewRulesFileTests
{
    private const string Rules = "rules.json";

    private readonly TinyCrews _crews = new("run_events.txt", Rules);

    [Fact]
    public void Every_setting_is_read()
    {
        var expected = new CrewRules
        {
            ChangeTime = 300,
            LongestDuty = 30_000,
            MostOvertime = 1800,
            BreakTime = 1200,
            LongestStretch = 18_000,
            NeedsRouteKnowledge = false,
            NeedsStockKnowledge = false,
            MayRide = false,
            MayTakeTaxi = false,
            TaxiWait = 300,
            TaxiSpeed = 40.5,
            Costs = new()
            {
                ChangedDuty = 900,
                NewLeg = 5,
                NewPart = 50,
                Taxi = 700,
                TaxiSecond = 0.5,
                Overtime = 0.75,
            },
            ReliefStations = ["C"],
            BreakStations = ["D"],
            Knowledge =
            [
                new() { Base = "A", Role = "driver", Routes = [["A", "B", "C"]], Stocks = [] },
                new() { Duty = "2", Routes = [["D", "C"], ["A", "B"]] },
            ],
        };

        Assert.Equivalent(expected, _crews.Roster.Rules, strict: true);
        Assert.Empty(_crews.Warnings);
    }

    [Fact]
    public void Stand_bys_follow_the_duties_and_each_has_a_base()
    {
        Assert.Equal(
            [
                "S guard C 22:00: ; C 26:00",
                "stand-by 2-1 driver D 07:00: ; D 15:00",
                "stand-by 2-2 driver D 07:00: ; D 15:00",
            ],
            _crews.Duties[3..]);
        Assert.Equal(["A", "D", "A", "A", "D", "D"], _crews.Roster.Duties.Select(duty => duty.Base));
    }

    [Fact]
    public void A_duty_that_signs_on_elsewhere_belongs_to_the_nearest_base() => Assert.All(
        new TinyCrews("duties.csv").Add(Rules, """{ "bases": ["Dock", "Bjørk"] }""").Roster.Duties,
        duty => Assert.Equal("B", duty.Base));

    [Fact]
    public void The_rules_may_speak_of_a_run_of_another_day()
    {
        _crews.With("run_events.txt", "all,2,", "sundays,2,");

        Assert.Single(_crews.Roster.Rules.Knowledge);
    }

    [Theory]
    [InlineData("\"changeTime\": 300", "\"changeTime\": -1", "3:17: changeTime: must be from 0 to 172,800")]
    [InlineData("700", "-7", "14:70: costs.taxi: must be from 0")]
    [InlineData("breakTime", "breakTim", "6:3: unknown key 'breakTim'; did you mean 'breakTime'?")]
    [InlineData("rules/1", "rules/2", "2:13: 'railops.crew-rules/2' needs a newer RailOps")]
    [InlineData("[\"dock\"]", "[\"duck\"]", "16:21: there is no station 'duck'")]
    [InlineData("[2]", "[22]", "17:52: there is no duty '22'")]
    [InlineData("[[\"Ash\", \"Cedar\"]]", "[\"Ash\", \"Cedar\"]", "19:53: expected a route as a list")]
    [InlineData("\"id\": \"S\"", "\"id\": 1", "23:13: there is already a duty '1'")]
    [InlineData("15:00", "6:00", "24:47: duty stand-by 2-1 ends at 06:00, before it starts")]
    [InlineData("\"count\": 2", "\"count\": 50000", "24:5: a day may have at most 50,000 duties")]
    [InlineData("[\"all\"]", "[\"al\"]", "28:16: there is no service 'al'")]
    public void A_mistake_is_refused_with_its_place(string part, string replacement, string expected) =>
        Assert.StartsWith($"{Rules}:{expected}", _crews.With(Rules, part, replacement).Refusal);

    [Fact]
    public void A_route_that_could_go_two_ways_is_refused()
    {
        var line = TinyCrews.Railway;
        var ring = new Railway("Ring", line.Stations, [.. line.Sections, new("D", "A")], line.Trains);

        Assert.Contains(
            "more than one way leads from Ash to Cedar, so name a station on yours between them",
            new TinyCrews("run_events.txt", Rules) { On = ring }.Refusal);
    }

    [Fact]
    public void A_stored_roster_of_the_first_version_opens_and_goes_through_a_folder_unchanged()
    {
        using var files = new Scratch();
        var roster = RosterFile.Read(InputFile.Read(TinyCrews.PathOf("roster-1.json")), TinyCrews.Railway);

        CrewFolder.Write(files.PathOf("crews"), roster);
        var (read, _) = CrewFolder.Read(files.PathOf("crews"), TinyCrews.Railway);

        Assert.Equal(TinyCrews.TextOf("roster-1.json"), TinyCrews.Stored(roster));
        Assert.Equal(TinyCrews.TextOf("roster-1.json"), TinyCrews.Stored(read));
        SchemaTests.AssertAllAccepted("crew-rules", files.PathOf("crews"), Rules);
    }
}

using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class TypedInputTests
{
    [Theory]
    [InlineData("\"from\": \"a\"", "\"from\": \"ZÜRICH west\"")]
    [InlineData("\"from\": \"a\"", "\"from\": \" A \"")]
    [InlineData("\"from\": \"a\"", "\"from\": \"Z\\u00fcrich West\"")]
    [InlineData("\"from\": \"a\"", "\"from\": \"Zu\u0308rich West\"")]
    [InlineData("\"from\": \"a\"", "\"from\": \"ZU\u0308RICH WEST\"")]
    [InlineData("\"station\": \"b\"", "\"station\": \"king’s\u00a0bridge\"")]
    [InlineData("\"x12\"", "\"X12\"")]
    [InlineData("\"11\"", "11")]
    [InlineData("\"11\"", "11.0")]
    [InlineData("\"platform\": \"2\"", "\"platform\": 2")]
    [InlineData("\"09:15\"", "\"9:15\"")]
    [InlineData("\"09:15\"", "\" 09:15:00 \"")]
    [InlineData("\"09:15\"", "\"2030-06-03T09:15\"")]
    [InlineData("\"09:15\"", "\"2030-06-03 09:15:00.250\"")]
    [InlineData("\"09:15\"", "\"2030-06-03T07:15:00Z\"")]
    [InlineData("\"09:15\"", "\"2030-06-03T03:15-04:00\"")]
    [InlineData("\"09:15\"", "\"2030-06-03T09:15:00+0200\"")]
    [InlineData("\"26:00\"", "\"2030-06-04T02:00\"")]
    [InlineData("300", "300.0")]
    [InlineData("300", "3e2")]
    [InlineData("300", "\"300\"")]
    [InlineData("\"tracksLeft\"", "\"TRACKSLEFT\"")]
    [InlineData("\"type\"", "\"\\u0074ype\"")]
    [InlineData("speedRestriction", "SpeedRestriction")]
    [InlineData("toYard", "toyard")]
    [InlineData("\"local\"", "\"Local\"")]
    [InlineData("\"turn\": 0", "\"turn\": 0, \"shunt\": null,")]
    [InlineData("\"now\"", "/* when */ // it is\n \"now\"")]
    [InlineData("\"format\": \"railops.scenario/1\"", "\"$schema\": \"scenario.schema.json\"")]
    [InlineData("\n", "\r\n")]
    public void A_scenario_means_the_same_however_it_is_typed(string canonical, string typed) =>
        Assert.Equal(ScenarioText, Written(ScenarioFile.Write, ReadScenario(ScenarioText.With(canonical, typed))));

    [Fact]
    public void A_railway_and_a_plan_may_be_typed_as_freely()
    {
        string railway = RailwayText.With("\"station\": \"b\"", "\"Station\": \"king's bridge\"")
            .With("true", "\"TRUE\"");
        string plan = PlanText.With("\"a\"", "\"Zürich West\"").With("\"11\"", "11").With("09:12", "2030-06-03T09:12");

        Assert.Equal(RailwayText, Written(RailwayFile.Write, ReadRailway(railway)));
        Assert.Equal(PlanText, Written(PlanFile.Write, ReadPlan(plan)));
    }

    [Theory]
    [InlineData("2030/06/03")]
    [InlineData("3 Jun 2030")]
    public void A_date_may_take_any_form_that_has_one_meaning(string date) =>
        Assert.Equal(new DateOnly(2030, 6, 3), ReadRailway(RailwayText.With("2030-06-03", date)).Date);

    [Theory]
    [InlineData("d")]
    [InlineData("D")]
    public void An_exact_id_wins(string id)
    {
        var scenario = ReadScenario(ScenarioText.With("\"station\": \"c\"", $"\"station\": \"{id}\""));

        Assert.Equal(id, Assert.IsType<StationClosure>(scenario.Disruptions[2]).Station);
    }

    [Fact]
    public void A_plan_keeps_names_that_the_railway_lacks_for_the_checker_to_reject()
    {
        var plan = ReadPlan(PlanText.With("\"id\": \"11\"", "\"id\": \"99\"").With("\"c\"", "\"nowhere\""));

        Assert.Equal(("99", "nowhere"), (plan.Trains[0].Id, plan.Trains[0].Calls[2].Station));
        Assert.False(Checker.Check(Tiny.Railway, new Scenario(default), plan).Valid);
    }

    [Theory]
    [InlineData("2030-06-04T00:30", "2030-06-04T00:45", "24:30", "24:45")]
    [InlineData("2030-06-04T01:01", "2030-06-05T00:45", "01:01", "24:45")]
    [InlineData("2031-01-10T08:00Z", "2031-01-10T10:00", "09:00", "10:00")]
    [InlineData("2030-06-02T23:00", "2030-06-03T01:00", "23:00", "25:00")]
    [InlineData("2030-03-31T01:30", "2030-03-31T03:30", "02:30", "03:30")]
    [InlineData("2030-10-27T00:30Z", "2030-10-27T01:30Z", "01:30", "02:30")]
    [InlineData("9:00", "2031-01-01T00:00", "09:00", "999:59:59")]
    public void The_service_day_is_the_railway_s_if_now_falls_in_it(
        string now, string end, string readNow, string readEnd)
    {
        var scenario = ReadScenario($$"""
            { "now": "{{now}}",
              "disruptions": [{ "type": "stationClosure", "station": "a", "start": "2029-01-01T12:00",
                "end": "{{end}}" }] }
            """);

        Assert.Equal(ServiceTime.Parse(readNow), scenario.Now);
        Assert.Equal(new StationClosure("a", default, ServiceTime.Parse(readEnd)), scenario.Disruptions[0]);
    }

    [Theory]
    [InlineData("\"timezone\": \"Europe/Amsterdam\",", "", "the railway has no timezone")]
    [InlineData("Europe/Amsterdam", "Europe/Doggerland", "does not know the railway's timezone")]
    [InlineData("\"date\": \"2030-06-03\",", "", "neither the railway nor 'now' has a date")]
    public void A_date_time_that_cannot_be_placed_is_refused(string part, string replacement, string cause)
    {
        var railway = ReadRailway(RailwayText.With(part, replacement));

        Assert.Contains(cause, Refusal(() => ReadScenario(ScenarioText.With("11:30", "2030-06-03T09:30Z"), railway)));
    }
}

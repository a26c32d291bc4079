using System.Text.RegularExpressions;
using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class RefusalTests
{
    [Theory]
    [InlineData("\"delays\"", "\"delay\"", "10:3: unknown key 'delay'; did you mean 'delays'?")]
    [InlineData("\"headway\"", "\"haedway\"", "23:5: unknown key 'haedway'; did you mean 'headway'?")]
    [InlineData("\"name\"", "\"remarks\"", "3:3: unknown key 'remarks'; the nearest is")]
    [InlineData("\"tracksLeft\"", "\"extraSeconds\"", "6:65: unknown key 'extraSeconds'")]
    [InlineData("\"headway\": 1", "\"headway\": 1, \"Headway\": 2", "23:19: 'headway' is given twice")]
    [InlineData("\"from\": \"a\"", "\"from\": \"Zurich Wset\"",
        "6:35: there is no station 'Zurich Wset'; did you mean 'Zürich West'?")]
    [InlineData("\"from\": \"a\"", "\"from\": \"bridge\"", "did you mean 'King's Bridge'?")]
    [InlineData("\"from\": \"a\"", "\"from\": \"newtown\"", "6:35: 'newtown' could be station 'd' or 'D'")]
    [InlineData("\"from\": \"a\"", "\"from\": \"\\u001b[2J\"", "there is no station '\uFFFD[2J'")]
    [InlineData("\"from\": \"a\"", "\"from\": \"\\ud800\"", "6:35: a \\u escape here is only half of a character")]
    [InlineData("\"from\": \"a\"", "\"from\": \"d\"", "6:5: disruptions[0]: no line joins Newtown and King's Bridge")]
    [InlineData("\"to\": \"x12\"", "\"to\": \"x13\"", "19:59: there is no train 'x13'; did you mean 'x12'?")]
    [InlineData("blockade", "blokade", "6:15: unknown value 'blokade'; did you mean 'blockade'?")]
    [InlineData("\"longerDwell\"", "2", "11:15: unknown value '2'")]
    [InlineData("\"night\"", "\"nigth\"", "53:7: there is no category 'nigth'; did you mean 'night'?")]
    [InlineData("\"night\"", "\"LOCAL\"", "53:7: 'local' is given twice")]
    [InlineData("\"now\": \"09:15\"", "\"now\": null", "1:1: 'now' is missing")]
    [InlineData("\"now\": \"09:15\"", "\"now\": \"9.15\"", "4:10: expected a time")]
    [InlineData("\"now\": \"09:15\"", "\"now\": 915", "4:10: expected a time")]
    [InlineData("\"now\": \"09:15\"", "\"now\": \"09:60\"", "4:10: expected a time")]
    [InlineData("11:30", "10:30", "8:74: disruptions[2].end: 10:30 is before the start at 11:00")]
    [InlineData("11:30", "2030-06-02T10:30", "is before the service day, 2030-06-03")]
    [InlineData("11:00", "2031-06-03T11:00", "is long after the service day, 2030-06-03")]
    [InlineData("300", "300.5", "11:72: expected a whole number, not 300.5")]
    [InlineData("300", "\"1,200\"", "11:72: expected a number")]
    [InlineData("300", "\"NaN\"", "11:72: expected a number")]
    [InlineData("300", "1e999", "11:72: expected a number")]
    [InlineData("300", "1e12", "11:72: expected a smaller number")]
    [InlineData("300", "-1", "11:72: delays[0].seconds: must be from 0 to 172,800")]
    [InlineData("\"turn\": 0", "\"turn\": -1", "51:17: policy.costsByCategory.local.turn: must be from 0")]
    [InlineData("[\"b\"]", "\"b\"", "6:58: expected a list")]
    [InlineData("09:12", "09:16", "15:5: observed[1]: 09:16 is after now")]
    [InlineData("\"Everything\",", "\"Everything\"", "4:3: this is not JSON")]
    [InlineData("\"Everything\"", "“Everything”", "3:11: this is not JSON: text needs straight double quotes")]
    [InlineData("scenario/1", "scenario/2", "2:13: 'railops.scenario/2' needs a newer RailOps")]
    [InlineData("railops.scenario/1", "geojson", "2:13: the format must be 'railops.scenario/1'")]
    public void A_fault_in_a_scenario_is_named_with_its_place(string part, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => ReadScenario(ScenarioText.With(part, replacement))));

    [Theory]
    [InlineData("\"lat\": 47.5", "\"lat\": 147.5", "7:48: stations[0].lat: must be from -90 to 90")]
    [InlineData("\"id\": \"D\"", "\"id\": \"d\"", "14:13: stations[4].id: there is already a station 'd'")]
    [InlineData("\"id\": \"D\"", "\"id\": \"\"", "14:13: expected an id")]
    [InlineData(
        "\"arr\": \"09:20\"", "\"arr\": \"08:20\"", "24:32: trains[0].calls[2].arr: train 11 goes back in time")]
    [InlineData("\"dep\": \"24:51\", ", "", "30:7: trains[1].calls[1].dep: train x12 needs 'dep'")]
    [InlineData("\"next\": \"x12\"", "\"next\": \"y12\"", "there is no train 'y12'; did you mean 'x12'?")]
    [InlineData("true", "1", "expected true or false, not 1")]
    [InlineData("2030-06-03", "03/06/2030", "4:11: expected a date")]
    public void A_fault_in_a_railway_is_named_with_its_place(string part, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => ReadRailway(RailwayText.With(part, replacement))));

    [Theory]
    [InlineData("stable", "sideways", "7:52: unknown value 'sideways'")]
    [InlineData("\"track\": 1", "\"track\": 1.5", "11:53: expected a whole number")]
    [InlineData("09:12", "soon", "12:32: expected a time")]
    [InlineData("{ \"station\": \"c\" }", "null", "13:7: expected an object")]
    public void A_malformed_plan_is_refused(string part, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => ReadPlan(PlanText.With(part, replacement))));

    [Theory]
    [InlineData(" \n", "file.json: the file is empty")]
    [InlineData("[]", "file.json:1:1: a scenario file holds one object")]
    [InlineData("{ \"now\": \"9:00\"", "file.json:1:16: this is not JSON: the file ends before")]
    public void What_is_no_scenario_at_all_is_refused(string text, string message) =>
        Assert.Contains(message, Refusal(() => ReadScenario(text)));

    [Fact]
    public void A_file_of_another_kind_is_refused() => Assert.Contains(
        "file.json:2:13: this is a railway file, but a scenario file is needed here",
        Refusal(() => ReadScenario(RailwayText)));

    [Fact]
    public void A_damaged_file_is_read_or_refused_but_never_crashes_the_reader()
    {
        string[] junk =
        [
            "", "null", "[]", "{}", "-1", "0", "2147483647", "1e400", "true", "\"\"", "\"c\"",
            "\"9999-12-31T23:59-12:00\"",
        ];
        (string Text, Func<string, object> Read)[] kinds =
            [
                (RailwayText, ReadRailway), (ScenarioText, text => ReadScenario(text)),
                (PlanText, text => ReadPlan(text)),
            ];
        foreach (var (text, read) in kinds)
        {
            foreach (var value in Regex.Matches(text, "(?<=: )(\"[^\"]*\"|[-.\\w]+)").AsEnumerable())
            {
                Assert.All(junk, replacement => Assert.True(
                    Xunit.Record.Exception(() =>
                        read(text.Remove(value.Index, value.Length).Insert(value.Index, replacement)))
                        is null or InputException));
            }
        }
    }
}

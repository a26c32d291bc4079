using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

/// <summary>
/// The files in Levers have every key for diversions, empty runs, added stops, portions and patterns.
/// </summary>
public sealed class LeverFileTests
{
    private const string Folder = "tests/Tests/Formats/Levers";

    private static readonly Railway Loop = ReadRailway(TextOf("railway"));

    [Fact]
    public void Each_file_is_written_back_to_the_byte()
    {
        Assert.Equal(TextOf("railway"), Written(RailwayFile.Write, Loop));
        Assert.Equal(TextOf("scenario"), Written(ScenarioFile.Write, ReadScenario(TextOf("scenario"), Loop)));
        Assert.Equal(TextOf("plan"), Written(PlanFile.Write, ReadPlan(TextOf("plan"), Loop)));
    }

    [Theory]
    [InlineData("railway")]
    [InlineData("scenario")]
    [InlineData("plan")]
    public void Each_file_follows_its_schema(string kind) =>
        SchemaTests.AssertAllAccepted(kind, Places.InRepository(Folder), $"{kind}.json");

    [Fact]
    public void Stations_and_lines_may_be_typed_by_name_in_any_case()
    {
        string typed = TextOf("scenario").With("\"x\"", "\"EXTON\"").With("\"L\"", "\"l\"")
            .With("everySecond", "EverySecond");

        Assert.Equal(ReadScenario(TextOf("scenario"), Loop).Pins, ReadScenario(typed, Loop).Pins);
    }

    [Theory]
    [InlineData("\"length\": 250", "\"length\": 0", "6:30: stations[0].platforms[0].length: must be from 1")]
    [InlineData("\"length\": 80", "\"length\": -80", "trains[1].length: must be from 1")]
    [InlineData("\"with\": \"1\"", "\"with\": \"1+1\"", "only two different trains of the timetable can be coupled")]
    [InlineData("\"with\": \"1\"", "\"with\": \"2\"",
        "25:17: trains[1].coupled[0].with: train 2 does not leave Aston when 1+1 does")]
    [InlineData("\"1\", \"from\": \"a\"", "\"1\", \"from\": \"b\"", "coupled[0].from: train 1+1 does not leave Brook")]
    [InlineData(
        "\"arr\": \"09:10\" }", "\"arr\": \"09:11\" }", "trains 1+1 and 1 have different times on leaving Aston")]
    public void A_fault_in_a_railway_is_named_with_its_place(string part, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => ReadRailway(TextOf("railway").With(part, replacement))));

    [Theory]
    [InlineData("\"via\": [\"x\"], \"to\"", "\"via\": [\"b\"], \"to\"",
        "8:62: pins[0].via: a diversion must keep off the train's own way")]
    [InlineData("\"via\": [\"x\"], \"to\"", "\"to\"", "pins[0]: no train runs from Aston straight to Cole")]
    [InlineData("\"x\", \"to\": \"c\", \"stock\"", "\"c\", \"to\": \"x\", \"stock\"",
        "pins[2]: no unit could run from Cole to Exton")]
    [InlineData("\"stock\": \"emu\", ", "", "pins[2]: to ask for an empty run, name its stock")]
    [InlineData("\"emu\"", "\"dmu\"", "pins[2].stock: there is no stock 'dmu'")]
    [InlineData("\"b\", \"train\"", "\"c\", \"train\"", "pins[3]: train 1 is not timetabled to pass Cole")]
    [InlineData("\"1+1\"", "\"2\"", "pins[4]: train 2 is not coupled to another")]
    [InlineData("\"turn\"", "\"trun\"", "unknown value 'trun'; did you mean 'turn'?")]
    [InlineData("\"platform\": \"1\"", "\"platform\": \"9\"", "pins[5].platform: ")]
    [InlineData("\"turn\"", "\"cancel\"", "pins[5].platform: only a turn has a platform")]
    [InlineData("\"13:00\"", "\"12:00\"", "pins[5].end: it must be after the start")]
    [InlineData("\"call\", \"station\": \"b\"", "\"call\"", "pins[7].station: it is missing")]
    [InlineData("\"call\", \"station\": \"b\"", "\"call\", \"station\": \"x\"",
        "no train of line L passes Exton without stopping")]
    [InlineData("\"everySecond\"", "\"everySecond\", \"forbidden\": true",
        "a pattern for a line can be fixed, but not forbidden")]
    [InlineData("\"diversion\": 5", "\"diversion\": -5", "policy.costs.diversion: must be from 0")]
    public void A_fault_in_a_scenario_is_named_with_its_place(string part, string replacement, string message) =>
        Assert.Contains(message, Refusal(() => ReadScenario(TextOf("scenario").With(part, replacement), Loop)));

    [Theory]
    [InlineData("\"via\": [\"x\"]", "\"via\": [\"b\"]",
        "train 1 cannot take its new way: its calls are not those of its diversion")]
    [InlineData("\"via\": [\"x\"]", "\"via\": [\"y\"]", "train 1 cannot take its new way: there is no station 'y'")]
    [InlineData("\"id\": \"ecs\"", "\"id\": \"2\"", "train 2 cannot take its new way: another train has that id")]
    public void A_path_that_cannot_be_laid_out_makes_the_plan_invalid(string part, string replacement, string message)
    {
        var plan = ReadPlan(TextOf("plan").With(part, replacement), Loop);

        Assert.Contains(
            message, Checker.Check(Loop, new Scenario(default), plan).Violations.Select(one => one.Message));
    }

    private static string TextOf(string kind) => File.ReadAllText(Places.InRepository($"{Folder}/{kind}.json"));
}

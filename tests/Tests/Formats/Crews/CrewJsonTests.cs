using RailOps.Formats;

namespace RailOps.Tests.Formats.Crews;

public sealed class CrewJsonTests : IDisposable
{
    private static readonly Roster Roster =
        new TinyCrews("duties.csv").With("duties.csv", "9:21,", "9:21,P3").Roster;

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void A_scenario_and_a_plan_are_written_as_they_were_read_and_follow_their_schemas()
    {
        var scenario = Read(TinyCrews.TextOf("scenario.json"));
        var plan = PlanFile.Read(TinyCrews.PathOf("plan.json"), TinyCrews.Railway);

        Assert.Same(Roster, scenario.Crews);
        Assert.Equal(TinyCrews.TextOf("scenario.json"), Tiny.Written(ScenarioFile.Write, scenario));
        Assert.Equal(TinyCrews.TextOf("plan.json"), Tiny.Written(PlanFile.Write, plan));
        SchemaTests.AssertAllAccepted("scenario", TinyCrews.PathOf(""), "scenario.json");
        SchemaTests.AssertAllAccepted("plan", TinyCrews.PathOf(""), "plan.json");
    }

    [Fact]
    public void A_duty_answers_to_its_person_and_a_pin_without_stations_is_for_the_whole_train() => Assert.Equal(
        new CrewPin("3", new TrainStretch("back", "D", "A")),
        Assert.Single(Read("""{ "now": "8:00", "crewPins": [{ "duty": "p3", "train": "2A02" }] }""").CrewPins));

    [Theory]
    [InlineData("{ \"duty\": \"2\" }", "{ \"duty\": \"22\" }", ":5:15: there is no duty '22'")]
    [InlineData("\"back\"", "\"out\"", ":9:5: train 2A01 does not run from Bjørk to Ash")]
    [InlineData("\"leaves\"", "\"train\"", ":14:49: unknown key 'train'")]
    public void A_mistake_is_refused_with_its_place(string part, string replacement, string expected) =>
        Assert.Contains(expected, Tiny.Refusal(() => Read(TinyCrews.TextOf("scenario.json").With(part, replacement))));

    private Scenario Read(string text) => ScenarioFile.Read(_files.Save(text), TinyCrews.Railway, Roster);
}

using RailOps.Formats;
using static RailOps.Tests.Formats.Tiny;

namespace RailOps.Tests.Formats;

public sealed class TrainNameTests
{
    private static readonly Railway Numbered = Of(
        Train("GO_1", "1919", 8) with { Duplicates = [new("copy") { Name = "7919" }] },
        Train("GO_2", "2a", 9),
        Train("GO_3", "2A", 25),
        Train("GO_4", "44", 10),
        Train("GO_5", "44", 10),
        Train("55", null, 11),
        Train("GO_6", "55", 12),
        Train("GO_1@2030-06-02", "1919", 0) with { EarlierDate = "2030-06-02" });

    [Fact]
    public void A_train_is_shown_by_its_number_and_by_more_only_where_that_is_shared() => Assert.Equal(
        ["1919", "2a (09:00)", "2A (01:00)", "GO_4", "GO_5", "55", "55 (12:00)", "1919@2030-06-02"],
        Numbered.Trains.Select(train => Numbered.NameOfTrain(train.Id)));

    [Theory]
    [InlineData("1919", "GO_1")]
    [InlineData("\"go_1\"", "GO_1")]
    [InlineData("\"copy\"", "GO_1")]
    [InlineData("7919", "GO_1")]
    [InlineData("\"2A (09:00)\"", "GO_2")]
    [InlineData("55", "55")]
    public void A_scenario_may_name_a_train_by_id_or_number(string typed, string id) =>
        Assert.Equal(id, Delayed(typed).Train);

    [Fact]
    public void A_number_that_trains_share_is_refused_with_the_choices()
    {
        const string Choices =
            "'2a' could be train '2a (09:00)' with the id 'GO_2' or '2A (01:00)' with the id 'GO_3'; give the exact id";
        using var files = new Scratch();
        string plan = files.Save("""{ "trains": [{ "id": "2a", "calls": [] }] }""");

        Assert.EndsWith(Choices, Refusal(() => Delayed("\"2a\"")), StringComparison.Ordinal);
        Assert.EndsWith(Choices, Refusal(() => PlanFile.Read(plan, Numbered)), StringComparison.Ordinal);
    }

    [Fact]
    public void An_error_calls_a_train_by_its_number() =>
        Assert.Contains(
            "train 1919 does not leave b", Refusal(() => Delayed("\"GO_1\"", "b")), StringComparison.Ordinal);

    [Fact]
    public void A_violation_calls_a_train_by_its_number_and_lists_its_id()
    {
        var early = new PlannedTrain(
            "GO_1", [new("a", null, ServiceTime.At(7, 0)), new("b", ServiceTime.At(8, 10), null)]);

        var violation = Checker.Check(Numbered, new Scenario(default), new Plan { Trains = [early] }).Violations[0];

        Assert.StartsWith("train 1919 ", violation.Message, StringComparison.Ordinal);
        Assert.Equal(["GO_1"], violation.Trains);
    }

    [Fact]
    public void Whatever_name_is_shown_finds_its_own_train_when_typed()
    {
        string?[] numbers = [null, " ", "1", "2", "t1", "T2", "1 (08:00)"];
        foreach (var random in Enumerable.Range(0, 200).Select(seed => new Random(seed)))
        {
            var railway = Of(
                [
                    .. random.GetItems(numbers, 5)
                        .Select((number, index) => Train($"t{index}", number, random.Next(8, 10))),
                ]);
            var names = Names.Of(railway.Trains);

            Assert.All(railway.Trains, train => Assert.Equal(train.Id, names.Find(railway.NameOfTrain(train.Id))));
        }
    }

    private static Railway Of(params Train[] trains) => new("Numbers", [new("a"), new("b")], [new("a", "b")], trains);

    private static Train Train(string id, string? number, int hour) =>
        new(id, [new("a", null, ServiceTime.At(hour, 0)), new("b", ServiceTime.At(hour, 10), null)]) { Name = number };

    private static Delay Delayed(string train, string station = "a")
    {
        string delay = $$"""{ "type": "lateDeparture", "train": {{train}}, "station": "{{station}}", "seconds": 60 }""";
        return ReadScenario($$"""{ "now": "0:00", "delays": [{{delay}}] }""", Numbered).Delays[0];
    }
}

using RailOps.Formats;
using RailOps.Tests.Solving;

namespace RailOps.Tests.Formats;

public sealed class IncidentFileTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Every_kind_of_pin_and_disruption_is_written_as_its_schema_has_it_and_read_back()
    {
        var sample = Solver.Ask("overruled").Scenario;
        Decision[] either =
        [
            new Cancellation("111", "ash", "mar"), new Turn("ash", "109", "110"),
            new Shunt("kgm", "109", ShuntDirection.ToYard),
            new TrackUse("109", "ash", 2), new SkippedStop("3009", "bra"), new DepartureOrder("ash", "109", "209"),
        ];
        var scenario = sample with
        {
            Pins = [.. sample.Pins, .. either.SelectMany(one => new Pin[] { new(one), new(one, true) }), new(
                new Turning("ash") { Line = "IC1" }, true)],
            Disruptions =
            [
                .. sample.Disruptions, new Blockade("ash", "mar", sample.Now, sample.Now + 60) { Trapped = ["207"] },
                new TrainFailure("109", "kgm", sample.Now, sample.Now + 60) { Platform = "2" },
            ],
        };

        ScenarioFile.Write(_scratch.PathOf("one.json"), scenario);
        var read = ScenarioFile.Read(_scratch.PathOf("one.json"), Solver.Sample);

        Assert.Equal(scenario.Pins, read.Pins);
        Assert.Equivalent(scenario.Disruptions, read.Disruptions, strict: true);
        SchemaTests.AssertAllAccepted("scenario", _scratch.PathOf(""), "one.json");
    }

    [Fact]
    public void Reasons_are_kept_in_a_plan_file()
    {
        var plan = new Plan
        {
            Reasons = [.. Enum.GetValues<ActionKind>().Select(kind => new Reason(kind, "109", "ash", "a \"b\"\n"))],
        };

        PlanFile.Write(_scratch.PathOf("plan.json"), plan);

        Assert.Equal(plan.Reasons, PlanFile.Read(_scratch.PathOf("plan.json"), Solver.Sample).Reasons);
        SchemaTests.AssertAllAccepted("plan", _scratch.PathOf(""), "plan.json");
    }

    [Theory]
    [InlineData("pins", "'type': 'noTurn', 'station': 'ash', 'line': 'IC9'", "there is no line 'IC9'")]
    [InlineData("pins", "'type': 'keepRunning', 'train': 109, 'forbidden': true", "unknown key 'forbidden'")]
    [InlineData("pins", "'type': 'connection', 'station': 'ash', 'from': 109, 'to': 209, 'forbidden': true",
        "held, but not forbidden")]
    [InlineData(
        "pins", "'type': 'platform', 'train': 109, 'station': 'ash', 'platform': 9", "Ashwick has no platform '9'")]
    [InlineData("committed", "'type': 'noTurn', 'station': 'ash'", "this belongs in 'pins'")]
    [InlineData("disruptions", "'type': 'trackClosure', 'from': 'ash', 'to': 'bra', 'track': 3, @",
        "must be from 1 to 2, not 3")]
    [InlineData("disruptions", "'type': 'blockade', 'from': 'ash', 'to': 'bra', 'trapped': [6001], @",
        "6001 does not run on this stretch")]
    [InlineData("disruptions", "'type': 'failedTrain', 'train': 109, 'station': 'ash', 'after': 'ash', @", "not both")]
    [InlineData(
        "disruptions", "'type': 'failedTrain', 'train': 109, 'after': 'emo', @", "train 109 does not leave Eastmere")]
    public void A_wrong_one_is_refused_with_its_line(string list, string item, string cause)
    {
        string text = $"{{ 'now': '8:00', '{list}': [\n{{ {item.Replace("@", "'start': '8:00', 'end': '9:00'")} }}] }}"
            .Replace('\'', '"');

        string message =
            Assert.Throws<InputException>(() => ScenarioFile.Read(_scratch.Save(text), Solver.Sample)).Message;

        Assert.Contains("file.json:2:", message);
        Assert.Contains(cause, message);
    }
}

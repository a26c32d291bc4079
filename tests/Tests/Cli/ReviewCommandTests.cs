using RailOps.Formats;
using RailOps.Tests.Checking;

namespace RailOps.Tests.Cli;

public sealed class ReviewCommandTests : IDisposable
{
    private static readonly string[] Review =
        ["review", "--railway", "line.json", "--as-run", "times.csv", "--date", "2030-06-03", "--out", "review.html"];

    private readonly Workspace _here = new();

    public ReviewCommandTests()
    {
        var line = TinyLine.Variant(station => station.Id == "B" ? station with { Name = "<Brook>" } : station);
        RailwayFile.Write(_here["line.json"], line.On(null, "UTC"));
        string[] times =
        [
            "up1,A,departure,8:00", "up1,B,arrival,8:10", "up1,B,departure,8:52", "up1,C,arrival,9:02",
            "down1,D,departure,7:58", "down1,C,arrival,8:08", "down1,C,departure,8:53", "down1,B,arrival,8:01",
            "down1,A,arrival,9:15",
        ];
        File.WriteAllLines(
            _here["times.csv"], times.Select(time => $"2030-06-03,{time}").Prepend("date,trip_id,stop_id,event,time"));
    }

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_day_with_a_blockade_is_replayed_and_its_advice_set_beside_what_happened()
    {
        var blockade = new Blockade("B", "C", TinyLine.At("8:02"), TinyLine.At("8:50"));
        ScenarioFile.Write(_here["blocked.json"], TinyLine.Calm with { Disruptions = [blockade] });

        var run = await _here.Run(
            [.. Review, "--scenario", "blocked.json", "--json", "--set", "Control:StepSeconds=300"]);
        string page = await File.ReadAllTextAsync(_here["review.html"], TestContext.Current.CancellationToken);

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.InRange(run.Json.GetProperty("steps").GetInt32(), 16, 20);
        Assert.Equal(0, run.Json.GetProperty("failedSteps").GetInt32());
        var incident = Assert.Single(run.Json.GetProperty("incidents").EnumerateArray());
        Assert.Equal(40 + 43, incident.GetProperty("delayMinutes").GetDouble());
        Assert.Contains("Every gain here is an estimate", page);
        Assert.Contains("Left &lt;Brook&gt; at 08:52, 40 min late", page);
        Assert.Contains("Times that run backwards: 1.", page);
        Assert.DoesNotContain("<Brook>", page);
    }

    [Theory]
    [InlineData("--from", "12:00", "no train was seen then; the day's times run from 07:58 to 09:15")]
    [InlineData("--port", "0", "--port needs --room")]
    public async Task Bad_usage_is_explained(string option, string value, string message)
    {
        var run = await _here.Run([.. Review, option, value]);

        Assert.Equal((2, $"railops: {message}"), (run.ExitCode, run.Errors.Trim()));
        Assert.DoesNotContain("review.html", _here.Files);
    }
}

using RailOps.Tests.Cli;

namespace RailOps.Tests.Forecasting;

public sealed class CommandTests : IDisposable
{
    private readonly Workspace _folder = new();

    public CommandTests() => File.WriteAllText(_folder["past.csv"], Generated.Csv(200).Replace("cause_en", "Why"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_model_is_trained_judged_and_asked_with_its_columns_named_once()
    {
        var trained = await Run("train past.csv --out model.json --cause why --factor distance_km --json");
        Assert.Equal(
            ["latency", "repair"],
            trained.Json.GetProperty("stages").EnumerateArray().Select(stage => stage.GetString()));
        Assert.Contains("only the copula is fitted: boosting needs 300", trained.Errors);

        var judged = await Run("evaluate --model model.json past.csv --json");
        Assert.All(["0", "30", "60"], elapsed =>
            Assert.InRange(judged.Json.GetProperty("pinball").GetProperty(elapsed).GetDouble(), 5, 20));
        Assert.InRange(judged.Json.GetProperty("coverage").GetProperty("0").GetDouble(), 0.7, 0.9);
        Assert.Contains("200 disruptions began in the time that the model was trained on", judged.Errors);

        var near = await Run("predict --model model.json --start 12:00 --factor distance_km=4 --json");
        var far = await Run("predict --model model.json --start 12:00 --factor distance_km=40 --cause points --json");
        Assert.True(far.Json.GetProperty("mean").GetDouble() > 1.3 * near.Json.GetProperty("mean").GetDouble());
        Assert.Contains("no cause 'points'; did you mean 'points failure'?", far.Errors);
    }

    [Fact]
    public async Task Without_a_model_the_default_answers_and_says_so() =>
        Assert.Matches(
            @"(?s)50% +60 min +Mon 15:05.*default, not trained",
            (await Run("predict --start 2024-03-25T14:05")).Output);

    [Theory]
    [InlineData("train past.csv --out past.csv", "--out would overwrite")]
    [InlineData("train past.csv --out model.json --factor End_Time", "not known when a disruption begins")]
    [InlineData("train past.csv", "See 'railops forecast train --help'")]
    [InlineData("evaluate --model plan.json past.csv", "this is a plan file")]
    public async Task Bad_usage_is_explained(string arguments, string message)
    {
        var result = await Run(arguments);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Errors);
    }

    private Task<Result> Run(string arguments) => _folder.Run(["forecast", .. arguments.Split(' ')]);
}

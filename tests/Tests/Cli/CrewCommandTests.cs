using RailOps.Formats;

namespace RailOps.Tests.Cli;

/// <summary>Each train of the shuttle has a duty of its own, and one driver stands by.</summary>
public sealed class CrewCommandTests : IDisposable
{
    private static readonly string[] Crews = [.. Workspace.Inputs, "--crews", "crews"];

    private readonly Workspace _here = new();

    public CrewCommandTests()
    {
        var trains = RailwayFile.Read(_here["railway.json"]).Trains.Select(train => $"on-{train.Id},{train.Id}");
        Directory.CreateDirectory(_here["crews"]);
        File.WriteAllLines(_here["crews/duties.csv"], ["duty,train", .. trains]);
        File.WriteAllText(
            _here["crews/rules.json"],
            """{ "standBy": [{ "id": "S", "base": "Ash", "start": "9:00", "end": "14:00" }] }""");
        File.WriteAllText(_here["scenario.json"], """{ "now": "9:05", "crewAbsences": [{ "duty": "on-D2" }] }""");
    }

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task The_crews_command_says_that_the_duties_fit_or_gives_the_whole_cause()
    {
        string[] command = ["crews", "--railway", "railway.json", "--crews", "crews"];

        var fitting = await _here.Run(command);
        File.WriteAllText(_here["crews/duties.csv"], "duty,train\nD2,somebody");
        var wrong = await _here.Run(command);

        Assert.Equal((0, 2), (fitting.ExitCode, wrong.ExitCode));
        Assert.Contains("1 on stand-by", fitting.Output);
        Assert.Contains("duties.csv:2: train: there is no train 'somebody'", wrong.Errors);
    }

    [Fact]
    public async Task A_stand_by_takes_the_train_of_a_missing_driver_and_the_plan_is_checked_only_with_crews()
    {
        var solved = await _here.Run(["solve", .. Crews, "--out", "new.json", "--work-limit", "20", "--json"]);
        var judged = await _here.Run(["check", .. Crews, "--plan", "new.json", "--json"]);
        File.WriteAllText(_here["scenario.json"], """{ "now": "9:05" }""");
        var without = await _here.Run(["check", .. Workspace.Inputs, "--plan", "new.json", "--json"]);

        var crews = solved.Json.GetProperty("crews");
        Assert.Equal((0, 0), (solved.ExitCode, judged.ExitCode));
        Assert.Equal(
            ["uncoveredLegs", "changedDuties", "taxis", "overtime", "cost"],
            crews.EnumerateObject().Select(key => key.Name));
        Assert.Equal(0, crews.GetProperty("uncoveredLegs").GetInt32());
        Assert.Equal(0, solved.Json.GetProperty("cancelledLegs").GetInt32());
        Assert.Equal(crews.GetRawText(), judged.Json.GetProperty("crews").GetRawText());
        var plan = PlanFile.Read(_here["new.json"], RailwayFile.Read(_here["railway.json"]));
        Assert.Contains(plan.Duties, duty => duty is { Duty: "S", Reason: not "", Parts: [{ Train: "D2" }, ..] });
        Assert.False(without.Json.TryGetProperty("crews", out _));
        Assert.Contains("new.json: its duties are not checked without --crews", without.Errors);
    }

    [Theory]
    [InlineData("--out new.json", "scenario.json: it has 'crewAbsences', so it needs the duties")]
    [InlineData("--crews crews --out crews/rules.json", "--out would overwrite the file of --crews")]
    [InlineData("--crews crews/duties.csv --out new.json", "it is a file; give the folder that has the duties")]
    public async Task Bad_usage_is_refused(string options, string expected)
    {
        var result = await _here.Run(["solve", .. Workspace.Inputs, .. options.Split(' ')]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(expected, result.Errors);
    }
}

using RailOps.Formats;
using RailOps.Tests.Reporting;

namespace RailOps.Tests.Cli;

public sealed class SolveCommandTests : IDisposable
{
    private static readonly string[] Solve = ["solve", .. Workspace.Inputs, "--out", "new.json"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("--method auto --work-limit 50")]
    [InlineData("--method auto --time-limit 0")]
    [InlineData("--method dispatcher")]
    [InlineData("--method wait")]
    [InlineData("--method milp --work-limit 200")]
    [InlineData("--method milp --whole --work-limit 200")]
    public async Task Every_method_writes_a_plan_that_check_prices_the_same(string options)
    {
        var solved = await _here.Run(
            ["solve", .. Workspace.Inputs, "--out", "new.json.gz", "--json", .. options.Split(' ')]);
        var judged = await _here.Run(["check", .. Workspace.Inputs, "--plan", "new.json.gz", "--json"]);

        Assert.Equal((0, 0, ""), (solved.ExitCode, judged.ExitCode, solved.Errors));
        Assert.All(
            judged.Json.EnumerateObject(), key =>
                Assert.Equal(key.Value.GetRawText(), solved.Json.GetProperty(key.Name).GetRawText()));
        Assert.Subset(
            solved.Json.EnumerateObject().Select(key => key.Name).ToHashSet(),
            "loadSeconds firstPlanSeconds seconds lowerBound dispatcherCost waitCost history".Split(' ').ToHashSet());
        Assert.Equal(
            solved.Json.GetProperty("firstPlanSeconds").GetDouble(),
            solved.Json.GetProperty("history")[0].GetProperty("seconds").GetDouble());
    }

    [Fact]
    public async Task The_summary_goes_to_standard_output_and_progress_to_standard_error()
    {
        var result = await _here.Run([.. Solve, "--work-limit", "50"]);

        Assert.StartsWith("First plan after", result.Errors, StringComparison.Ordinal);
        Assert.Matches(@"(?s)Valid plan, cost .*Dispatcher .*Wait .*Wrote new\.json", result.Output);
        Assert.DoesNotContain('\e', result.Output + result.Errors);
    }

    [Fact]
    public async Task A_starting_plan_takes_the_place_of_the_baselines()
    {
        var result = await _here.Run([.. Solve, "--work-limit", "50", "--start", "plan.json"]);

        Assert.Contains("Valid plan", result.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("Dispatcher", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_knock_on_delay_is_traced_to_the_disruption()
    {
        string railway = Places.InRepository("samples/railway.json");
        string scenario = Places.InRepository("samples/scenarios/blockade.json");

        var result = await _here.Run(
            [
                "solve", "--railway", railway, "--scenario", scenario, "--out", "new.json", "--method", "wait",
                "--work-limit", "1",
            ]);

        Assert.Contains(", owing to Ashwick – Marrowgate blocked", result.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_delay_comes_with_its_reason()
    {
        var late = new Scenario(ServiceTime.At(9, 5)) { Delays = [new(DelayKind.LateDeparture, "D1", "Birch", 400)] };
        ScenarioFile.Write(_here["scenario.json"], late);

        var result = await _here.Run([.. Solve, "--method", "wait"]);

        Assert.Contains(
            "D1 arrives 6 min 10 s late: was reported 6 min 40 s late at Birch", result.Output,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_a_work_limit_every_file_is_the_same_from_run_to_run()
    {
        foreach (string run in (string[])["a", "b"])
        {
            string[] outputs = ["--out", $"{run}.json", "--report", $"{run}.html", "--csv", $"{run}.csv"];
            await _here.Run(["solve", .. Sample, "--work-limit", "100", "--seed", "7", .. outputs]);
        }

        Assert.All(
            ["json", "html", "csv"], kind =>
                Assert.Equal(File.ReadAllText(_here[$"a.{kind}"]), File.ReadAllText(_here[$"b.{kind}"])));
    }

    [Theory]
    [InlineData("--time-limit -1", "--time-limit must be a number from 0")]
    [InlineData("--time-limit NaN", "--time-limit must be a number from 0")]
    [InlineData("--time-limit 1,5", "--time-limit must be a number from 0")]
    [InlineData("--time-limit", "--time-limit")]
    [InlineData("--workers 0", "--workers must be a whole number from 1")]
    [InlineData("--time-limit 1 --work-limit 5", "not both")]
    [InlineData("--whole", "--whole needs --method milp")]
    [InlineData("--method best", "dispatcher")]
    [InlineData("--start new.json", "--out would overwrite the file of --start")]
    [InlineData("--report absent/report.html", "there is no such folder")]
    public async Task Bad_options_are_refused_before_solving(string options, string message)
    {
        var result = await _here.Run([.. Solve, .. options.Split(' ')]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("new.json", _here.Files);
    }

    [Fact]
    public async Task Without_a_plan_it_exits_with_1_names_the_train_and_leaves_the_old_file()
    {
        // D1 cannot turn at a station that it never reaches.
        Decision[] committed = [new Cancellation("D1", "Ash", "Birch"), new Turn("Birch", "D1", "U1")];
        ScenarioFile.Write(_here["scenario.json"], new Shuttle().Scenario with { Committed = committed });
        File.WriteAllText(_here["new.json"], "old");

        var result = await _here.Run([.. Solve, "--json"]);
        var told = await _here.Run(Solve);

        Assert.Equal((1, 1), (result.ExitCode, told.ExitCode));
        Assert.Matches("No valid plan exists.*D1", told.Output);
        Assert.False(result.Json.GetProperty("valid").GetBoolean());
        Assert.True(result.Json.GetProperty("proved").GetBoolean());
        Assert.Contains("D1", result.Json.GetProperty("trains").EnumerateArray().Select(train => train.GetString()));
        Assert.Equal("old", File.ReadAllText(_here["new.json"]));
    }

    [Theory]
    [InlineData("-INT")]
    [InlineData("-TERM")]
    public async Task A_signal_during_the_search_writes_the_best_plan_so_far(string signal)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs GNU env");

        // A test run in the background ignores Ctrl-C, and would hand that down.
        var process = _here.Start(
            "env",
            [
                "--default-signal", "dotnet", Workspace.Railops, "solve", .. Sample, "--out", "new.json",
                "--time-limit", "600",
            ]);
        Assert.StartsWith(
            "First plan", await process.StandardError.ReadLineAsync(TestContext.Current.CancellationToken),
            StringComparison.Ordinal);
        await Workspace.Finish(_here.Start("sh", "-c", $"kill {signal} {process.Id}"));
        var result = await Workspace.Finish(process);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("Interrupted", result.Errors, StringComparison.Ordinal);
        Assert.Equal(0, (await _here.Run(["check", .. Sample, "--plan", "new.json"])).ExitCode);
    }

    [Fact]
    public async Task A_terminal_gets_a_progress_bar_that_is_wiped_before_the_summary()
    {
        var result = await _here.RunOnTerminal("", ["solve", .. Sample, "--out", "new.json"]);

        Assert.Matches("(?s)\r[█░]{24} .*\r\e\\[K.*Valid plan", result.Output);
    }

    private static string[] Sample =>
        [
            "--railway", Places.InRepository("samples/railway.json"), "--scenario",
            Places.InRepository("samples/scenarios/storm.json"),
        ];

    [Fact]
    public async Task A_bound_that_knows_no_diversions_says_so()
    {
        string[] solve =
        [
            "solve", "--railway", Places.InRepository("samples/railway.json"),
            "--scenario", Places.InRepository("samples/scenarios/blockade.json"),
            "--out", "new.json", "--work-limit", "5",
        ];

        var withoutDiversions = await _here.Run([.. solve, "--method", "dispatcher"]);
        var withDiversions = await _here.Run(solve);

        Assert.Matches("Lower bound .* without new diversions or empty runs, no plan is", withoutDiversions.Output);
        Assert.Matches(@"Lower bound +[\d,]+  no plan is", withDiversions.Output);
    }
}

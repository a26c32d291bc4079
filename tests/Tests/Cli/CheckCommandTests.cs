using System.IO.Compression;
using RailOps.Formats;

namespace RailOps.Tests.Cli;

public sealed class CheckCommandTests : IDisposable
{
    private static readonly string[] Check = ["check", .. Workspace.Inputs, "--plan", "plan.json"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_valid_plan_is_summed_up_in_plain_text()
    {
        var result = await _here.Run(Check);

        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
        Assert.Contains("09:10  Birch  D0 turns into U0", result.Output, StringComparison.Ordinal);
        Assert.Contains("Valid plan, cost 15,600", result.Output, StringComparison.Ordinal);
        Assert.DoesNotContain('\e', result.Output);
    }

    [Fact]
    public async Task Json_is_one_object_with_the_promised_keys()
    {
        var json = (await _here.Run([.. Check, "--json"])).Json;

        Assert.Equal(
            ["true", "15600", "4", "960", "4", "0"],
            "valid cost cancelledLegs arrivalDelay turns shunts".Split(' ')
                .Select(key => json.GetProperty(key).GetRawText()));
    }

    [Fact]
    public async Task An_invalid_plan_exits_with_1_and_still_gets_its_report()
    {
        PlanFile.Write(_here["plan.json"], new Plan());

        var result = await _here.Run([.. Check, "--report", "report.html"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("Invalid plan: 6 violations", result.Output, StringComparison.Ordinal);
        Assert.Contains("Broken rules", File.ReadAllText(_here["report.html"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--plan", "--plan")]
    [InlineData("--plan absent.json", "absent.json: cannot read it: there is no such file")]
    [InlineData("--plan scenario.json", "scenario.json:")]
    [InlineData("--plan plan.json --colour", "--colour")]
    [InlineData("--plan plan.json --csv absent/plan.csv", "there is no such folder")]
    [InlineData("--plan plan.json --report ./railway.json", "--report would overwrite the file of --railway")]
    [InlineData("--plan plan.json --report same --csv same", "--csv would overwrite the file of --report")]
    public async Task Bad_usage_or_input_exits_with_2_and_writes_nothing(string options, string message)
    {
        var result = await _here.Run(["check", .. Workspace.Inputs, .. options.Split(' ')]);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", result.Errors, StringComparison.Ordinal);
        Assert.Equal(["plan.json", "railway.json", "scenario.json"], _here.Files);
    }

    [Fact]
    public async Task An_input_is_not_overwritten_through_a_linked_folder()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "links need a privilege");
        Directory.CreateSymbolicLink(_here["link"], ".");

        var result = await _here.Run([.. Check, "--csv", "link/plan.json", "--json"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("would overwrite", result.Json.GetProperty("error").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_csv_has_a_row_for_each_call_and_no_formula()
    {
        using var formulas = new Workspace(tag: "=");

        await _here.Run([.. Check, "--csv", "plan.csv.gz"]);
        await formulas.Run([.. Check, "--csv", "plan.csv"]);

        using var unpacked =
            new StreamReader(new GZipStream(File.OpenRead(_here["plan.csv.gz"]), CompressionMode.Decompress));
        string[] rows = unpacked.ReadToEnd().Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal(1 + (6 * 4), rows.Length);
        Assert.Contains("D0,S,,Birch,Birch,ends,09:10:00,09:10:00,0,09:11:00,,,1,1,1,,,U0,,,D0", rows);
        Assert.Contains("D2,S,,Cedar,Cedar,stops,10:21:00,10:25:00,240,10:22:00,10:26:00,240,1,1,1,1,,,,,D2", rows);
        Assert.Equal([0xEF, 0xBB, 0xBF], File.ReadAllBytes(formulas["plan.csv"])[..3]);
        Assert.Contains("'=Birch", File.ReadAllText(formulas["plan.csv"]), StringComparison.Ordinal);
        Assert.DoesNotMatch("[^']=", File.ReadAllText(formulas["plan.csv"]));
    }

    [Fact]
    public async Task A_name_cannot_steer_the_terminal()
    {
        using var escapes = new Workspace(tag: "\e[2J");

        var result = await escapes.Run(Check);

        Assert.DoesNotContain('\e', result.Output + result.Errors);
        Assert.Contains("[2J", result.Output + result.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("NO_COLOR=1", false)]
    public async Task A_terminal_gets_colour_unless_it_asks_for_none(string environment, bool coloured)
    {
        var result = await _here.RunOnTerminal(environment, Check);

        Assert.Contains("Valid plan", result.Output, StringComparison.Ordinal);
        Assert.Equal(coloured, result.Output.Contains("\e[1;32m", StringComparison.Ordinal));
    }
}

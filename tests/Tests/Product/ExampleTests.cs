using RailOps.Formats;
using RailOps.Tests.Cli;
using RailOps.Tests.Live;

namespace RailOps.Tests.Product;

public sealed class ExampleTests : IDisposable
{
    private static readonly Railway Sample = RailwayFile.Read(Places.InRepository("samples/railway.json"));

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task The_solving_example_writes_a_valid_plan_and_stands_in_the_manual()
    {
        await _here.Run("samples");

        var result = await Run("Solve");

        var scenario = ScenarioFile.Read(_here["samples/scenarios/blockade.json"], Sample);
        var verdict = Checker.Check(Sample, scenario, PlanFile.Read(_here["plan.json"], Sample));
        Assert.True(verdict.Valid);
        Assert.Contains(" turns into ", result.Output);
        Assert.EndsWith($"Cost: {verdict.Cost}", result.Output.TrimEnd());
        Assert.Contains(
            File.ReadAllText(Places.InRepository("examples/Solve/Program.cs")),
            File.ReadAllText(Places.InRepository("docs/guides/library.md")));
    }

    [Fact]
    public async Task The_gRPC_example_gets_a_plan_for_its_blockade_and_clears_it()
    {
        await using var rig = await Rig.Bare();
        await rig.Load(Sample);
        await rig.Step("5:30");

        var result = await Run("Declare", rig.Host.Grpc.ToString());

        Assert.Contains(" is diverted to ", result.Output);
        Assert.Equal("example", Assert.Single((await rig.State()).Disruptions).ClearedBy);
    }

    private async Task<Result> Run(string example, params string[] arguments)
    {
        var result = await Workspace.Finish(
            _here.Start("dotnet", [Path.Join(AppContext.BaseDirectory, $"RailOps.{example}.dll"), .. arguments]));
        Assert.Equal((0, ""), (result.ExitCode, result.Errors));
        return result;
    }
}

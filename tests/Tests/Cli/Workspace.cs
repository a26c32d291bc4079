using System.Diagnostics;
using System.Text.Json;
using RailOps.Formats;
using RailOps.Tests.Reporting;

namespace RailOps.Tests.Cli;

internal sealed record Result(int ExitCode, string Output, string Errors)
{
    public JsonElement Json => JsonElement.Parse(Output);
}

/// <summary>A folder holding railway.json, scenario.json and plan.json, in which the real program runs.</summary>
internal sealed class Workspace : IDisposable
{
    public static readonly string[] Inputs = ["--railway", "railway.json", "--scenario", "scenario.json"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("railops-");

    public Workspace(string tag = "")
    {
        var shuttle = new Shuttle(tag);
        RailwayFile.Write(this["railway.json"], shuttle.Railway);
        ScenarioFile.Write(this["scenario.json"], shuttle.Scenario);
        PlanFile.Write(this["plan.json"], shuttle.Plan);
    }

    public static string Railops { get; } = Path.Join(AppContext.BaseDirectory, "railops.dll");

    public List<string> Files => [.. _folder.EnumerateFileSystemInfos().Select(file => file.Name).Order()];

    public string this[string name] => Path.Join(_folder.FullName, name);

    public Task<Result> Run(params string[] arguments) => Finish(Start("dotnet", [Railops, .. arguments]));

    /// <summary>Runs with a terminal for both streams, which come back together as the output.</summary>
    public Task<Result> RunOnTerminal(string environment, params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs the script program of util-linux");
        string command = $"env NO_COLOR= TERM=xterm {environment} dotnet '{Railops}' {string.Join(' ', arguments)}";
        return Finish(Start(Places.Program("script"), "-qec", command, "/dev/null"));
    }

    public Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

    public static async Task<Result> Finish(Process process)
    {
        using (process)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            await using var stop = patience.Token.Register(() => process.Kill(entireProcessTree: true));
            string[] streams =
                await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new(process.ExitCode, streams[0], streams[1]);
        }
    }

    public void Dispose() => _folder.Delete(recursive: true);
}

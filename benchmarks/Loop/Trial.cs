using System.Diagnostics;
using RailOps.Cli.Live;
using RailOps.Hosting;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Loop;

/// <summary>
/// A case, simulated as <c>railops simulate --workers 1</c> does it, in a process that has warmed up on earlier ones.
/// </summary>
internal sealed record Trial(PaperCase Case, string Method)
{
    public const int WorkLimit = 120;

    /// <summary>Set for a process that shares the trials of the one that started it.</summary>
    private const string Helping = "BENCHMARK_HELPER";

    private string Key => $"{Case.Name}.{Method}";

    /// <summary>In a process for each core, so that each trial has its own processor time.</summary>
    public static Dictionary<Trial, DayAsRun> RunAll(Bench bench, string section, IReadOnlyList<Trial> trials)
    {
        bool helps = Environment.GetEnvironmentVariable(Helping) is not null;
        var start = new ProcessStartInfo(
            Environment.ProcessPath!, [section, .. bench.Quick ? ["--quick"] : Array.Empty<string>()]);
        start.Environment[Helping] = "1";
        int others = helps || trials.All(trial => bench.Has(trial.Key)) ? 0 : Environment.ProcessorCount - 1;
        Process[] helpers = [.. Enumerable.Range(0, others).Select(_ => Process.Start(start)!)];
        foreach (var trial in trials)
        {
            using var claim = trial.Claim(bench);
            if (claim is not null)
                trial.Measure(bench);
        }

        if (helps)
            Environment.Exit(0);
        Array.ForEach(helpers, helper => helper.WaitForExit());
        return trials.ToDictionary(trial => trial, trial => trial.Measure(bench));
    }

    // The lock goes with the process, so an interrupted run leaves no claim behind.
    private FileStream? Claim(Bench bench)
    {
        try
        {
            return File.Open(bench.Scratch($"{Key}.claim"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private DayAsRun Measure(Bench bench) => bench.Measure(Key, () => RunAsync(bench));

    private async Task<DayAsRun> RunAsync(Bench bench)
    {
        await using var host = await AllInOne.StartAsync(AllInOne.Isolated
            .With("Worker:Threads", 1).With("Control:Method", Method)
            .With("Control:WorkLimit", WorkLimit));
        using var connection = host.Connect();
        var scenario = Case.Scenario();
        var simulator = new Simulator(PaperCase.Railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };
        return await DayAsRun.OfAsync(simulator, scenario, Case.Until, bench.Scratch(Key));
    }
}

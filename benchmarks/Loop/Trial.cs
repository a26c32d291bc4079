using System.Diagnostics;
using RailOps.Cli.Live;
using RailOps.Hosting;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Loop;

/// <summary>A case, simulated as <c>railops simulate --workers 1</c> does it, in a process that runs several in turn.</summary>
internal sealed record Trial(PaperCase Case, string Method, int Zones = 4)
{
    public const int WorkLimit = 120;

    /// <summary>Set for a process that shares the trials of the one that started it.</summary>
    private const string Helping = "BENCHMARK_HELPER";

    /// <summary>ASP.NET Core's rate limiter keeps a stopped host alive, so a trial's memory is freed only when its process ends.</summary>
    private const int MostInAProcess = 5;

    /// <summary>The exit code of a process that has done that many.</summary>
    private const int Full = 3;

    private string Key => $"{Case.Name}.{Method}.{Zones}";

    /// <summary>In a process for each core, so that each trial has its own processor time.</summary>
    public static Dictionary<Trial, DayAsRun> RunAll(Bench bench, string section, IReadOnlyList<Trial> trials)
    {
        if (Environment.GetEnvironmentVariable(Helping) is not null)
            Environment.Exit(Help(bench, trials));
        if (!trials.All(trial => bench.Has(trial.Key)))
            Task.WaitAll(Enumerable.Range(0, Environment.ProcessorCount).Select(_ => KeepHelpingAsync(bench, section)));
        return trials.ToDictionary(trial => trial, trial => trial.Measure(bench));
    }

    private static async Task KeepHelpingAsync(Bench bench, string section)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, [section, .. bench.Quick ? ["--quick"] : Array.Empty<string>()]);
        start.Environment[Helping] = "1";
        while (true)
        {
            using var helper = Process.Start(start)!;
            await helper.WaitForExitAsync();
            if (helper.ExitCode != Full)
                return;
        }
    }

    private static int Help(Bench bench, IReadOnlyList<Trial> trials)
    {
        int done = 0;
        foreach (var trial in trials)
        {
            using var claim = trial.Claim(bench);
            if (claim is null || bench.Has(trial.Key))
                continue;
            trial.Measure(bench);
            if (++done == MostInAProcess)
                return Full;
        }

        return 0;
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
            .With("Worker:Threads", 1).With("Control:Method", Method).With("Control:Zones", Zones).With("Control:WorkLimit", WorkLimit));
        using var connection = host.Connect();
        var scenario = Case.Scenario();
        var simulator = new Simulator(PaperCase.Railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };
        return await DayAsRun.OfAsync(simulator, scenario, Case.Until, bench.Scratch(Key));
    }
}

using System.Diagnostics;
using System.Formats.Tar;
using System.Security.Cryptography;
using System.Text.Json;
using RailOps.Cluster;
using RailOps.Formats;
using RailOps.Synthetic;

namespace RailOps.Benchmarks;

/// <summary>What <c>railops solve --json</c> printed, and what was seen from outside.</summary>
internal sealed record Solved(
    double? Cost, double? LowerBound, double LoadSeconds, double? FirstPlanSeconds, double PeakMegabytes,
    IReadOnlyList<Step> History)
{
    public double ProcessSeconds { get; init; }

    public int? TrainsAnHourLate { get; init; }

    public int? Diversions { get; init; }

    public int? EmptyRuns { get; init; }

    public int? Stabled { get; init; }

    public bool? Jammed { get; init; }

    public CrewFigures? Crews { get; init; }

    /// <summary>The file that it wrote.</summary>
    public string Plan { get; init; } = "";

    /// <summary>Whether the referee accepts the plan at the same cost; null if it was not asked.</summary>
    public bool? Accepted { get; init; }
}

/// <param name="Overtime">In seconds.</param>
internal sealed record CrewFigures(int UncoveredLegs, int ChangedDuties, int Taxis, long Overtime, double Cost);

internal sealed record Step(double Seconds, double Cost);

/// <summary>
/// Publishes the command and measures it. Each measurement is stored, so an interrupted run of the same build goes on
/// where it was.
/// </summary>
internal sealed class Bench
{
    public const string Shared = "../shared";
    public const string NationalRailway = $"{Shared}/data/nl/railway.json.gz";

    private const string BaselineCommit = "b9e8047";

    private readonly string _results;

    public Bench(bool quick)
    {
        Quick = quick;
        var product = Directory.GetFiles(AppContext.BaseDirectory, "*ail*ps*.dll")
            .Except([typeof(Bench).Assembly.Location]);
        byte[] build = [.. product.Order().SelectMany(File.ReadAllBytes)];
        string fingerprint = Convert.ToHexStringLower(SHA256.HashData(build))[..12];
        _results = Directory.CreateDirectory($"artifacts/benchmarks/{fingerprint}{(quick ? "-quick" : "")}").FullName;
        Console.Error.WriteLine($"Measurements are kept in {_results}. Delete it to measure again.");
    }

    public bool Quick { get; }

    /// <summary>The folder of the published command and services.</summary>
    public string Published => field ??= Publish("services/Cli", "artifacts/benchmarks/railops");

    /// <summary>The same of the release that speed is compared with, built from the repository's history.</summary>
    public string Baseline => field ??= PublishBaseline();

    /// <summary>The baseline and this build, each with the name that tables give it.</summary>
    public (string Name, string Folder)[] Builds => [("0.1.0", Baseline), ("This build", Published)];

    /// <summary>All the national scenarios, or every fourth in a quick run.</summary>
    public string[] Scenarios =>
        [.. Directory.GetFiles($"{Shared}/data/nl/scenarios").Order().Where((_, index) => !Quick || index % 4 == 1)
            .Select(file => Path.GetFileNameWithoutExtension(file))];

    public static string NationalScenario(string name) => $"{Shared}/data/nl/scenarios/{name}.json";

    public string Scratch(string name) => Path.Combine(_results, name);

    /// <summary>
    /// Writes a copy of the scenario whose costs can be compared with published ones, and gives its path.
    /// </summary>
    public string AtPublishedPrices(string railway, string scenario)
    {
        string copy = Scratch($"{Path.GetFileNameWithoutExtension(scenario)}-published.json");
        ScenarioFile.Write(copy, ScenarioFile.Read(scenario, RailwayFile.Read(railway)).AtPublishedPrices());
        return copy;
    }

    public bool Has(string key) => File.Exists(ResultFile(key));

    public T Measure<T>(string key, Func<T> measure)
    {
        string file = ResultFile(key);
        if (!File.Exists(file))
        {
            Console.Error.WriteLine(key);
            File.WriteAllText(file + ".part", JsonSerializer.Serialize(measure(), JsonSerializerOptions.Web));
            File.Move(file + ".part", file);
        }

        return JsonSerializer.Deserialize<T>(File.ReadAllText(file), JsonSerializerOptions.Web)!;
    }

    public T Measure<T>(string key, Func<Task<T>> measure) => Measure(key, () => measure().GetAwaiter().GetResult());

    /// <summary>With the published services, on servers of their own and a clock that the benchmark sets.</summary>
    public T MeasureDeployed<T>(
        string key, string[] settings, Func<Deployment, Task<T>> measure, string? build = null) =>
            Measure(key, async () =>
            {
                await using var servers = await Servers.StartAsync()
                    ?? throw new InvalidOperationException("It needs Docker, or RabbitMQ and Redis.");
                using var system = new Deployment(servers, build ?? Published, ["Tracker:Clock=feed", .. settings]);
                return await measure(system);
            });

    public Solved SolveNational(string scenario, string method, int seconds, bool judge = false, int seed = 0) =>
        Solve(NationalRailway, NationalScenario(scenario), method, seconds, judge, seed);

    /// <param name="crews">A folder of duties.</param>
    public Solved Solve(
        string railway, string scenario, string method, int seconds, bool judge = false, int seed = 0,
        string? crews = null)
    {
        string key = $"{Path.GetFileNameWithoutExtension(scenario)}.{method}.{seconds}s.{seed}";
        key += crews is null ? "" : ".crews";
        string[] withCrews = crews is null ? [] : ["--crews", crews];
        string plan = Scratch($"{key}.plan.json");
        return Measure(key, () =>
        {
            string railops = $"{Published}/railops";
            var clock = Stopwatch.StartNew();
            var (code, output) = Execute(
                railops,
                [
                    "solve", "--railway", railway, "--scenario", scenario, "--out", plan, "--method", method,
                    "--time-limit", $"{seconds}", "--seed", $"{seed}", "--json", .. withCrews,
                ]);
            double elapsed = clock.Elapsed.TotalSeconds;
            var solved = code <= 1
                ? JsonSerializer.Deserialize<Solved>(output, JsonSerializerOptions.Web)!
                : throw new InvalidOperationException(output);
            bool? accepted = judge ? code == 0 && Referee(railway, scenario, plan) == solved.Cost : null;
            return solved with { ProcessSeconds = elapsed, Accepted = accepted, Plan = plan };
        });
    }

    /// <summary>The referee's price for a plan, or null if it refuses it.</summary>
    public static double? Referee(string railway, string scenario, string plan)
    {
        var (code, output) =
            Execute("python3", "-B", $"{Shared}/tools/referee.py", "--workable", railway, scenario, plan);
        return code == 0 ? JsonElement.Parse(output).GetProperty("cost").GetDouble() : null;
    }

    public static (int Code, string Output) Execute(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output);
    }

    private static string PublishBaseline()
    {
        string folder = $"artifacts/benchmarks/{BaselineCommit}";
        if (Directory.Exists(folder))
            return folder;
        var source = Directory.CreateTempSubdirectory();
        string archive = Path.Join(source.FullName, "source.tar");
        Require("git", "archive", "--output", archive, BaselineCommit);
        TarFile.ExtractToDirectory(archive, source.FullName, overwriteFiles: false);
        Directory.Move(Publish(Path.Join(source.FullName, "services/Cli"), $"{folder}.part"), folder);
        source.Delete(recursive: true);
        return folder;
    }

    private static string Publish(string project, string folder)
    {
        Require("dotnet", "publish", project, "-c", "Release", "-o", folder, "--disable-build-servers");
        return folder;
    }

    private static void Require(string program, params string[] arguments)
    {
        var (code, log) = Execute(program, arguments);
        if (code != 0)
            throw new InvalidOperationException($"{program} failed. {log}");
    }

    private string ResultFile(string key) => Scratch($"{key}.result.json");
}

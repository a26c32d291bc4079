using System.Text.Json;
using RailOps.Benchmarks.Loop;
using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Benchmarks.Sections;

/// <summary>How long the steps of <c>railops simulate</c> take from news to plan, with the machine to itself.</summary>
internal static class Steps
{
    private const string Header = "Build | Steps | Median, s | 95th percentile | Longest";

    public static readonly PaperCase Case = new(20, Seed: 1);

    /// <summary>
    /// Steps wait for the search between them, which is no part of their time. Less of it only ends the run sooner.
    /// </summary>
    public static readonly string[] ShortSearch = ["--set", "Control:WorkBetweenSteps=200"];

    /// <summary>The case on the first of ten copies of the railway, from just before its blockade.</summary>
    public static Scenario OnOneCopy => OnTenCopies with
    {
        Disruptions = [OnTenCopies.Disruptions[0]],
        Delays = [.. OnTenCopies.Delays.Take(Case.Scenario().Delays.Count)],
    };

    private static Scenario OnTenCopies => Copies.Of(Case.Scenario() with { Now = PaperCase.Briefly + -180 });

    public static string National(Bench bench)
    {
        var until = bench.Quick ? PaperCase.Briefly : Case.Until;
        return Figures.Table(Header, Rows(bench, "national", Bench.NationalRailway, Case.Scenario(), until));
    }

    /// <summary>Ten unconnected copies of the national railway, with the case on one of them and on all.</summary>
    public static string Large(Bench bench)
    {
        string railway = bench.Scratch("large.json.gz");
        if (!File.Exists(railway))
            RailwayFile.Write(railway, Copies.Of(PaperCase.Railway));
        var until = OnTenCopies.Now + (bench.Quick ? 180 : 480);
        return Figures.Table(
            $"Blockades | {Header}",
            [
                .. Rows(bench, "large-1", railway, OnOneCopy, until, "--workers", "1").Select(row => $"1 | {row}"),
                .. Rows(bench, "large-10", railway, OnTenCopies, until, "--workers", "1").Select(row => $"10 | {row}"),
            ]);
    }

    private static IEnumerable<string> Rows(
        Bench bench, string name, string railway, Scenario scenario, ServiceTime until, params string[] options)
    {
        string file = bench.Scratch($"steps.{name}.json");
        ScenarioFile.Write(file, scenario);
        string[] simulate =
        [
            "simulate", "--railway", railway, "--scenario", file, "--until", $"{until}",
            "--out", bench.Scratch("day.json"), "--json", .. options,
        ];
        foreach (var (build, folder) in bench.Builds)
        {
            string[] arguments = folder == bench.Baseline ? simulate : [.. simulate, .. ShortSearch];
            var seconds = bench.Measure($"steps.{name}.{build}", () => Simulate(folder, arguments)).StepSeconds;
            yield return $"{build} | {seconds.Count} | {seconds.Median():0.00} | {seconds.P95():0.00} |"
                + $" {seconds.Max():0.00}";
        }
    }

    /// <param name="mayBeInvalid">Whether the figures of a day that breaks a rule in hindsight are wanted too.</param>
    public static DayAsRun Simulate(string folder, string[] arguments, bool mayBeInvalid = false)
    {
        var (code, output) = Bench.Execute($"{folder}/railops", arguments);
        return code == 0 || (code == 1 && mayBeInvalid)
            ? JsonSerializer.Deserialize<DayAsRun>(output, JsonSerializerOptions.Web)!
            : throw new InvalidOperationException(output);
    }
}

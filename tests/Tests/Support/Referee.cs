using System.Diagnostics;
using System.Text.Json;
using RailOps.Formats;

namespace RailOps.Tests.Support;

/// <summary>The referee's verdict. Its cost and counts mean nothing unless it is valid.</summary>
internal sealed record Ruling(
    bool Valid,
    double Cost,
    int CancelledLegs,
    long ArrivalDelay,
    int LateArrivals,
    int MaxArrivalDelay,
    int Turns,
    int Shunts,
    int PlatformChanges,
    int SkippedStops,
    long OpenLineHold,
    int LongestOpenLineHold,
    long LongDelay,
    int TrainsAnHourLate,
    long Standing,
    int Stabled,
    int WastedLegs,
    IReadOnlyList<Ruling.Fault> Violations)
{
    public sealed record Fault(string Rule, string Text);

    public override string ToString() =>
        Valid ? $"valid, at {Cost}" : string.Join("; ", Violations.Take(5).Select(v => v.Text));
}

/// <summary>
/// An independent judge of plans, in ../shared. It knows nothing of observed events or committed decisions.
/// </summary>
internal static class Referee
{
    /// <summary>
    /// Judges them all in one process. Cases that share a railway and scenario go fastest side by side.
    /// </summary>
    public static IReadOnlyList<Ruling> Judge(IEnumerable<(Railway Railway, Scenario Scenario, Plan Plan)> cases) =>
        InScratch(folder =>
        {
            var written = new Dictionary<object, string>(ReferenceEqualityComparer.Instance);
            return Run(folder, cases.Select(c => new[]
            {
                Write(c.Railway, RailwayFile.Write), Write(c.Scenario, ScenarioFile.Write),
                Write(c.Plan, PlanFile.Write),
            }));

            string Write<T>(T content, Action<string, T> write)
                where T : class
            {
                if (!written.TryGetValue(content, out string? path))
                    write(written[content] = path = Path.Combine(folder, $"{written.Count}.json"), content);
                return path;
            }
        });

    /// <summary>Judges files as they stand.</summary>
    public static IReadOnlyList<Ruling> JudgeFiles(IEnumerable<(string Railway, string Scenario, string Plan)> cases) =>
        InScratch(folder => Run(folder, cases.Select(c => new[] { c.Railway, c.Scenario, c.Plan })));

    private static Ruling[] InScratch(Func<string, Ruling[]> judge)
    {
        var folder = Directory.CreateTempSubdirectory("railops-referee-");
        try
        {
            return judge(folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Ruling[] Run(string folder, IEnumerable<string[]> cases)
    {
        string list = Path.Combine(folder, "cases.json");
        string driver = Places.InRepository("tests/Tests/Support/RefereeBatch.py");
        var start = new ProcessStartInfo(Places.Program("python3"), [driver, Places.Shared("tools"), list])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        File.WriteAllText(list, JsonSerializer.Serialize(cases));

        using var python = Process.Start(start)!;
        var errors = python.StandardError.ReadToEndAsync();
        string output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        Assert.True(python.ExitCode == 0, $"The referee gave no verdict: {errors.Result}");
        return JsonSerializer.Deserialize<Ruling[]>(output, JsonSerializerOptions.Web)!;
    }
}

using RailOps.Benchmarks.Loop;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>What crews add to the steps of the national railway. Its duties are generated.</summary>
internal static class CrewSteps
{
    private const int Now = 10 * 3600;

    private static Roster Duties => NationalDuties.Roster;

    public static string Run(Bench bench)
    {
        string folder = NationalDuties.Folder(bench);
        return $"{StepTable(bench, folder)}\n\n{MissingTable(bench, folder)}";
    }

    /// <summary>Where the time of a step with crews goes.</summary>
    public static string Spans(Bench bench) => StepSpans.National(bench, "crew-spans", Duties);

    private static string StepTable(Bench bench, string folder)
    {
        string scenario = bench.Scratch("crew-steps.json");
        ScenarioFile.Write(scenario, Steps.Case.Scenario());
        var until = bench.Quick ? PaperCase.Briefly : Steps.Case.Until;
        string[] simulate =
        [
            "simulate", "--railway", Bench.NationalRailway, "--scenario", scenario, "--until", $"{until}",
            "--out", bench.Scratch("day.json"), "--json", .. Steps.ShortSearch,
        ];
        var without = bench.Measure("crew-steps.without", () => Steps.Simulate(bench.Published, simulate));
        var with = bench.Measure(
            "crew-steps.with",
            () => Steps.Simulate(bench.Published, [.. simulate, "--crews", folder], mayBeInvalid: true));
        return Figures.Table(
            "Duties | Steps | Median, s | 95th percentile | Longest | 95th percentile, times that without"
                + " | Trains' cost | Valid as run | Changes of duty: announced | Withdrawn",
            [Row("None", without), Row($"{Duties.Duties.Count:#,0}, generated", with)]);

        string Row(string name, DayAsRun day) =>
            $"{name} | {day.StepSeconds.Count} | {day.StepSeconds.Median():0.00} | {day.StepSeconds.P95():0.00}"
            + $" | {day.StepSeconds.Max():0.00} | {day.StepSeconds.P95() / without.StepSeconds.P95():0.0}"
            + $" | {day.Cost:#,0} | {(day.Valid ? "yes" : "no")} | {day.DutiesAnnounced} | {day.DutiesWithdrawn}";
    }

    // The five services are processes of their own, on RabbitMQ and Redis.
    private static string MissingTable(Bench bench, string folder)
    {
        string[] settings = [Operator.RailwaySetting, $"Tracker:Crews={Path.GetFullPath(folder)}"];
        var answers = bench.MeasureDeployed("crew-steps.missing", settings, async system =>
        {
            var (tracker, partitioner, publisher) = await system.StartCoreAsync();
            var worker = await system.StartAsync("ZoneSolver");
            using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc);
            await connection.BeginAsync(Now);
            await worker.Child.SaysAsync("Ready for jobs");
            await partitioner.Child.SaysAsync("Ready for jobs");
            return await ReportAsync(connection, count: bench.Quick ? 3 : 20);
        });
        return Figures.Table(
            "Missing drivers | Median, s | Longest | Within 1 s | In the partitioner: median"
                + " | Duties changed: median | Legs cancelled | Gaps",
            [
                $"{answers.Count} | {answers.Select(one => one.Seconds).Median():0.00}"
                + $" | {answers.Max(one => one.Seconds):0.00} | {answers.Count(one => one.Seconds <= 1)}"
                + $" | {answers.Select(one => one.Planning).Median():0.00}"
                + $" | {answers.Select(one => (double)one.ChangedDuties).Median():0.#}"
                + $" | {answers.Sum(one => one.CancelledLegs)} | {answers.Sum(one => one.Gaps)}",
            ]);
    }

    // Drivers are taken at even intervals from those who are at work, or sign on within the hour, and have an hour of
    // work left. Each is back before the next goes missing.
    private static async Task<List<Answer>> ReportAsync(RailOpsClient connection, int count)
    {
        var working = Duties.Duties
            .Where(duty => duty.Parts.Count > 0 && duty.Start.Seconds < Now + 3600 && duty.End.Seconds > Now + 3600)
            .ToList();
        List<Answer> answers = [];
        for (int number = 0; number < count; number++)
        {
            await Task.Delay(TimeSpan.FromSeconds(2));
            string duty = working[number * working.Count / count].Id;
            var (seconds, plan) = await TellAsync(new Instruction { Absence = new() { Duty = duty } });
            var crews = plan.Crews;
            answers.Add(new(seconds, plan.Figures.Seconds, crews.ChangedDuties, plan.CancelledLegs, crews.Gaps.Count));
            await TellAsync(new Instruction { Back = duty });
        }

        return answers;

        Task<(double Seconds, PlanSummary Plan)> TellAsync(Instruction instruction) => connection.TimeAsync(() =>
            connection.SendAsync(new() { Author = Operator.Author, Instructions = { instruction } }, default));
    }

    private sealed record Answer(double Seconds, double Planning, int ChangedDuties, int CancelledLegs, int Gaps);
}

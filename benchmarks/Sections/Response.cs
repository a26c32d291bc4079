using RailOps.Benchmarks.Loop;
using RailOps.Contracts;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// From declaring a blockade of an hour until its plan has come, with five processes on RabbitMQ and Redis.
/// </summary>
internal static class Response
{
    private const int Now = 10 * 3600;

    // A cleared blockade then shapes no zones. What it made final within the notice still stands, as the clock does not
    // move.
    private static readonly string[] Settings = [Operator.RailwaySetting, "Control:TransitionMinutes=0"];

    public static string Run(Bench bench)
    {
        int count = bench.Quick ? 3 : 20;
        return Figures.Table(
            "Build | Median, s | Longest | Within 1 s | In the partitioner: median | Median cost",
            bench.Builds.Select(build =>
                Row(build.Name, bench.MeasureDeployed(
                    $"response.{build.Name}", Settings, MeasureAsync, build.Folder))));

        async Task<List<Answer>> MeasureAsync(Cluster.Deployment system)
        {
            var (tracker, _, publisher) = await system.StartCoreAsync();
            var worker = await system.StartAsync("ZoneSolver");
            using var connection = new RailOpsClient(tracker.Grpc, publisher.Grpc);
            await connection.BeginAsync(Now);
            await worker.Child.SaysAsync("Ready for jobs");
            return await DeclareAsync(connection, count);
        }
    }

    private static string Row(string name, List<Answer> answers) =>
        $"{name} | {answers.Select(one => one.Seconds).Median():0.00} | {answers.Max(one => one.Seconds):0.00}"
        + $" | {answers.Count(one => one.Seconds <= 1)} of {answers.Count}"
        + $" | {answers.Select(one => one.Planning).Median():0.00}"
        + $" | {answers.Select(one => one.Cost).Median():#,0}";

    // Sections are taken at even intervals from the busiest to the quietest.
    private static async Task<List<Answer>> DeclareAsync(RailOpsClient connection, int count)
    {
        var railway = PaperCase.Railway;
        var byTraffic =
            railway.Timetable.Rows.Where(row => !row.IsLast).CountBy(row => row.Section)
                .OrderByDescending(legs => legs.Value).ToList();
        List<Answer> answers = [];
        for (int number = 0; number < count; number++)
        {
            await Task.Delay(TimeSpan.FromSeconds(2));
            var section = railway.Sections[byTraffic[number * byTraffic.Count / count].Key];
            var blockade = new Declaration
            {
                Id = $"{number}",
                Blockade = new() { From = section.From, To = section.To },
            };
            var (seconds, plan) = await connection.TimeAsync(async () =>
                await connection.Tracking.DeclareDisruptionAsync(
                    new() { Author = Operator.Author, Disruption = blockade }));
            answers.Add(new Answer(seconds, plan.Figures.Seconds, plan.Cost));
            await connection.TimeAsync(async () =>
                await connection.Tracking.ClearDisruptionAsync(new() { Author = Operator.Author, Id = blockade.Id }));
        }

        return answers;
    }

    private sealed record Answer(double Seconds, double Planning, double Cost);
}

using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using RailOps.Benchmarks.Loop;
using RailOps.Cli.Live;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Simulation;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// What "why not?" says that a decision costs, beside what the plan gains in cost once it is pinned. Each question is
/// put to a RailOps of its own, seven minutes into a blockade on the sample railway.
/// </summary>
internal static class WhyNots
{
    private const double CloseShare = 0.1, CloseCost = 500;

    private static readonly ServiceTime Blocked = ServiceTime.At(8, 0), Asked = ServiceTime.At(8, 7);

    public static string Run(Bench bench)
    {
        var railway = RailwayFile.Read("samples/railway.json");
        var pins = Questions(railway).Take(bench.Quick ? 12 : 110).Index();
        var answers = pins.AsParallel().AsOrdered()
            .Select(pin => bench.Measure($"why-not.{pin.Index}", () => AskAsync(railway, pin.Item)))
            .OfType<Answer>()
            .Where(answer => answer.Said != 0 || answer.OncePinned != 0)
            .ToList();
        return Figures.Table(
            "Questions with a price | Within a tenth, or within 500 | Off by over a quarter and 500 | Median, s",
            [
                $"{answers.Count} | {answers.Count(answer => answer.IsWithin(CloseShare))}"
                    + $" | {answers.Count(answer => !answer.IsWithin(0.25))}"
                    + $" | {answers.Select(answer => answer.Seconds).Median():0.00}",
            ]);
    }

    // They are about the calls near the blockade in the next hour, of each kind in turn.
    private static IEnumerable<object> Questions(Railway railway)
    {
        string[] near = ["kgm", "fer", "ash", "mar", "ott"];
        var calls = (
            from train in railway.Trains
            from call in train.Calls
            where near.Contains(call.Station) && call.Departure > Asked + 480 && call.Departure < Asked + 3600
            select (Train: train.Id, Call: call)).ToArray();
        var random = new Random(1);
        for (int number = 0; ; number++)
        {
            var (train, call) = calls[random.Next(calls.Length)];
            string station = call.Station;
            var others = calls.Where(other => other.Call.Station == station && other.Train != train)
                .OrderBy(other => Math.Abs(other.Call.Departure!.Value - call.Departure!.Value));
            string other = others.ElementAt(random.Next(3)).Train;
            var platforms = railway.FindStation(station)!.Platforms;
            yield return (number % 5) switch
            {
                0 => new { type = "platform", train, station, platform = platforms[random.Next(platforms.Count)].Id },
                1 => new { type = "turn", station, from = train, to = other },
                2 => new { type = "order", station, first = other, second = train },
                3 => new { type = "noTurn", station, train },
                _ => new { type = "cancellation", train, from = station },
            };
        }
    }

    // It is null if the pin cannot hold, or has no effect.
    private static async Task<Answer?> AskAsync(Railway railway, object pin)
    {
        await using var host = await AllInOne.StartAsync(AllInOne.Isolated.With("Control:WorkLimit", Trial.WorkLimit));
        using var connection = host.Connect();
        using var web = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = host.Http };
        var scenario = new Scenario(Blocked) { Disruptions = [new Blockade("ash", "mar", Blocked, Blocked + 3000)] };
        await new Simulator(railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan }.RunAsync(
            Asked, default);
        double before = (await connection.Plans.GetPlanAsync(new())).Summary.Cost;

        var clock = Stopwatch.StartNew();
        using var asked = await web.PostAsJsonAsync("api/why-not", pin);
        var answer = await asked.Content.ReadFromJsonAsync<JsonElement>();
        double seconds = clock.Elapsed.TotalSeconds;
        if (!asked.IsSuccessStatusCode || answer.GetProperty("extraCost").ValueKind == JsonValueKind.Null
            || !answer.GetProperty("hasEffect").GetBoolean())
        {
            return null;
        }

        var (_, pinned) =
            await connection.TimeAsync(() => web.PostAsJsonAsync("api/pins", new { by = Operator.Author, pin }));
        return new Answer($"{answer.GetProperty("text")}", answer.GetProperty("extraCost").GetDouble(), pinned.Cost
            - before, seconds);
    }

    private sealed record Answer(string Pin, double Said, double OncePinned, double Seconds)
    {
        public bool IsWithin(double share) =>
            Math.Abs(Said - OncePinned) <= Math.Max(CloseCost, share * Math.Abs(OncePinned));
    }
}

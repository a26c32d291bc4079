using Microsoft.Extensions.DependencyInjection;
using RailOps.Benchmarks.Loop;
using RailOps.Cli.Live;
using RailOps.Contracts;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Passengers;
using RailOps.Simulation;
using RailOps.Storage;
using static RailOps.Benchmarks.Figures;

namespace RailOps.Benchmarks.Hard;

/// <summary>
/// The plan that answers a pin, beside the plan a minute later. Five minutes into each railway's first hard incident,
/// trains are pinned to other platforms at its busiest station, one every other minute.
/// </summary>
internal static class HardPins
{
    private const int StepsBeforeFirstPin = 5, StepsPerPin = 2;

    public static string Run(Bench bench)
    {
        var cases = HardCase.Published(quick: false).DistinctBy(one => one.Railway)
            .Take(bench.Quick ? 1 : int.MaxValue);
        var runs = cases.AsParallel().AsOrdered()
            .Select(one =>
                (one.Name, Pins: bench.Measure($"{one.Name}.pins", () => PinAsync(one, bench.Quick ? 1 : 4))));
        return Table(
            "Case | Pins | First plan over the next minute's: largest | The same for passengers",
            runs.Select(run => $"{run.Name} | {run.Pins.Count} | {run.Pins.Max(pin => pin.Trains):0.00}"
                + $" | {run.Pins.Max(pin => pin.Passengers):0.00}"));
    }

    private static async Task<List<Ratios>> PinAsync(HardCase one, int count)
    {
        var railway = RailwayFile.Read(one.Railway);
        var scenario = ScenarioFile.Read(one.Scenario, railway);
        int steps = StepsBeforeFirstPin + (StepsPerPin * count);
        var pins = new Queue<Pin>(PlatformPins(railway, scenario.Now + (60 * steps) + 600).Take(count));
        await using var host = await AllInOne.StartAsync(AllInOne.Isolated.With("Control:WorkLimit", Trial.WorkLimit));
        using var connection = host.Connect();
        var archive = host.Services.GetRequiredService<Archive>();
        var simulator = new Simulator(railway, scenario, connection) { Patience = Timeout.InfiniteTimeSpan };

        // The simulator waits for this handler, so each pin is given while the clock stands still.
        List<PlanInStore> answers = [];
        int heard = 0;
        simulator.Updated += update => HearAsync(update).GetAwaiter().GetResult();
        await simulator.RunAsync(scenario.Now + (60 * steps), CancellationToken.None);

        var assignment = new Assignment(railway, scenario, Gravity.Of(railway));
        double ToPassengers(PlanInStore plan) =>
            assignment.Of(Day.Of(railway, scenario, plan.Plan), default).ExtraGeneralised;
        return
        [
            .. answers.Chunk(2).Select(pair => new Ratios(
                pair[0].Stored.Summary.Cost / pair[1].Stored.Summary.Cost,
                ToPassengers(pair[0]) / ToPassengers(pair[1]))),
        ];

        async Task HearAsync(PlanUpdate update)
        {
            var plan = (await archive.PlanAsync(update.Plan.Summary.Version))!;
            if (answers.Count % 2 == 1 && plan.Stored.Summary.Now > answers[^1].Stored.Summary.Now)
                answers.Add(plan);
            else if (answers.Count % 2 == 0 && ++heard > StepsBeforeFirstPin && pins.TryDequeue(out var pin))
                answers.Add(await AnswerAsync(plan.Day.Record(pin)));
        }

        async Task<PlanInStore> AnswerAsync(StandingPin pin)
        {
            var batch = new ReportBatch { Author = Operator.Author, Instructions = { new Instruction { Pin = pin } } };
            var (_, summary) = await connection.TimeAsync(() => connection.SendAsync(batch, CancellationToken.None));
            return (await archive.PlanAsync(summary.Version))!;
        }
    }

    private static IEnumerable<Pin> PlatformPins(Railway railway, ServiceTime from)
    {
        string busiest = railway.Trains.SelectMany(train => train.Calls).CountBy(call => call.Station)
            .MaxBy(station => station.Value).Key;
        var arrivals = railway.Trains
            .SelectMany(train =>
                train.Calls.Skip(1).Zip(train.Calls, (call, before) => (train.Id, Call: call, From: before.Station)))
            .Where(one => one.Call.Station == busiest && one.Call.Arrival >= from)
            .OrderBy(one => one.Call.Arrival);
        foreach (var (train, call, before) in arrivals)
        {
            var other = railway.FindStation(busiest)!.Platforms
                .FirstOrDefault(platform => platform.Id != call.Platform && platform.From?.Contains(before) != false);
            if (other is not null)
                yield return new Pin(new PlatformUse(train, busiest, other.Id));
        }
    }

    /// <summary>The cost of the first plan over that of the next minute's.</summary>
    private sealed record Ratios(double Trains, double Passengers);
}

using System.Collections.Concurrent;
using RailOps.Benchmarks.Loop;
using RailOps.Charts;
using RailOps.Cli.Live;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Passengers;
using RailOps.Planning;
using RailOps.Simulation;
using RailOps.Synthetic;

namespace RailOps.Benchmarks.Sections;

/// <summary>
/// The closed loop through blockades of real lengths, with each way of dealing with an end that is not known.
/// </summary>
internal static class Uncertainty
{
    private const string Perfect = "perfect knowledge", Fixed = "a fixed guess of an hour, then the untrained median";
    private const string Reprieved = "the median, with a reprieve";

    private static readonly string Reprieve = $"Control:ReprieveMinutes={new ControlSettings().ReprieveMinutes}";

    /// <summary>Those of the thesis.</summary>
    private static readonly double[] Quantiles = [0.25, 0.5, 0.75, 0.85, 0.9];

    public static string Houten(Bench bench)
    {
        var thesis = RailwayFile.Read($"{Bench.Shared}/data/houten/railway.json");
        var policy = ScenarioFile
            .Read($"{Bench.Shared}/data/houten/cancel-1000.json", thesis).Policy.AtPublishedPrices();
        var line = new Line("houten", AllDay(thesis), policy, "ut", "htn", StepSeconds: 120);
        var runs = RunAll(bench, line, RealCase.Draw(bench.Quick ? 4 : 30), Quantiles);
        string chart = bench.Scratch("quantiles.svg");
        BoxPanel[] panels =
        [
            Panel("Extra generalised time, hours", run => Math.Max(0, run.PassengerHours)),
            Panel("Revisions of the end", run => run.Revisions), Panel("Reroutings", run => run.Reroutings),
        ];
        var plots = new BoxPlots(
            "Passengers against the planning quantile",
            [.. Quantiles.Select(share => $"{100 * share}%"), "true"],
            ["A blockade"],
            panels);
        File.WriteAllText(chart, plots.ToSvg().ToString());
        return $"{Table(runs)}\n\nThe chart is {chart}.";

        BoxPanel Panel(string title, Func<Ran, double> measure) =>
            new(title,
                [
                    .. Quantiles.Select(NameOf).Append(Perfect)
                        .Select(way => (double[][])[[.. runs[way].Select(measure)]]),
                ]);
    }

    private static string NameOf(double quantile) => quantile == 0.5 ? "the median" : $"the {100 * quantile}% quantile";

    // The thesis gives three hours of a timetable that repeats every half hour.
    private static Railway AllDay(Railway thesis) =>
        new(
            thesis.Name,
            thesis.Stations,
            thesis.Sections,
            [
                .. from hours in Enumerable.Range(-2, 6).Select(copy => 3 * copy)
                from train in thesis.Trains
                select train with
                {
                    Id = $"{train.Id}/{hours + 12}",
                    Calls =
                    [
                        .. train.Calls.Select(call =>
                            call with
                            {
                                Arrival = call.Arrival + (3600 * hours),
                                Departure = call.Departure + (3600 * hours),
                            }),
                    ],
                },
            ]);

    private static Dictionary<string, Ran[]> RunAll(Bench bench, Line line, List<RealCase> cases, double[] quantiles)
    {
        string model = bench.Measure("uncertainty.model", () =>
        {
            string[] years =
                [.. Enumerable.Range(2011, 12).Select(year => $"{RealCase.Folder}/disruptions-{year}.csv.gz")];
            var (code, log) = Bench.Execute(
                $"{bench.Published}/railops",
                ["forecast", "train", .. years, "--out", bench.Scratch("model.json.gz")]);
            return code == 0 ? bench.Scratch("model.json.gz") : throw new InvalidOperationException(log);
        });
        (string Name, string[] Settings)[] ways =
        [
            (Perfect, []), (Fixed, ["Predictor:Quantile=0.5"]),
            .. quantiles.Select(share =>
                (NameOf(share), (string[])[$"Predictor:Model={model}", $"Predictor:Quantile={share}"])),
            (Reprieved, [$"Predictor:Model={model}", "Predictor:Quantile=0.5", Reprieve]),
        ];

        // The longest go first and one at a time, so that no core is left idle at the end.
        var jobs = ways.Reverse()
            .SelectMany(way => cases.OrderByDescending(one => one.Minutes), (way, one) => (Way: way, Case: one));
        var oneByOne = Partitioner.Create(jobs, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(
            oneByOne, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, job => Measure(job.Way, job.Case));
        return ways.ToDictionary(way => way.Name, way => cases.Select(one => Measure(way, one)).ToArray());

        Ran Measure((string Name, string[] Settings) way, RealCase one) =>
            bench.Measure($"uncertainty.{line.Name}.{one.Id}.{way.Name}", () =>
                RunAsync(line, one, knows: way.Name == Perfect, way.Settings));
    }

    private static async Task<Ran> RunAsync(Line line, RealCase real, bool knows, string[] settings)
    {
        await using var host = await AllInOne.StartAsync(AllInOne.Isolated.With("Worker:Threads", 1)
            .With("Control:WorkLimit", 10)
            .With("Control:StepSeconds", line.StepSeconds).With("Control:ReprieveMinutes", 0)
            .With(settings));
        using var connection = host.Connect();
        var scenario = new Scenario(real.From)
        {
            Policy = line.Policy,
            Disruptions = [new Blockade(line.From, line.To, real.From, real.Until)],
        };
        var simulator = new Simulator(line.Railway, scenario, connection)
        {
            Date = DateOnly.FromDateTime(real.Start),
            Cause = knows ? null : real.Cause,
            Patience = Timeout.InfiniteTimeSpan,
        };
        var day = Day.Of(
            line.Railway, scenario, await simulator.RunAsync(real.Until + line.StepSeconds, default)
                ?? throw new InvalidOperationException($"Case {real.Id} has no whole day."));
        var verdict = Checker.Check(day) is { Valid: true } valid
            ? valid
            : throw new InvalidOperationException($"Case {real.Id} is invalid.");

        // The same passengers under every way, for long enough to feel the most pessimistic.
        var impact = new Assignment(
            line.Railway, scenario, Gravity.Of(line.Railway),
            new(real.From.Seconds - 3600, real.Until.Seconds + 7200))
        {
            Cores = 1,
        }.Of(simulator.Log.News(line.Railway), day);
        return new(
            verdict.Cost,
            impact.ExtraGeneralised / 3600, impact.Reroutings,
            simulator.Log.Revisions,
            simulator.Log.Withdrawn);
    }

    private static string Table(Dictionary<string, Ran[]> runs)
    {
        var perfect = runs[Perfect];
        var median = runs[NameOf(0.5)];
        return Figures.Table(
            "Planning for | Mean cost | Times perfect knowledge, median | Above perfect knowledge, 95% interval |"
                + " Share of the median's gap closed | Passenger hours | Revisions | Withdrawn",
            runs.Select(way => $"{way.Key} | {way.Value.Average(run => run.Cost):#,0}"
                + $" | {way.Value.Zip(perfect, (run, best) => (run.Cost + 1) / (best.Cost + 1)).Median():0.00}"
                + $" | {Interval(cases => Excess(way.Value, cases), "#,0")}"
                + $" | {Interval(cases => 1 - (Excess(way.Value, cases) / Excess(median, cases)), "0%")}"
                + $" | {way.Value.Average(run => run.PassengerHours):#,0;-#,0;''} |"
                + $" {way.Value.Average(run => run.Revisions):0.0}"
                + $" | {way.Value.Average(run => run.Withdrawn):0.0}"));

        double Excess(Ran[] way, int[] cases) => cases.Average(one => way[one].Cost - perfect[one].Cost);

        // By the bootstrap, over the cases, which are the same for every way.
        string Interval(Func<int[], double> figure, string format)
        {
            var random = new Random(1);
            double[] draws =
            [
                .. Enumerable
                    .Range(0, 2000)
                    .Select(_ => figure([.. perfect.Select(_ => random.Next(perfect.Length))]))
                    .Where(double.IsFinite),
            ];
            double[] shown =
            [
                figure([.. Enumerable.Range(0, perfect.Length)]),
                .. ((double[])[0.025, 0.975])
                    .Select(share => draws is [] ? double.NaN : BoxPlots.Quantile(draws, share)),
            ];
            return $"{shown[0].ToString(format, null)} ({shown[1].ToString(format, null)} to"
                + $" {shown[2].ToString(format, null)})";
        }
    }

    private sealed record Line(string Name, Railway Railway, Policy Policy, string From, string To, int StepSeconds);

    private sealed record Ran(double Cost, double PassengerHours, double Reroutings, int Revisions, int Withdrawn);
}

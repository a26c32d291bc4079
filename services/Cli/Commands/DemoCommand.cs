using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using RailOps.Cli.Live;
using RailOps.Cli.Output;
using RailOps.Formats;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Reporting;
using RailOps.Simulation;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class DemoCommand : Command
{
    private const double UsualSpeed = 15;

    private readonly Option<int?> _port = Port();
    private readonly Option<bool> _noBrowser = new("--no-browser") { Description = "Do not open the page." };
    private readonly Option<double?> _speed =
        Number("--speed", "TIMES", 0.01, 100_000.0, $"How much faster than real time. [default: {UsualSpeed}]");
    private readonly Option<string[]> _set = Set();

    public DemoCommand()
        : base("demo", "Control the sample railway live, through a blockade, with simulated trains.")
    {
        foreach (var option in (Option[])[_port, _noBrowser, _speed, _set])
            Add(option);
        SetAction(given => (int)RunAsync(given).GetAwaiter().GetResult());
    }

    private static void Browse(Uri page)
    {
        // Left on this terminal, xdg-open would list each browser that it lacks, or let a text browser take it over.
        var start = OperatingSystem.IsLinux()
            ? new ProcessStartInfo("/bin/sh", ["-c", "xdg-open \"$0\" </dev/null >/dev/null 2>&1", page.ToString()])
            : new ProcessStartInfo(page.ToString()) { UseShellExecute = true };
        try
        {
            Process.Start(start)?.Dispose();
        }
        catch (Win32Exception)
        {
            // There is no browser, and the address has been printed.
        }
    }

    private async Task<ExitCode> RunAsync(ParseResult given)
    {
        using var interruption = new Interruption();
        var railway = RailwayFile.Read(Samples.Open("railway.json"));
        var (crews, _) =
            CrewFolder.Read([Samples.Open("crews/run_events.txt"), Samples.Open("crews/rules.json")], railway);
        var scenario = ScenarioFile.Read(Samples.Open("scenarios/demo.json"), railway) with { Crews = crews };
        double speed = given.GetValue(_speed) ?? UsualSpeed;
        var pace = new Pace(speed);
        await using var host = await AllInOne.StartAsync(
            AllInOne.Simulated.With("Host:Port", given.GetValue(_port)).With("Logging:LogLevel:RailOps", "Warning")
                .With(given.GetValue(_set)),
            new DemoClock(pace),
            Samples.Open("contingency-plans.csv"));
        Terminal.Out.Print(
            new SummaryLine($"The control room is at {host.Http} and the gRPC API at {host.Grpc}", Tone.Good),
            new SummaryLine(
                $"{railway.Name} runs at {Words.Number(speed)} times real time. Ctrl-C ends the demo.", Tone.Quiet),
            new SummaryLine($"Its {crews.Duties.Count} duties are generated, and are nobody's real work.", Tone.Quiet),
            new SummaryLine($"{scenario.Name} is about to begin.", Tone.Quiet));
        if (!given.GetValue(_noBrowser))
            Browse(AllInOne.Reachable(host.Http));

        using var connection = host.Connect();
        var simulator = new Simulator(railway, scenario, connection) { Pace = pace, RepeatsDaily = true };
        simulator.Updated += new PlanNews(Terminal.Out, simulator.Zone).Tell;
        try
        {
            await simulator.RunAsync(
                new ServiceTime(railway.Timetable.Rows.Max(row => row.Arrival)), CancellationToken.None,
                interruption.Token);
            Terminal.Out.Print(new SummaryLine("The day is over. Its last plan stays on the page.", Tone.Quiet));
            await Task.Delay(Timeout.Infinite, interruption.Token);
        }
        catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
        {
            // A demo always ends by being cancelled.
        }

        return ExitCode.Done;
    }
}

using RailOps.Tests.Room;

namespace RailOps.Tests.Cli;

public sealed class PassengerCommandTests : IDisposable
{
    private static readonly string[] Solve =
    [
        "solve",
        "--railway",
        Places.InRepository("samples/railway.json"),
        "--scenario",
        Places.InRepository("samples/scenarios/blockade.json"),
        "--out", "out.json", "--work-limit", "40", "--json",
    ];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public async Task A_table_of_demand_gives_the_passengers_of_the_figures_and_of_the_report()
    {
        File.WriteAllText(_here["demand.csv"], "From;To;Passengers;Start;End\r\nash;mar;120;8:00;8:30\r\n");

        var passengers =
            (await _here.Run(
                [.. Solve, "--objective", "passengers", "--demand", "demand.csv", "--report", "report.html"]))
                .Json.GetProperty("passengers");

        Assert.Equal(120, passengers.Number("passengers"), 0.5);
        Assert.False(passengers.GetProperty("estimated").GetBoolean());
        Assert.Contains("id='passengers'", File.ReadAllText(_here["report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_unknown_station_in_it_is_refused_with_its_line()
    {
        File.WriteAllText(_here["demand.csv"], "from,to,passengers\nash,mar,5\nash,Nowhere,5\n");

        var result = await _here.Run([.. Solve, "--demand", "demand.csv"]);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("demand.csv:3", result.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain("out.json", _here.Files);
    }
}

using System.CommandLine;
using RailOps.Formats;
using RailOps.Model;
using RailOps.Passengers;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

internal sealed class PassengerOptions
{
    private readonly Option<bool> _estimate =
        new("--passengers")
        {
            Description = "Also tell what the plan does to passengers, whose numbers are estimated.",
        };

    private readonly Option<int?> _seats = Number(
        "--bus-seats", "N", 1, BusSizing.MostSeats,
        $"With --demand: how many passengers a replacement bus takes. [default: {BusSizing.UsualSeats}]");

    public Option<string> Table { get; } =
        File("--demand", "The same from a CSV table: from, to, passengers, and perhaps start and end.");

    public Option[] All => [_estimate, Table, _seats];

    /// <summary>Reads the demand. It is null unless passengers are wanted.</summary>
    public Demand? Read(ParseResult given, Railway railway, bool needed) =>
        given.GetValue(Table) is { } path ? DemandFile.Read(InputFile.Read(path), railway)
        : needed || given.GetValue(_estimate) ? Gravity.Of(railway)
        : null;

    /// <exception cref="UsageException">Seats are given, but no passengers to fill them.</exception>
    public int BusSeats(ParseResult given) => given.GetValue(_seats) is not { } seats ? BusSizing.UsualSeats
        : given.GetValue(Table) is null ? throw new UsageException("--bus-seats needs --demand")
        : seats;
}

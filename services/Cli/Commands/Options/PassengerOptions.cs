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

    public Option<string> Table { get; } =
        File("--demand", "The same from a CSV table: from, to, passengers, and perhaps start and end.");

    public Option[] All => [_estimate, Table];

    /// <summary>Reads the demand. It is null unless passengers are wanted.</summary>
    public Demand? Read(ParseResult given, Railway railway, bool needed) =>
        given.GetValue(Table) is { } path ? DemandFile.Read(InputFile.Read(path), railway)
        : needed || given.GetValue(_estimate) ? Gravity.Of(railway)
        : null;
}

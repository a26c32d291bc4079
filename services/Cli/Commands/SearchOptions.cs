using System.CommandLine;
using RailOps.Model;
using RailOps.Rescheduling;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>The options that say how to search, and for how long.</summary>
internal sealed class SearchOptions
{
    private const double DefaultSeconds = 1;

    private readonly Option<double?> _timeLimit =
        Number("--time-limit", "SECONDS", 0.0, 86_400.0, $"Counted from the start of the process. [default: {DefaultSeconds}]");

    private readonly Option<long?> _workLimit =
        Number("--work-limit", "UNITS", 1, 1_000_000_000L, "In place of a time limit, for a repeatable plan. A unit is 1 to 3 ms.");

    private readonly Option<int?> _seed = Number("--seed", "N", 0, int.MaxValue, "Seeds the search. [default: 0]");

    private readonly Option<int?> _workers =
        Number("--workers", "N", 1, 256, "Searches run side by side. [default: one per core; 2 with --work-limit]");

    private readonly Option<string> _method = MethodName();

    private readonly Option<bool> _whole = new("--whole") { Description = "With --method milp: solve the mesoscopic model whole." };

    public Option[] All => [_timeLimit, _workLimit, _method, _whole, _seed, _workers];

    /// <exception cref="UsageException">The options contradict each other.</exception>
    public void Validate(ParseResult given)
    {
        if (given.GetValue(_timeLimit) is not null && given.GetValue(_workLimit) is not null)
            throw new UsageException("give --time-limit or --work-limit, not both");
        if (given.GetValue(_whole) && given.GetValue(_method) != "milp")
            throw new UsageException("--whole needs --method milp");
    }

    public Request Request(ParseResult given, Scenario scenario) => new(scenario)
    {
        Method = given.GetValue(_whole) ? Method.WholeMilp : Enum.Parse<Method>(given.GetRequiredValue(_method), ignoreCase: true),
        TimeLimit = TimeSpan.FromSeconds(given.GetValue(_timeLimit) ?? DefaultSeconds),
        WorkLimit = given.GetValue(_workLimit),
        Seed = given.GetValue(_seed) ?? 0,
        Workers = given.GetValue(_workers),
    };
}

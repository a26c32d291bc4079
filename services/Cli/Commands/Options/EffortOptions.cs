using System.CommandLine;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>What is null was not given.</summary>
internal sealed record Effort(double? Seconds, long? Work, int Seed, int? Workers);

/// <summary>The options that say how long any search goes on, and on how many cores.</summary>
internal sealed class EffortOptions(double mostSeconds, string timeHelp, string workHelp, string workersHelp)
{
    private readonly Option<double?> _timeLimit = Number("--time-limit", "SECONDS", 0.0, mostSeconds, timeHelp);
    private readonly Option<long?> _workLimit = Number("--work-limit", "UNITS", 1, 1_000_000_000L, workHelp);
    private readonly Option<int?> _seed = Number("--seed", "N", 0, int.MaxValue, "Seeds the search. [default: 0]");
    private readonly Option<int?> _workers = Number("--workers", "N", 1, 256, workersHelp);

    /// <summary>Makes the options for one search, with its default time limit.</summary>
    public EffortOptions(string usualTime)
        : this(
            86_400,
            $"Counted from the start of the process. [default: {usualTime}]",
            "In place of a time limit, for a repeatable result. A unit is 1 to 3 ms.",
            "Searches run side by side. [default: one per core; 2 with --work-limit]")
    {
    }

    public Option[] All => [_timeLimit, _workLimit, _seed, _workers];

    /// <exception cref="UsageException">The options contradict each other.</exception>
    public Effort Read(ParseResult given) =>
        given.GetValue(_timeLimit) is not null && given.GetValue(_workLimit) is not null
            ? throw new UsageException("give --time-limit or --work-limit, not both")
            : new(given.GetValue(_timeLimit), given.GetValue(_workLimit), given.GetValue(_seed)
                ?? 0, given.GetValue(_workers));
}

using System.CommandLine;
using RailOps.Model;
using RailOps.Rescheduling;
using static RailOps.Cli.Commands.CommonOptions;

namespace RailOps.Cli.Commands;

/// <summary>The options that say how to search for a plan, and for how long.</summary>
internal sealed class SearchOptions
{
    private const double DefaultSeconds = 1, AssigningSeconds = 5, PassengerSeconds = 20;

    /// <summary>How long a search that was given no limit goes on rather than hand over a jam.</summary>
    private const double JammedSeconds = 10;

    private readonly EffortOptions _effort =
        new($"{DefaultSeconds}, or {JammedSeconds} in a jam; more with passengers");
    private readonly Option<string> _method = MethodName();
    private readonly Option<bool> _whole =
        new("--whole") { Description = "With --method milp: solve the mesoscopic model whole." };

    private readonly Option<string> _objective =
        new Option<string>("--objective")
        {
            Description = "The scenario's prices, or passengers' time. [default: trains]",
        }
            .AcceptOnlyFromAmong("trains", "passengers");

    public Option[] All => [_objective, _method, _whole, .. _effort.All];

    /// <exception cref="UsageException">The options contradict each other.</exception>
    public void Validate(ParseResult given)
    {
        _ = _effort.Read(given);
        if (given.GetValue(_whole) && given.GetValue(_method) != "milp")
            throw new UsageException("--whole needs --method milp");
        if (IsForPassengers(given) && given.GetValue(_method) is "dispatcher" or "wait")
            throw new UsageException("a baseline follows a rule, and can have no --objective");
    }

    public bool IsForPassengers(ParseResult given) => given.GetValue(_objective) == "passengers";

    public Request Request(ParseResult given, Scenario scenario, bool assigns)
    {
        var effort = _effort.Read(given);
        double usual = IsForPassengers(given) ? PassengerSeconds : assigns ? AssigningSeconds : DefaultSeconds;
        return new(scenario)
        {
            Method = given.GetValue(_whole)
                ? Method.WholeMilp
                : Enum.Parse<Method>(given.GetRequiredValue(_method), ignoreCase: true),
            TimeLimit = TimeSpan.FromSeconds(effort.Seconds ?? usual),
            JammedTimeLimit = effort.Seconds is null ? TimeSpan.FromSeconds(JammedSeconds) : null,
            WorkLimit = effort.Work,
            Seed = effort.Seed,
            Workers = effort.Workers,
        };
    }
}

using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling;

public enum Method
{
    /// <summary>The tuned anytime search over both levels.</summary>
    Auto,

    /// <summary>The macroscopic model, then the mesoscopic one with its cancellations and turns.</summary>
    Milp,

    /// <summary>The mesoscopic model whole. On a small railway it proves the optimum.</summary>
    WholeMilp,

    /// <summary>
    /// Trains turn at the last station that allows it, into the first departure; first come, first served.
    /// </summary>
    Dispatcher,

    /// <summary>Nothing is cancelled.</summary>
    Wait,
}

/// <summary>A scenario to solve, and how.</summary>
public sealed record Request(Scenario Scenario)
{
    public Method Method { get; init; } = Method.Auto;

    /// <summary>The search overruns it only to find a first plan, and then by at most a minute.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Replaces the time limit, so that the same request gives the same plan on any machine.
    /// One unit is one to three milliseconds of search.
    /// </summary>
    public long? WorkLimit { get; init; }

    /// <summary>
    /// A second limit. If it is longer, it replaces the time limit for as long as the plan <see
    /// cref="Outcome.IsJammed">is jammed</see>.
    /// </summary>
    public TimeSpan? JammedTimeLimit { get; init; }

    /// <summary>The same for the work limit.</summary>
    public long? JammedWorkLimit { get; init; }

    public int Seed { get; init; }

    /// <summary>
    /// Searches that run side by side. By default one per core, as far as memory allows, or two under a work limit.
    /// </summary>
    public int? Workers { get; init; }

    /// <summary>The plan in force. The search starts from its decisions, and it need no longer be valid.</summary>
    public Plan? Start { get; init; }

    /// <summary>
    /// Added, while searching, for each decision that differs from <see cref="Start"/> or, without one, the timetable.
    /// </summary>
    public double ChangeCost { get; init; }

    /// <summary>
    /// The ids of the trains that may differ from <see cref="Start"/> or the timetable; null means all.
    /// </summary>
    public IReadOnlyCollection<string>? Touchable { get; init; }

    /// <summary>
    /// Called, from any thread but never twice at once, for the first valid plan and for each better one.
    /// </summary>
    public Action<Progress>? OnProgress { get; init; }

    /// <summary>
    /// The notice and prices of change. They are set when <see cref="Start"/> has been announced on a running railway.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StabilityRules? Stability { get; init; }

    /// <summary>Events that are not to be planned before a time, for reasons that the rules do not know.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<Hold> Holds { get; init; } = [];

    /// <summary>The legs for which no crew has been found. They do not run, unless they must.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<CallIndex> Uncrewed { get; init; } = [];

    internal double ReversalCost => Stability?.OrderGain ?? ChangeCost;
}

/// <summary>The cost of the best plan after some time in the search.</summary>
public readonly record struct Progress(TimeSpan Elapsed, double Cost);

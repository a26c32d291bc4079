using System.ComponentModel.DataAnnotations;
using RailOps.Contracts.Store;
using RailOps.Rescheduling;

namespace RailOps.Planning;

/// <summary>How the loop runs. Every service that reads it should be given the same.</summary>
public sealed class ControlSettings
{
    public const int MostSearches = 64;

    [Range(1, 3600)]
    public int StepSeconds { get; set; } = 60;

    [Range(1, 1440)]
    public int HorizonMinutes { get; set; } = 75;

    /// <summary>How long after a disruption trains may still be cut and turned.</summary>
    [Range(0, 1440)]
    public int TransitionMinutes { get; set; } = 30;

    [Range(1, 1024)]
    public int Zones { get; set; } = 4;

    /// <summary>The most iterations in one search.</summary>
    [Range(0, 100)]
    public int MostIterations { get; set; } = 7;

    /// <summary>An iteration that gains no more than this share of the cost still to come is the last.</summary>
    [Range(0.0, 1.0)]
    public double LeastImprovement { get; set; } = 0.01;

    /// <summary>The iterations of one search end after this many seconds.</summary>
    [Range(0.0, 3600.0)]
    public double MostSeconds { get; set; } = 60;

    /// <summary>How soon a change of disruption is to be answered with a plan.</summary>
    [Range(0.0, 3600.0)]
    public double ResponseSeconds { get; set; } = 1;

    /// <summary>
    /// Units of search in a step's first iteration, over all its jobs. By default it suits the method.
    /// </summary>
    [Range(1, 1_000_000)]
    public int? IterationWork { get; set; }

    /// <summary>
    /// Units of search a step, over all its jobs. It replaces every limit of time, so that a run can be repeated.
    /// </summary>
    [Range(1, 1_000_000_000)]
    public int? WorkLimit { get; set; }

    /// <summary>The most units of search between one step and the next; 0 for none.</summary>
    [Range(0, 1_000_000)]
    public int WorkBetweenSteps { get; set; } = 2_000;

    /// <summary>
    /// If it is longer than a step, the search between steps runs only once in so many seconds of the railway's clock,
    /// and after each change of disruption. The other steps only repair the plan.
    /// </summary>
    [Range(0, 3600)]
    public int SearchIntervalSeconds { get; set; }

    /// <summary>
    /// How many workers search the whole railway side by side, each with the full work. By default it is one fewer
    /// than there are threads in all the workers, or one under a work limit.
    /// </summary>
    [Range(1, MostSearches)]
    public int? Searches { get; set; }

    /// <summary>
    /// A plan that gains more than this share of the cost still to come replaces a disruption's first answer whole.
    /// </summary>
    [Range(0.0, 1.0)]
    public double ReplacingImprovement { get; set; } = 0.15;

    [AllowedValues(Method.Auto, Method.Milp, Method.Dispatcher, Method.Wait,
        ErrorMessage = "must be auto, milp, dispatcher or wait")]
    public Method Method { get; set; } = Method.Auto;

    [Range(0, int.MaxValue)]
    public int Seed { get; set; }

    /// <summary>The least gain in cost for each order, platform, track, stop or leg that changes.</summary>
    [Range(0.0, 1e9)]
    public double ChangeGain { get; set; } = 20;

    /// <summary>The least gain in cost for each new turn or shunt.</summary>
    [Range(0.0, 1e9)]
    public double TurnGain { get; set; } = 600;

    /// <summary>
    /// The least gain in cost for each minute that a new turn or shunt lies ahead. The first steps of a disruption
    /// waive it.
    /// </summary>
    [Range(0.0, 1e6)]
    public double HasteGain { get; set; } = 90;

    /// <summary>The least gain in cost for each turn, shunt or cancellation that is withdrawn.</summary>
    [Range(0.0, 1e9)]
    public double WithdrawalGain { get; set; } = 3600;

    /// <summary>The least gain in cost for each turn that strays from its line's pattern.</summary>
    [Range(0.0, 1e9)]
    public double PatternGain { get; set; } = 600;

    [Range(0, 1800)]
    public int TurnNoticeSeconds { get; set; } = 300;

    [Range(0, 1800)]
    public int PlatformNoticeSeconds { get; set; } = 180;

    [Range(0, 1800)]
    public int OrderNoticeSeconds { get; set; } = 120;

    /// <summary>How long after its train was due a provisional cancellation can still be withdrawn.</summary>
    [Range(0, 120)]
    public int ReprieveMinutes { get; set; } = 10;

    /// <summary>Whether a partitioner loads the day and rehearses before its first disruption.</summary>
    public bool WarmUp { get; set; } = true;

    /// <summary>How long a leader that has gone quiet keeps the lead.</summary>
    [Range(0.5, 600.0)]
    public double LeaseSeconds { get; set; } = 5;

    /// <summary>Whether ordinary steps leave the search to the time between them.</summary>
    public bool SearchesBetweenSteps => Method == Method.Auto && MostIterations > 0 && WorkBetweenSteps > 0;

    /// <summary>Whether some steps have no search after them.</summary>
    public bool SkipsSearches => SearchesBetweenSteps && SearchIntervalSeconds > StepSeconds;

    /// <summary>What an ordinary step is told of these.</summary>
    public StepBrief Brief(long snapshot, long announced) => new()
    {
        Snapshot = snapshot,
        Announced = announced,
        Method = Method.ToString(),
        Seed = Seed,
        ChangeGain = ChangeGain,
        TurnGain = TurnGain,
        HasteGain = HasteGain,
        WithdrawalGain = WithdrawalGain,
        PatternGain = PatternGain,
        TurnNotice = TurnNoticeSeconds,
        PlatformNotice = PlatformNoticeSeconds,
        OrderNotice = OrderNoticeSeconds,
    };
}

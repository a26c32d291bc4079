using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>How to repair the duties of a day.</summary>
internal sealed record CrewRequest
{
    private const double WorkForStep = 30, WorkForAnswer = 250;

    /// <summary>The duties of an earlier repair, which this one starts from. Null means those in force.</summary>
    public IReadOnlyList<ChangedDuty>? Start { get; init; }

    /// <summary>Whether trains may be asked to wait for their crews.</summary>
    public bool MayWait { get; init; } = true;

    /// <summary>What that costs. Without it, a wait is taken to be as dear as a cancellation.</summary>
    public WaitPrice? WaitPrice { get; init; }

    /// <summary>Whether a leg cannot be cancelled, as when its train is where it can neither end nor turn.</summary>
    public Predicate<CallIndex> MustRun { get; init; } = _ => false;

    /// <summary>The seconds that a person needs before a train that they have not been told of.</summary>
    public int Notice { get; init; }

    /// <summary>The price of telling a person anything other than the duty in force.</summary>
    public double NewAdvice { get; init; }

    /// <summary>
    /// The same for a new change in place of one that lies ahead, and for taking back one that is due soon.
    /// </summary>
    public double Withdrawal { get; init; }

    /// <summary>Whether to look for cheaper versions of the duties that are changed but not broken.</summary>
    public bool Improves { get; init; } = true;

    /// <summary>The units of work after which it only looks for crews for the tasks that still have none.</summary>
    public double Work { get; init; } = double.MaxValue;

    /// <summary>Once it says so, the same holds.</summary>
    public Func<bool> IsOverdue { get; init; } = () => false;

    public int Seed { get; init; }

    /// <summary>
    /// What a step of a running railway asks. People get the same notice of a new train as of a turn.
    /// </summary>
    public static CrewRequest OfStep(Request request, bool isAnswer) => new()
    {
        Notice = request.Stability?.TurnNotice ?? 0,
        NewAdvice = request.Stability?.TurnGain ?? 0,
        Withdrawal = request.Stability?.WithdrawalGain ?? 0,
        Improves = isAnswer,
        Work = isAnswer ? WorkForAnswer : WorkForStep,
        Seed = request.Seed,
    };
}

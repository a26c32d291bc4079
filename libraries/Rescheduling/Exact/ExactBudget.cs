using System.Diagnostics;

namespace RailOps.Rescheduling.Exact;

/// <summary>
/// How long a solve may take. Without a time it runs on one thread and gives the same result every time.
/// </summary>
/// <param name="Time">On the clock, building the model included.</param>
/// <param name="DeterministicSeconds">CP-SAT's own measure of work, which is the same on every machine.</param>
internal readonly record struct ExactBudget(TimeSpan? Time, double? DeterministicSeconds, int Workers, int Seed)
{
    public bool IsSpent => Time <= TimeSpan.Zero || DeterministicSeconds <= 0;

    public ExactBudget Share(double share) =>
        this with { Time = Time * share, DeterministicSeconds = DeterministicSeconds * share };
}

/// <summary>A budget that is being spent, from the moment this is made.</summary>
internal sealed class Allowance(ExactBudget budget)
{
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    /// <summary>The deterministic seconds used so far.</summary>
    public double Work { get; set; }

    public ExactBudget Left =>
        budget with { Time = budget.Time - _clock.Elapsed, DeterministicSeconds = budget.DeterministicSeconds - Work };
}

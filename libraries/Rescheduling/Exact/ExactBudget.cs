namespace RailOps.Rescheduling.Exact;

/// <summary>How long a solve may take. Without <paramref name="Time"/> it runs on one thread and gives the same result every time.</summary>
/// <param name="Time">On the clock, building the model included.</param>
/// <param name="DeterministicSeconds">CP-SAT's own measure of work, which is the same on every machine.</param>
internal readonly record struct ExactBudget(TimeSpan? Time, double? DeterministicSeconds, int Workers, int Seed)
{
    public bool IsSpent => Time <= TimeSpan.Zero || DeterministicSeconds <= 0;

    public ExactBudget Share(double share) => this with { Time = Time * share, DeterministicSeconds = DeterministicSeconds * share };

    public ExactBudget Less(TimeSpan time, double work) => this with { Time = Time - time, DeterministicSeconds = DeterministicSeconds - work };
}

using RailOps.Scheduling;

namespace RailOps.Rescheduling.Solving;

/// <summary>
/// What a search has found and what the checker has refused. Its owner sees to it that one thread writes at a time.
/// </summary>
internal sealed class SearchLog(Request request, Budget budget)
{
    private readonly List<Progress> _history = [];

    public IReadOnlyList<Progress> History => _history;

    /// <summary>Why the checker refused plans that a method believed valid. Each is a fault in that method.</summary>
    public List<string> Rejections { get; } = [];

    /// <summary>Tells the budget and the caller that there is a new best plan, whose trains cost so much.</summary>
    public void Found(double cost)
    {
        _history.Add(new Progress(budget.Elapsed, cost));
        budget.Found();
        request.OnProgress?.Invoke(_history[^1]);
    }
}

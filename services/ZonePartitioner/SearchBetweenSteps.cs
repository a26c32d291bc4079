using RailOps.Operations;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;

namespace RailOps.ZonePartitioner;

/// <summary>A plan that was found after a step had published its own. The next takes it if it gains more than its changes cost.</summary>
/// <param name="Replaces">It is so much better than a disruption's first answer that taking that back is to cost nothing.</param>
internal sealed record BetterPlan(Draft Draft, bool Replaces);

/// <summary>
/// Goes on searching, on one core, from the plan that a step has published until the next step begins. It rests once it finds nothing
/// more, until a disruption or a pin changes or the plan gets dearer.
/// </summary>
internal sealed class SearchBetweenSteps(Archive archive, ControlSettings settings) : IDisposable
{
    private const int FruitlessSearchesBeforeRest = 2;

    /// <summary>A step whose plan is dearer than the last by this share has something new to search.</summary>
    private const double NotableRise = 0.05;

    /// <summary>A small railway is searched through in fewer units than the settings allow.</summary>
    private const int CallsPerUnit = 20;

    private Task<BetterPlan?> _search = Task.FromResult<BetterPlan?>(null);
    private CancellationTokenSource _stop = new();
    private (OperatingDay? Day, long Version) _basis;
    private int _fruitless;
    private bool _mayReplace;

    /// <summary>Starts from the plan that the attempt has just published.</summary>
    public async Task StartAsync(Attempt attempt)
    {
        if (settings.Method != Method.Auto || settings.MostIterations == 0 || await archive.LatestPlanAsync() is not { } published)
            return;
        double cost = published.Stored.Summary.Cost;
        if (attempt.IsUrgent || cost > (1 + NotableRise) * attempt.Announced?.Stored.Summary.Cost)
            _fruitless = 0;
        long work = Math.Min(settings.WorkBetweenSteps, 1 + (attempt.Situation.Day.Rows.Length / CallsPerUnit));
        if (_fruitless >= FruitlessSearchesBeforeRest || cost == 0 || work == 0)
            return;

        // A first answer had only a second, and one that has just replaced it little more.
        _mayReplace = attempt.IsUrgent || (attempt.IsFormative && attempt.BetterPlan is { Replaces: true });
        _stop.Dispose();
        _stop = new CancellationTokenSource();
        _basis = (attempt.Situation.Day, published.Version);
        var stop = _stop.Token;
        bool mayReplace = _mayReplace;
        _search = Task.Factory.StartNew(
            () => Search(attempt, published, mayReplace, work, stop),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    /// <summary>
    /// Ends the search, and gives what it has found if that still fits. Under a work limit it lets the search finish, so that runs repeat.
    /// </summary>
    public async Task<BetterPlan?> EndAsync(Attempt next)
    {
        var search = _search;
        _search = Task.FromResult<BetterPlan?>(null);
        bool fits = !next.IsUrgent && _basis == (next.Situation.Day, next.Announced?.Version ?? 0);
        _basis = default;
        if (!fits || settings.WorkLimit is null)
            await _stop.CancelAsync();
        if (!fits)
            return null;
        using var overtaken = next.Stop.Register(_stop.Cancel);
        var found = await search;
        _fruitless = found is null && !_mayReplace ? _fruitless + 1 : 0;
        return found;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }

    private BetterPlan? Search(Attempt attempt, PlanInStore published, bool mayReplace, long work, CancellationToken stop)
    {
        var summary = published.Stored.Summary;
        var brief = settings.Brief(attempt.Situation.Step, published.Version);
        brief.BrokenPins.AddRange(summary.BrokenPins);
        brief.Stranded.AddRange(summary.Stranded);

        // What it changes can be announced only by the next step.
        brief.TurnNotice += settings.StepSeconds;
        brief.PlatformNotice += settings.StepSeconds;
        brief.OrderNotice += settings.StepSeconds;

        // Notice protects what must be acted on soon, and the rest is open as a whole.
        if (mayReplace)
        {
            brief.WithdrawalGain = 0;
            brief.HasteGain = 0;
        }

        var day = attempt.Situation.Day;
        var problem = new ControlStep(day.Rescheduler, attempt.Situation.Request(brief, published));
        if (problem.Open(Turmoil.Unchanged, stop) is not { } start)
            return null;
        bool[] everywhere = [.. day.Railway.Stations.Select(_ => true)];
        var found = problem.Solve(new ZoneTask(everywhere, Level.Macro, int.MaxValue, work, Stream: 1), start, stop);
        double share = ControlStep.Gain(start, found) / Math.Max(1, problem.OpenCost(start));
        double least = mayReplace ? settings.ReplacingImprovement : settings.LeastImprovement;
        return share > least ? new BetterPlan(found.Draft, mayReplace) : null;
    }
}

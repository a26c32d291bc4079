using System.Diagnostics;
using RailOps.Contracts;
using RailOps.Hosting;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling.Control;
using RailOps.Storage;

namespace RailOps.ZonePartitioner;

/// <summary>What was found after a step had published its plan.</summary>
/// <param name="Plan">A cheaper plan, or null. The next step takes it if it gains more than its changes cost.</param>
/// <param name="Replaces">It is so much better than a first answer that taking that back is to cost nothing.</param>
/// <param name="Figures">What the workers did.</param>
internal sealed record SearchResult(Suggestion? Plan, bool Replaces, StepFigures Figures)
{
    /// <summary>Legs that it would have run, had there been a crew for them. Later searches leave them alone.</summary>
    public IReadOnlyList<CallIndex> Uncrewed { get; init; } = [];
}

/// <summary>
/// Goes on from the plan that a step has published, until the next step begins. First the workers improve it zone by
/// zone. Then they search the whole railway. That second part rests once it finds nothing more, until a
/// disruption or a pin changes or the plan gets dearer.
/// </summary>
internal sealed class SearchBetweenSteps(
    Archive archive, StepFolders folders, Partitions partitions, JobChannel channel, ZoneIterations iterations,
    WholeSearch wholeSearch, ControlSettings settings) : IDisposable
{
    private const int FruitlessSearchesBeforeRest = 2;

    /// <summary>A step whose plan is dearer than the last by this share has something new to search.</summary>
    private const double NotableRise = 0.05;

    private (Search Search, Task<(SearchResult Result, bool WholeGained)> Ending)? _underWay;
    private int _fruitless;

    // This holds the news of the steps whose search was skipped.
    private PlannedStep? _putOff;

    // This says that news of a crew has ended the search which could have replaced a first answer.
    private bool _mayStillReplace;

    /// <summary>Starts from the plan that the attempt has just published.</summary>
    public async Task StartAsync(StepAttempt attempt, PlannedStep planned)
    {
        if (!settings.SearchesBetweenSteps || await archive.LatestPlanAsync() is not { } published)
            return;
        double cost = published.Stored.Summary.Cost;
        if (attempt.IsUrgent || cost > (1 + NotableRise) * attempt.Announced?.Stored.Summary.Cost)
            _fruitless = 0;
        planned = planned with
        {
            AwaitsSearch = planned.AwaitsSearch || _putOff is { AwaitsSearch: true },
            LargestSlip = Math.Max(planned.LargestSlip, _putOff?.LargestSlip ?? 0),
        };
        _putOff = IsDue(attempt) ? null : planned;
        bool resting = _fruitless >= FruitlessSearchesBeforeRest;
        if (_putOff is not null || cost == 0 || (resting && !planned.AwaitsSearch))
            return;

        // A first answer had only a second, and one that has just replaced it little more.
        bool mayReplace = attempt.IsUrgent
            || (attempt.IsEarlyInDisruption && (_mayStillReplace || attempt.Found is { Replaces: true }));
        _mayStillReplace = false;
        var search = new Search(attempt.Situation.Day, published.Version, planned, mayReplace, Whole: !resting);
        var next = new StepAttempt(attempt.Situation, published, attempt.Token, Stopwatch.StartNew(), search.Stop)
        {
            Enough = search.Enough,
        };
        _underWay = (search, Task.Run(() => SearchAsync(next, search)));
    }

    /// <summary>
    /// Ends the search, and gives what it has found if that still fits. The workers get a moment to finish. Under a
    /// work limit the whole search does, so that runs repeat.
    /// </summary>
    public async Task<SearchResult?> EndAsync(StepAttempt next)
    {
        if (_underWay is not var (search, ending))
            return null;
        _underWay = null;
        if (next.HasCrewNews)
        {
            _putOff = search.Planned;
            _mayStillReplace = search.MayReplace;
        }

        bool isOutdated = search.Day != next.Situation.Day || search.Version != next.Announced?.Version;
        if (next.IsUrgent || next.HasCrewNews || isOutdated)
        {
            GiveUp(search, ending);
            return null;
        }

        using var ended = search;
        using var overtaken = next.Stop.Register(search.GiveUp);
        if (settings.WorkLimit is null)
            search.Hurry(TimeSpan.FromSeconds(settings.ResponseSeconds));
        var (result, wholeGained) = await ending;
        if (search.Whole)
            _fruitless = wholeGained || search.MayReplace ? 0 : _fruitless + 1;
        return result;
    }

    public void Dispose()
    {
        if (_underWay is var (search, ending))
            GiveUp(search, ending);
        _underWay = null;
    }

    // Nobody waits for the search, but it reads its tokens until it has ended.
    private static void GiveUp(Search search, Task ending)
    {
        search.GiveUp();
        ending.ContinueWith(_ => search.Dispose(), TaskScheduler.Default);
    }

    // The search is that of an interval's last step, so that the first plan of the next has what it finds.
    private bool IsDue(StepAttempt attempt) => !settings.SkipsSearches || attempt.IsUrgent
        || (attempt.Situation.Snapshot.Now.Seconds % settings.SearchIntervalSeconds) + settings.StepSeconds
            >= settings.SearchIntervalSeconds;

    private async Task<(SearchResult Result, bool WholeGained)> SearchAsync(StepAttempt attempt, Search search)
    {
        using var span = Telemetry.Start("search between steps");
        var folder = await folders.CreateAsync(StepBriefs.BetweenSteps(attempt, settings, search.MayReplace));
        var session = folder.Fork();
        var figures = new StepFigures();
        if (!session.Repair(new RepairOptions(DisruptionChange.Unchanged) { Exhaustive = false }, attempt.Stop))
            return (new SearchResult(null, Replaces: false, figures), false);

        double before = session.Cost;
        double openCost = Math.Max(1, session.OpenCost);
        var jobs = new ZoneJobs(channel, attempt, folder, await partitions.OfAsync(attempt.Situation));
        if (search.Planned.AwaitsSearch)
        {
            session.Recut(search.Planned.LargestSlip, attempt.Stop);
            figures = await iterations.RunAsync(jobs, session);
        }

        var whole = session.Fork();
        if (search.Whole)
            await wholeSearch.RunAsync(jobs, whole, search.NextStep);

        bool wholeGained = session.Cost - whole.Cost > settings.LeastImprovement * openCost;
        var best = wholeGained ? whole : session;
        bool replaces = search.MayReplace && before - best.Cost > settings.ReplacingImprovement * openCost;

        // A plan that paid nothing for its withdrawals has needless ones, which a small gain does not justify.
        bool isOffered = search.MayReplace ? replaces : best.Cost < before;
        var result = new SearchResult(isOffered ? new Suggestion(best.Best.Draft) : null, replaces, figures);
        if (result.Plan is not null && best.Instance.Request.Scenario.Crews is not null)
            result = WithCrews(result, best, attempt, hasTime: !search.NextStep.IsCancellationRequested);
        return (result, wholeGained && (result.Plan is not null || !isOffered));
    }

    // The workers know only the trains. What they have found is dropped unless it is also cheaper with its crews.
    private static SearchResult WithCrews(SearchResult result, PlanningSession found, StepAttempt attempt, bool hasTime)
    {
        using var span = Telemetry.Start("crew found plan");
        var conclusion = found.Propose(isAnswer: hasTime || result.Replaces, attempt.Stop);
        var scenario = found.Instance.Request.Scenario.For(conclusion);
        var verdict = Checker.Check(attempt.Situation.Day.Railway, scenario, conclusion.Plan);
        var published = attempt.Announced!.Stored.Summary;
        var idle = conclusion.Uncrewed.Where(leg => !found.Instance.StartingPlan[leg].Departs).ToList();

        // No train that has its crew is to be cancelled for want of one, only to make the others cheaper.
        bool isWorkable = verdict.Valid && idle.Count == conclusion.Uncrewed.Count
            && conclusion.CrewGaps.Count <= published.Crews.Gaps.Count && conclusion.BrokenCrewPins.Count == 0;
        double cost = verdict.Cost + verdict.Crews!.Cost + conclusion.PriceOfCrewAdvice;
        return isWorkable && cost < published.Cost + published.Crews.Cost && !attempt.Stop.IsCancellationRequested
            ? result with { Plan = new Suggestion(conclusion.Draft!, conclusion.Plan.Duties), Uncrewed = idle }
            : new SearchResult(null, Replaces: false, result.Figures) { Uncrewed = idle };
    }

    /// <summary>A search that is under way.</summary>
    /// <param name="Version">Of the plan that it starts from.</param>
    /// <param name="Whole">Whether the whole railway is searched after the zones.</param>
    private sealed record Search(OperatingDay Day, long Version, PlannedStep Planned, bool MayReplace, bool Whole)
        : IDisposable
    {
        private readonly CancellationTokenSource _stop = new(), _enough = new(), _nextStep = new();

        /// <summary>Nobody wants the result any more.</summary>
        public CancellationToken Stop => _stop.Token;

        /// <summary>No more answers are waited for.</summary>
        public CancellationToken Enough => _enough.Token;

        /// <summary>The next step has begun, so no more jobs are to be sent.</summary>
        public CancellationToken NextStep => _nextStep.Token;

        public void GiveUp()
        {
            _stop.Cancel();
            _enough.Cancel();
            _nextStep.Cancel();
        }

        /// <summary>
        /// Asks for the best plan so far, as soon as the workers have answered or the time has passed.
        /// </summary>
        public void Hurry(TimeSpan forWorkers)
        {
            _nextStep.Cancel();
            _enough.CancelAfter(forWorkers);
        }

        public void Dispose()
        {
            _stop.Dispose();
            _enough.Dispose();
            _nextStep.Dispose();
        }
    }
}

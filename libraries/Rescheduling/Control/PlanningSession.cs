using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Crewing;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Rescheduling.Solving;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// Plans one railway's day for as long as it runs. A step of the live loop calls <see cref="Apply"/> with what is
/// now known, then <see cref="Repair"/> and <see cref="Propose"/>. <see cref="Improve"/> may be called at any time
/// after a repair.
/// </summary>
/// <remarks>
/// The session keeps its event graphs from one request to the next, and lays out again only the trains that a request
/// changes. What a call returns never depends on what the graphs held before, so runs repeat. A session is for one
/// thread. Its forks share its graphs, and each may be used by a thread of its own.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PlanningSession
{
    /// <summary>A repair may take this many units, which only a jam needs. A late plan beats a jammed one.</summary>
    private const long MostRepairWork = 1_500;

    /// <summary>A small railway is searched through in fewer units, so it gets one for so many calls.</summary>
    private const int CallsPerRepairUnit = 6;

    /// <summary>So many answers to a change are tried side by side on every machine, so that runs repeat.</summary>
    private const int Answers = 2;

    /// <summary>A train that slips by so many seconds may be worth turning or giving another unit.</summary>
    private const int NotableSlip = 600;

    private ResidentWorkers _workers;
    private Candidate? _best;

    // These are the duties of the suggestion that the last repair took, if it took one that has duties.
    private IReadOnlyList<ChangedDuty>? _suggestedDuties;

    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public PlanningSession(PreparedRailway railway, Request request)
    {
        _workers = new ResidentWorkers();
        Instance = new Instance(railway, request);
    }

    private PlanningSession(PlanningSession original)
    {
        _workers = original._workers;
        _best = original._best;
        _suggestedDuties = original._suggestedDuties;
        Instance = original.Instance;
    }

    /// <summary>The request that was applied last.</summary>
    public Instance Instance { get; private set; }

    /// <summary>
    /// The best plan for that request. There is one once a repair has succeeded, or one has been set.
    /// </summary>
    public Candidate Best
    {
        get => _best ?? throw new InvalidOperationException("The session has no plan for this request yet.");
        set => _best = value;
    }

    /// <summary>The trains at which the last repair was stuck, if it failed.</summary>
    public IReadOnlyList<TrainIndex> Stuck { get; private set; } = [];

    /// <summary>Says why the last repair failed.</summary>
    public string Failure
    {
        get
        {
            var names = Stuck.Take(20).Select(train => Instance.Prepared.Railway.Trains[train].Id);
            return $"No valid plan was found. The search was stuck at: {string.Join(", ", names)}.";
        }
    }

    /// <summary>The best plan's cost with the price of its changes.</summary>
    public double Cost => (double)Best.Estimate / Prices.Scale;

    /// <summary>The part of that cost which is still to come. The rest is spent whatever is decided.</summary>
    public double OpenCost => Cost - SunkCost.Of(Instance, Best.Draft);

    /// <summary>The most seconds by which the best plan has an arrival later than the announced one has it.</summary>
    public int LargestSlip => LargestDelay(
        Best.Draft, behind: row => Math.Max(Instance.StartingPlan[row].Arrival, Instance.Rows[row].Arrival));

    private Request Request => Instance.Request;

    /// <summary>
    /// A session with the same request and plan, in which things can be tried without effect on this.
    /// </summary>
    public PlanningSession Fork() => new(this);

    /// <summary>
    /// Goes on to another request, and has no plan for that until it is repaired. The railway may be another too. If
    /// it is an edit of the last, the graphs are kept.
    /// </summary>
    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public void Apply(PreparedRailway railway, Request request)
    {
        if (railway.Timetable.TrainsSharedWith(Instance.Prepared.Timetable) == 0)
            _workers = new ResidentWorkers();
        Instance = new Instance(railway, request);
        _best = null;
        _suggestedDuties = null;
    }

    /// <summary>
    /// Searches by the request's method for the whole budget, with no plan to begin from, and has the checker judge
    /// each plan that it finds. That is all that a session for <see cref="Rescheduler.Solve"/> does.
    /// </summary>
    internal Outcome Solve(Budget budget)
    {
        var context = new SolveContext(Instance, budget, () => _workers.Take(Instance));
        if (Instance.Pins.Contradicted.Count > 0)
            return context.Conclude();
        if (Request.Method == Method.Auto)
            new AutoSearch(context).Run();
        else
            ReferenceMethods.Run(context);
        return context.Conclude();
    }

    /// <summary>Makes the request's starting plan free of conflicts. False if it finds no plan.</summary>
    public bool Repair(RepairOptions options, CancellationToken stop)
    {
        using var budget = RepairBudget(stop);
        int answers = StepOpening.OnlyMends(options.Change, Request.Method) ? 1 : Answers;
        var pool = new WorkerPool<RailwayWorker>(answers, () => _workers.Take(Instance), budget, Request.Seed);
        var contradicted = Instance.Pins.Contradicted;
        var opening = contradicted.Count > 0 ? null : new StepOpening(Instance, pool);
        _best = opening?.Find(options);
        _suggestedDuties = opening?.TookSuggestion == true ? options.Suggestion!.Duties : null;
        Stuck = _best is null ? [.. RailwayWorker.SuspectsOf(pool.Workers).Union(contradicted).Order()] : [];
        foreach (var worker in pool.Workers)
            _workers.Return(worker);
        return _best is not null;
    }

    /// <summary>Lets the cut planner turn late trains and give them other units, where that is cheaper.</summary>
    /// <param name="slip">
    /// The seconds by which some train has just slipped. Without a notable slip or a jam it does nothing.
    /// </param>
    public void Recut(int slip, CancellationToken stop)
    {
        if (slip <= NotableSlip && !IsJammed())
            return;
        using var budget = RepairBudget(stop);
        var openings = new Openings(Instance, budget, RailwayParameters.Of(Instance, budget.Limit));
        var recut = WithWorker(worker => openings.Recut(worker, Best.Draft));
        if (recut?.Estimate < Best.Estimate)
            Best = recut;
    }

    /// <summary>
    /// Searches one zone's problem from the best plan, and leaves that plan as it is. What it finds is for
    /// <see cref="Merge"/>, in this session or in another with the same request.
    /// </summary>
    public Candidate Search(ZoneTask task, CancellationToken stop)
    {
        using var budget = new Budget(default, task.Work + 1, stop);
        if (Request.Method == Method.Milp)
            return WithWorker(Instance, task.Stream, worker => ZoneMilp.Run(worker.Schedule, budget, task, Best));
        var problem = ZoneProblem.Of(Instance, Best, task);
        return WithWorker(problem, task.Stream, worker => ZoneSearch.Run(worker, budget, task, Best));
    }

    /// <summary>Searches from the best plan, and keeps the best that it finds.</summary>
    public void Improve(ZoneTask task, CancellationToken stop) => Merge([Search(task, stop)], CancellationToken.None);

    /// <summary>
    /// Takes over each part of what searches have found that keeps the plan valid and makes it cheaper.
    /// </summary>
    public void Merge(IEnumerable<Candidate> found, CancellationToken stop)
    {
        List<Candidate> results = [.. found];
        if (results.Count > 0)
            Best = WithWorker(worker => ZoneMerge.Of(worker.Schedule, Best, results, stop));
    }

    /// <summary>
    /// The best plan. If there are crews, it has their duties and is changed as far as they need. The checker has yet
    /// to see it: that is for whoever publishes or shows it.
    /// </summary>
    /// <param name="isAnswer">
    /// Whether the plan answers a change, so that all changed duties are thought over again.
    /// </param>
    /// <param name="stop">Once it is set, the result is of no use.</param>
    public Conclusion Propose(bool isAnswer = false, CancellationToken stop = default)
    {
        if (Request.Scenario.Crews is null)
            return ProposeTrains(Best.Draft.ToPlan(Instance.Prepared));
        var asked = CrewRequest.OfStep(Request, isAnswer) with { Start = _suggestedDuties ?? Request.Start?.Duties };
        return new CrewRounds(this, asked, stop).Run();
    }

    /// <summary>The best plan as it is, without duties.</summary>
    /// <param name="plan">That which the best plan's draft gives.</param>
    internal Conclusion ProposeTrains(Plan plan)
    {
        var bindings = WithWorker(worker => new Bindings(worker.Schedule).Of(Best.Draft));
        return new Conclusion(plan, LargestDelay(Best.Draft), Best.Holds, bindings) { Draft = Best.Draft };
    }

    /// <summary>The announced plan if it is still valid, without any repair; or null.</summary>
    /// <param name="retime">Whether the same plan with later times and every decision kept will do.</param>
    public Conclusion? ProposeAnnounced(bool retime, CancellationToken stop)
    {
        if (Request.Start is not { } announced || Instance.Pins.Contradicted.Count > 0)
            return null;
        if (KeepsHolds(Instance.StartingPlan)
            && Checker.Check(Instance.Prepared.Railway, Request.Scenario, announced).Valid)
        {
            return new Conclusion(announced, LargestDelay(Instance.StartingPlan), [], null)
            {
                Uncrewed = Request.Uncrewed,
            };
        }

        _best = retime
            ? WithWorker(worker => worker.Schedule.ResolveConflicts(Instance.StartingPlan, Rule.FollowGuide, stop))
            : null;
        return _best is null ? null : Propose(isAnswer: false, stop);
    }

    public bool IsJammed() => WithWorker(worker => Jam.Is(worker.Schedule, Best.Draft, Best.Estimate));

    private Budget RepairBudget(CancellationToken stop) =>
        new(default, Math.Min(MostRepairWork, 1 + (Instance.Rows.Length / CallsPerRepairUnit)), stop);

    // The checker knows nothing of holds.
    private bool KeepsHolds(Draft draft) => Request.Holds.All(hold =>
    {
        var call = draft[hold.Row];
        var facts = Instance.Facts[hold.Row];
        return hold.Event == EventKind.Arrival
            ? facts.ArrivalPast || !call.Arrives || call.Arrival >= hold.Until
            : facts.DeparturePast || !call.Departs || call.Departure >= hold.Until;
    });

    private int LargestDelay(Draft draft) => LargestDelay(draft, behind: row => Instance.Rows[row].Arrival);

    private int LargestDelay(Draft draft, Func<CallIndex, int> behind) => draft.ChangedRows(Instance.IsOver)
        .Where(row => !Instance.Facts[row].ArrivalPast && !Instance.Rows[row].IsNewCall)
        .Select(row => draft[row].Arrival - behind(row))
        .DefaultIfEmpty()
        .Max();

    internal T WithWorker<T>(Func<RailwayWorker, T> job) => WithWorker(Instance, stream: 0, job);

    private T WithWorker<T>(Instance problem, int stream, Func<RailwayWorker, T> job)
    {
        var worker = _workers.Take(problem);
        worker.Random.Seed(Request.Seed, stream);
        worker.Work = 0;
        var result = job(worker);
        _workers.Return(worker);
        return result;
    }
}

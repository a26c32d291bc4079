using System.Collections.Concurrent;
using RailOps.Model;
using RailOps.Rescheduling.Auto;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Control;

/// <summary>A plan to propose, and when its changed decisions take effect.</summary>
/// <param name="LargestDelay">In seconds, of the arrivals still to come.</param>
/// <param name="Bindings">Null for the announced plan as it stands.</param>
internal sealed record Conclusion(Plan Plan, int LargestDelay, IReadOnlyList<Hold> Holds, IReadOnlyList<Binding>? Bindings);

/// <summary>
/// One step of the control loop as the solver sees it. Its coordinator and any number of workers may share it, from any thread.
/// What each call returns depends on its arguments alone.
/// </summary>
internal sealed class ControlStep(Rescheduler rescheduler, Request request)
{
    /// <summary>The most units that an opening may take, which only a jam needs. A late plan is better than a jammed one.</summary>
    private const long MostOpeningWork = 1_500;

    /// <summary>A small railway is searched through in fewer.</summary>
    private const int CallsPerOpeningUnit = 6;

    /// <summary>So many answers to a change are tried side by side. It is the same on every machine, so that runs repeat.</summary>
    private const int Answers = 2;

    // Laying the day out takes longer than most jobs, so schedules are handed from one job to the next.
    private readonly ConcurrentBag<RailwayWorker> _idle = [];

    /// <exception cref="ModelException">The request does not fit the railway.</exception>
    public Instance Instance { get; } = new(rescheduler.Prepared, request);

    public bool HasEmptyRuns => Instance.Prepared.EmptyRuns is not [];

    /// <summary>Why there is no first plan.</summary>
    public string Failure { get; private set; } = "";

    /// <summary>Without a first plan: the trains that the search was stuck on.</summary>
    public IReadOnlyList<int> Stuck { get; private set; } = [];

    /// <summary>By how much the second is cheaper, with the price of its changes.</summary>
    public static double Gain(Candidate before, Candidate after) => (double)(before.Estimate - after.Estimate) / Prices.Scale;

    /// <summary>The announced plan if it is still valid or, if asked, the same with later times and every decision kept; or null.</summary>
    public Conclusion? Keep(bool retime, CancellationToken stop)
    {
        if (request.Start is not { } announced || Instance.Pins.Contradicted.Count > 0)
            return null;
        if (IsTimely(Instance.Reference) && Checker.Check(Instance.Prepared.Railway, request.Scenario, announced).Valid)
            return new Conclusion(announced, LargestDelay(Instance.Reference), [], null);
        var retimed = retime ? With(0, worker => worker.Schedule.Settle(Instance.Reference, Rule.Reference, stop)) : null;
        return retimed is null ? null : Conclude(retimed);
    }

    /// <summary>A plan without conflicts for the whole railway, to which workers add their improvements; or null.</summary>
    /// <param name="proposal">A plan that was found since the last step, if there is one.</param>
    /// <param name="exhaustive">False if the caller has a quicker way out than the slowest openings, should the others fail.</param>
    public Candidate? Open(Turmoil turmoil, CancellationToken stop, Draft? proposal = null, bool exhaustive = true)
    {
        using var budget = new Budget(default, Math.Min(MostOpeningWork, 1 + (Instance.Rows.Length / CallsPerOpeningUnit)), stop);
        bool mends = StepOpening.OnlyMends(turmoil, request.Method);
        var pool = new WorkerPool<RailwayWorker>(mends ? 1 : Answers, TakeWorker, budget, request.Seed);
        var opening = new StepOpening(Instance, pool);
        var first = Instance.Pins.Contradicted.Count > 0 ? null : opening.Find(turmoil, proposal, exhaustive);
        int[] stuck = first is null ? [.. RailwayWorker.SuspectsOf(pool.Workers).Union(Instance.Pins.Contradicted).Order()] : [];
        foreach (var worker in pool.Workers)
            _idle.Add(worker);
        var names = stuck.Take(20).Select(train => Instance.Prepared.Railway.Trains[train].Id);
        Failure = first is null ? $"No valid plan was found. The search was stuck at: {string.Join(", ", names)}." : "";
        Stuck = stuck;
        return first;
    }

    /// <summary>The best that the task finds from the start. Parts of it may be better even if the whole is not.</summary>
    public Candidate Solve(ZoneTask task, Candidate start, CancellationToken stop) => With(task.Stream, worker =>
    {
        using var budget = new Budget(default, task.Work + 1, stop);
        return request.Method == Method.Milp
            ? ZoneMilp.Run(worker.Schedule, budget, task, start)
            : ZoneSearch.Run(worker, budget, task, start);
    });

    /// <summary>A whole step without workers, for trying something out. Null if it finds no plan.</summary>
    /// <param name="stations">By station: whether decisions there may be improved.</param>
    /// <param name="work">Units of search; 0 only mends the plan.</param>
    public Candidate? Plan(bool[] stations, long work, CancellationToken stop)
    {
        var plan = Open(Turmoil.Changed, stop);
        return plan is null || work == 0 ? plan : Solve(new ZoneTask(stations, Level.Macro, int.MaxValue, work, Stream: 1), plan, stop);
    }

    /// <summary>The start with each part of the workers' changes that leaves it without conflict and makes it cheaper.</summary>
    public Candidate Merge(Candidate start, IEnumerable<Candidate> solved, CancellationToken stop) =>
        With(0, worker => ZoneMerge.Of(worker.Schedule, start, solved, stop));

    /// <summary>The checker has yet to see the plan: that is for whoever publishes it.</summary>
    /// <param name="candidate">As opened or merged here, since a worker's comes without its holds.</param>
    public Conclusion Conclude(Candidate candidate) => new(
        candidate.Draft.ToPlan(Instance.Prepared),
        LargestDelay(candidate.Draft),
        candidate.Holds,
        With(0, worker => new Bindings(worker.Schedule).Of(candidate.Draft)));

    /// <summary>
    /// What the plan costs in events still to come, with the price of its changes. The rest is spent whatever is decided.
    /// </summary>
    public double OpenCost(Candidate candidate) => ((double)candidate.Estimate / Prices.Scale) - SunkCost.Of(Instance, candidate.Draft);

    public bool IsJammed(Candidate candidate) => With(0, worker => Jam.Is(worker.Schedule, candidate.Draft, candidate.Estimate));

    /// <summary>By station, roughly how many decisions there are to reconsider before the horizon.</summary>
    public double[] Load(Candidate candidate, int horizon)
    {
        const double LateStop = 0.05;
        double[] load = new double[Instance.Prepared.Railway.Stations.Count];
        foreach (var (_, waiting) in candidate.Waits)
            Add(waiting, 1);
        foreach (int row in candidate.Draft.ChangedRows(Instance.IsOver))
        {
            var (call, planned) = (candidate.Draft[row], Instance.Prepared.Timetabled[row]);
            bool leavesGap = call.Arrival != planned.Arrival
                && Instance.Policy.Frequency.Any(target => target.Concerns(Instance.Prepared.Timetable, row));
            if (leavesGap)
                Add(row - 1, 1);
            if (HasEmptyRuns && Instance.Rows[row].IsFirst && call.Departure > planned.Departure)
                Add(row, 1);
            bool moved = call.Platform != planned.Platform && !Instance.Facts[row].ArrivalPast;
            Add(row, moved || call.Skip ? 0.5 : Instance.Facts[row].MaySkip && call.Arrival > planned.Arrival ? LateStop : 0);
        }

        return load;

        void Add(int row, double decisions)
        {
            if (!Instance.Facts[row].DeparturePast && Instance.Prepared.PlannedTime(row) < horizon)
                load[Instance.Rows[row].Station] += decisions;
        }
    }

    // The checker knows nothing of holds.
    private bool IsTimely(Draft draft) => request.Continuity!.Holds.All(hold => hold.Event == EventKind.Arrival
            ? Instance.Facts[hold.Row].ArrivalPast || !draft[hold.Row].Arrives || draft[hold.Row].Arrival >= hold.Until
            : Instance.Facts[hold.Row].DeparturePast || !draft[hold.Row].Departs || draft[hold.Row].Departure >= hold.Until);

    private int LargestDelay(Draft draft) => draft.ChangedRows(Instance.IsOver)
        .Where(row => !Instance.Facts[row].ArrivalPast)
        .Select(row => draft[row].Arrival - Instance.Rows[row].Arrival)
        .DefaultIfEmpty().Max();

    private RailwayWorker TakeWorker()
    {
        var worker = _idle.TryTake(out var idle) ? idle : new RailwayWorker(Instance);
        worker.Scope = null;
        worker.KeepsUnits = false;
        worker.Schedule.ForgetJobs();
        return worker;
    }

    private T With<T>(int stream, Func<RailwayWorker, T> job)
    {
        var worker = TakeWorker();
        worker.Dice.Seed(request.Seed, stream);
        worker.Work = 0;
        var result = job(worker);
        _idle.Add(worker);
        return result;
    }
}

using RailOps.Model;
using RailOps.Rescheduling.Crewing;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>
/// Fits crews and trains to each other. Each round repairs the duties for the trains as they are planned. Where a train
/// is to wait for its crew, or has none, the trains are mended for that and there is another round.
/// </summary>
/// <param name="start">Has a plan, and is left as it is.</param>
internal sealed class CrewRounds(PlanningSession start, CrewRequest request, CancellationToken stop)
{
    /// <summary>One wait can lead to another without end, so after so many rounds no train is asked to wait.</summary>
    private const int RoundsWithWaits = 8;

    private const int MostRounds = 24;

    /// <summary>A wait of more seconds than this can jam its line, so cuts and turns are then chosen anew.</summary>
    private const int LongWait = 600;

    /// <summary>Mending the trains and reading their day again take about so many units of work.</summary>
    private const double WorkPerRound = 40;

    /// <summary>A cancellation leaves units over, so the search gets so many units to find them work.</summary>
    private const long WorkAfterCancelling = 120;

    /// <summary>A wait upsets the orders around it, so the search gets so many units to tune them.</summary>
    private const long WorkAfterWaiting = 25;

    private readonly List<Hold> _holds = [];

    /// <summary>The units of work that the rounds have taken.</summary>
    public double Work { get; private set; }

    /// <summary>Has the trains of the last round, and a request that keeps to them.</summary>
    public PlanningSession Session { get; private set; } = start;

    private Instance Instance => Session.Instance;

    public Conclusion Run()
    {
        var duties = request.Start;
        for (int round = 1; ; round++)
        {
            var plan = Session.Best.Draft.ToPlan(Instance.Prepared);
            var day = Day.Of(Instance.Prepared.Railway, Instance.Request.Scenario, plan);
            var asked = request with
            {
                Start = duties,
                MayWait = request.MayWait && round <= RoundsWithWaits,
                Improves = request.Improves && round == 1,
                Work = Math.Max(0, request.Work - Work),
            };
            var crews = Repair(day, asked);
            duties = crews.Duties;
            if (crews.FitsTrains || stop.IsCancellationRequested)
                return Conclude(plan, day, crews);
            if (round == MostRounds || !Replan(plan, day, crews))
                return Conclude(plan, day, Repair(day, asked with { Start = duties, MayWait = false }));
        }
    }

    private RepairedCrews Repair(Day day, CrewRequest asked) => Session.WithWorker(worker =>
    {
        var waits = new WaitTrials(worker, Session.Best);
        var crews = CrewRepair.Of(day, asked with { WaitPrice = waits.PriceOf, MustRun = MustRun }, stop);
        Work += crews.Work + waits.Work + WorkPerRound;
        return crews;
    });

    private bool MustRun(CallIndex leg) => Instance.Facts[leg].MustRun && !Instance.Notice.Keeps(leg);

    // This returns false, and leaves the session as it was, if the trains can do nothing more for the crews.
    private bool Replan(Plan plan, Day day, RepairedCrews crews)
    {
        var before = Instance.Request;
        var uncrewed = crews.Open.SelectMany(open => LegsToLeaveOut(day, open)).Except(before.Uncrewed).ToList();
        if (uncrewed.Count + crews.Waits.Count == 0)
            return false;
        List<Hold> holds = [.. Session.Best.Holds, .. crews.Waits];
        var next = before with
        {
            Start = plan,
            Holds = [.. before.Holds, .. holds],
            Uncrewed = [.. before.Uncrewed, .. uncrewed],
        };
        var fork = Session.Fork();
        fork.Apply(Instance.Prepared, next);
        bool waitsLong = crews.Waits.Exists(wait => wait.Until > day.Departure[wait.Row] + LongWait);
        var change = uncrewed.Count > 0 || waitsLong ? DisruptionChange.Changed : DisruptionChange.Unchanged;
        if (!fork.Repair(new RepairOptions(change) { Exhaustive = false, IsOverdue = () => true }, stop))
            return false;

        // On a running railway the search between steps does this, and people are waiting for the plan.
        long work = before.Stability is not null ? 0 : uncrewed.Count > 0 ? WorkAfterCancelling : WorkAfterWaiting;
        if (work > 0 && next.Method == Method.Auto)
        {
            var legs = uncrewed.Concat(crews.Waits.Select(wait => wait.Row));
            fork.Improve(ZoneTask.Around(fork.Instance, legs, work), stop);
            Work += 2 * work;
        }

        Session = fork;
        _holds.AddRange(holds);
        return true;
    }

    // A train that nobody can take round by a diversion may still be cut or kept waiting, so only that path goes.
    private static IEnumerable<CallIndex> LegsToLeaveOut(Day day, OpenWork open)
    {
        var timetable = day.Railway.Timetable;
        var paths = open.Legs.Where(leg => day.Rows[leg].IsOptional).Select(leg => day.Rows[leg].Train).Distinct();
        return paths.Any()
            ? paths.SelectMany(path => timetable.CallsOf(path).SkipLast(1))
            : open.Legs.SelectMany(day.PortionsOf);
    }

    private Conclusion Conclude(Plan plan, Day day, RepairedCrews crews)
    {
        var trains = Session.ProposeTrains(plan);
        var uncrewed = Instance.Request.Uncrewed.Where(leg => !day.Leaves(leg)).ToList();
        var finder = new DutySteps(day.Railway.Timetable, day.DiversionOf);
        var reasons = uncrewed.Select(leg =>
            new Binding(Instance.Prepared.NameOf(leg, EventKind.Departure), Constraint.Crew, After: null));
        var gaps = from open in crews.Open
                   from legs in finder.StretchesOf(open.Legs)
                   select new CrewGap(open.Role, legs);
        return trains with
        {
            Plan = trains.Plan with { Duties = crews.Duties },
            Holds = [.. _holds, .. trains.Holds],
            Bindings = [.. trains.Bindings!, .. reasons],
            Uncrewed = uncrewed,
            CrewGaps = [.. gaps],
            BrokenCrewPins = crews.BrokenPins,
            PriceOfCrewAdvice = crews.PriceOfAdvice,
        };
    }
}

using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Reporting;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Control;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ControlRoom.Trying;

/// <summary>A plan for a copy of the live state, which the checker has accepted.</summary>
/// <param name="Briefing">At the live prices, or at those that were asked for.</param>
internal sealed record TrialPlan(Briefing Briefing, Conclusion Conclusion, bool NoticeWaived)
{
    /// <summary>The session whose best plan this is; null if it is the plan in force.</summary>
    public PlanningSession? Session { get; init; }

    /// <summary>That of the trains and the crews together.</summary>
    public double TotalCost => Briefing.Verdict.Cost + (Briefing.Verdict.Crews?.Cost ?? 0);
}

/// <summary>A copy of the live state. It is planned as a step would plan it, and nothing comes of that.</summary>
internal sealed class Trial : IDisposable
{
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PerFurtherPlan = TimeSpan.FromSeconds(5);

    private readonly DaySession _session;
    private readonly StepBrief _brief;
    private readonly Action _release;
    private readonly CancellationTokenSource _stop;

    public Trial(
        DaySession session, Situation situation, PlanInStore inForce, StepBrief brief, int work, Action release,
        CancellationToken stop)
    {
        Situation = situation;
        Live = situation;
        InForce = inForce;
        Work = work;
        _session = session;
        _brief = brief;
        _release = release;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(stop);
        _stop.CancelAfter(Longest);
    }

    /// <summary>What is planned: the live state, or a later day before its first train.</summary>
    public Situation Situation { get; private set; }

    public Situation Live { get; init; }

    public bool IsOfLaterDay => Day.Date > Live.Day.Date;

    /// <summary>Reads times of day as those of the day that is tried.</summary>
    public TypedTimes Times =>
        new(Situation.Snapshot.Now.ToDateTimeOffset(), Day.Timetable.Zone) { IsForWholeDay = IsOfLaterDay };

    public PlanInStore InForce { get; }

    public OperatingDay Day => Situation.Day;

    /// <summary>The live scenario, as far as the plan in force answers for its crews.</summary>
    public Scenario ScenarioInForce => Situation.Scenario with
    {
        DutiesInForce = Situation.DutiesInForce(InForce),
        CrewGaps = [.. InForce.Stored.Summary.Crews?.Gaps.Select(Day.Read) ?? []],
    };

    public Day DayInForce => Model.Day.Of(Day.Railway, ScenarioInForce, InForce.On(Day));

    /// <summary>Units of search for one plan.</summary>
    public int Work { get; }

    /// <exception cref="ModelException">It does not fit the day.</exception>
    public Pin Read(PinInput input) => new PinReader(input, Situation, Times).Read();

    /// <summary>Gives the trial the time for so many plans beside its own, however many those are.</summary>
    public void AllowFor(int plans) => _stop.CancelAfter(Longest + (plans * PerFurtherPlan));

    /// <summary>
    /// Gives the day the diversions and empty runs that these changes call for, as the tracker would. Plans that are to
    /// be compared must be of one day, so call this before any of them is made.
    /// </summary>
    public void Offer(params IEnumerable<Func<Scenario, Scenario>> changes)
    {
        var paths = changes.SelectMany(change => Day.OffersFor(change(Situation.Scenario), Method.Auto));
        Situation = Situation.On(Day.With(paths));
    }

    /// <summary>Plans a change to the scenario. Returns null if no plan is found, even without notice.</summary>
    /// <param name="change">What is supposed.</param>
    /// <param name="search">Null only mends the plan in force.</param>
    public TrialPlan? Plan(Func<Scenario, Scenario> change, TrialSearch? search = null)
    {
        var suggestion = search?.Suggestion?.Session is { } tried ? new Suggestion(tried.Best.Draft) : null;
        var options = new RepairOptions(DisruptionChange.Changed) { Suggestion = suggestion };
        foreach (bool waived in (bool[])[false, true])
        {
            var request = Request(change, waived);
            var fork = _session.Fork(Day, search?.Steer?.Invoke(request) ?? request);
            if (!fork.Repair(options, _stop.Token))
                continue;
            if (search is not null)
            {
                fork.Improve(
                    ZoneTask.Everywhere(fork.Instance, search.Work) with { Stations = search.Stations }, _stop.Token);
            }

            var conclusion = fork.Propose(isAnswer: true);
            var scenario = request.Scenario.For(conclusion);
            if (new Briefing(Day.Railway, scenario, conclusion.Plan) is { Verdict.Valid: true } briefing)
                return new TrialPlan(briefing, conclusion, waived) { Session = fork };
        }

        return null;
    }

    /// <summary>Sentences on the legs that a plan runs without a crew, though the plan in force does not.</summary>
    public IEnumerable<string> NewGapsIn(TrialPlan tried) =>
        from run in UncrewedRun.AllOf(tried.Briefing.Day)
        let known = UncrewedRun.AllOf(DayInForce).Where(other => other.Role == run.Role)
        where run.Legs.Except(known.SelectMany(other => other.Legs)).Any()
        select $"With this, {run.Describe(tried.Briefing.Day)}.";

    /// <summary>What plainly forbids the change, or null.</summary>
    public string? Objection(Func<Scenario, Scenario> change) =>
        Contradiction.Plain(Day.Prepared, Request(change, waived: true))?.Message;

    /// <summary>Says why a change has no plan.</summary>
    public string Conflict(Func<Scenario, Scenario> change)
    {
        var found = Contradiction.Found(
            Day.Prepared, Request(change, waived: true), pins =>
                Plan(scenario => change(scenario) with { Pins = pins }) is not null);
        return found is not null && (found.Proved || !_stop.IsCancellationRequested)
            ? found.Message
            : "No valid plan was found for this.";
    }

    /// <summary>A new plan replaces an adopted one, and with it those pins.</summary>
    public static Scenario InPlaceOfAdopted(Situation situation, IEnumerable<Pin> pins, Scenario scenario) =>
        scenario with
        {
            Pins =
            [
                .. scenario.Pins.Except(situation.Desk.Pins.Where(pin => pin.Adopted).Select(situation.Day.Read)
                    .OfType<Pin>()).Union(pins),
            ],
        };

    public void Dispose()
    {
        _stop.Dispose();
        _release();
    }

    private Request Request(Func<Scenario, Scenario> change, bool waived)
    {
        _brief.Waived = waived;
        var request = Situation.Request(_brief, InForce);
        return request with { Scenario = change(request.Scenario) };
    }
}

/// <param name="Stations">By station: whether decisions there may be improved.</param>
/// <param name="Steer">Changes what the search aims at, but not what the plan is judged by.</param>
internal sealed record TrialSearch(bool[] Stations, long Work, Func<Request, Request>? Steer = null)
{
    /// <summary>A plan that was tried before. The search starts from that if it fits and is cheaper.</summary>
    public TrialPlan? Suggestion { get; init; }
}

using RailOps.Charts.Drawing;
using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Passengers;
using RailOps.Reporting;
using RailOps.Reporting.Html;

namespace RailOps.ControlRoom.Views;

/// <summary>A published plan, laid out once for all who look at it.</summary>
internal sealed class Scene(PlanInStore plan, Situation situation)
{
    private PassengerFigures? _passengers;

    public PlanInStore Plan => plan;

    public Situation Situation => situation;

    /// <summary>It has nothing that names a duty, so anybody may be shown it.</summary>
    public PlanSummary Summary => field ??= plan.Stored.Summary.WithoutDuties();

    public OperatingDay Operating => plan.Day;

    public Railway Railway => plan.Day.Railway;

    public Briefing Briefing { get; } = new(plan.Day.Railway, situation.For(plan.Stored), plan.Plan);

    public Day Day => Briefing.Day;

    /// <summary>The plan's buses, if they have been sized for a known demand.</summary>
    public List<BusRoute>? Buses { get; set; }

    public int Now => Day.Conditions.Now;

    public Reasons Reasons => field ??= new(Day, plan.Stored.Waits.Read(plan.Day));

    public ExpectedTimes Expected => field ??= situation.Expect(Day);

    /// <summary>What the trains will do: the plan or, in shadow mode, what is expected without it.</summary>
    public Day Running => Summary.Shadow ? Day.Of(Railway, situation.Scenario, Expected.AsPlan()) : Day;

    public ShortcomingsView[] Shortcomings => field ??= ShortcomingsView.Of(this);

    public DelayedTrain[] DelayedTrains => field ??= DelayedTrain.AllIn(this);

    /// <summary>It has nothing that names a duty, so anybody may be shown it.</summary>
    public PlanView View => field ??= PlanView.Of(this);

    public CrewBoard Crews => Reasons.Crews;

    public SceneCharts Charts => field ??= new(this);

    private PlanView ViewWithDuties => field ??= View.WithDutiesOf(this);

    public PlanSummary SummaryFor(Audience audience) => audience.SeesDuties ? plan.Stored.Summary : Summary;

    public PlanView ViewFor(Audience audience) => audience.SeesDuties ? ViewWithDuties : View;

    /// <summary>Any action, also that of a duty.</summary>
    /// <exception cref="ProblemException">The plan does not have it.</exception>
    public PlanAction RequireAction(string id) => plan.Stored.Summary.Actions.FirstOrDefault(action => action.Id == id)
        ?? throw ProblemException.Conflict("the plan has changed, and no longer has that action");

    /// <exception cref="ProblemException">The plan has no crews.</exception>
    public CrewBoard RequireCrews() => Day.Scenario.Crews is not null ? Crews
        : throw ProblemException.Missing(
            Operating.Roster is null ? "the timetable of this day has no duties" : "this plan is of the trains alone");

    /// <exception cref="ModelException">There is no such duty.</exception>
    public CrewDuty FindDuty(string typed, string field)
    {
        var board = RequireCrews();
        try
        {
            return board.Find(Operating.Naming.Duty(typed))!;
        }
        catch (ModelException unknown)
        {
            throw new ModelException(field, unknown.Cause);
        }
    }

    public DateTimeOffset At(int seconds) => Operating.Origin.AddSeconds(seconds);

    public DateTimeOffset? AtOrNull(int seconds) => seconds == Day.NoTime ? null : At(seconds);

    public CallIndex RowOf(PlanAction action) => Operating.RowOf(action.Train, action.Call);

    /// <exception cref="ModelException">People know no such train.</exception>
    public TrainIndex FindTrain(string typed, string field) =>
        Railway.Timetable.Find(Operating.Naming.Train(typed, field), field) is var train && Day.Shows(train)
            ? train
            : throw new ModelException(field, $"the plan has no train {Names.Quote(typed)}");

    /// <summary>The id by which people know a run. That of a diversion is its train's.</summary>
    public string ShownIdOf(TrainRun run) => Operating.RowOf(run, 0) is { Exists: true } row ? Day.IdAt(row) : run.Id;

    /// <summary>The path that an action sends a train or a unit over.</summary>
    public Train PathOf(PlanAction action) => Day.TrainOf(Day.DepartureRow(RowOf(action)));

    public async Task<PassengerFigures> PassengersAsync(PassengerEstimates passengerEstimates) =>
        _passengers ??= await passengerEstimates.OfAsync(Operating, Day);

    public async Task<Markup> ReportAsync(PassengerEstimates passengerEstimates, Audience audience) =>
        HtmlReport.Page(
            Briefing.Explained(Reasons) with
            {
                Passengers = _passengers ??= await passengerEstimates.IfPossibleAsync(Operating, Day),
                NamesDuties = audience.SeesDuties,
                LostService = LostService.OfWholeDay(Day, Buses),
            });
}

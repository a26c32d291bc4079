using RailOps.Charts.Drawing;
using RailOps.Contracts;
using RailOps.ControlRoom.Sources;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Reporting.Html;

namespace RailOps.ControlRoom.Views;

/// <summary>A published plan, laid out once for all who look at it.</summary>
internal sealed class Scene(PlanInStore plan, Situation situation)
{
    private PassengerFigures? _passengers;

    public PlanInStore Plan => plan;

    public PlanSummary Summary => plan.Stored.Summary;

    public OperatingDay Operating => plan.Day;

    public Railway Railway => plan.Day.Railway;

    public Briefing Briefing { get; } = new(plan.Day.Railway, situation.For(plan.Stored.Summary), plan.Plan);

    public Day Day => Briefing.Day;

    public int Now => Day.Conditions.Now;

    public Reasons Reasons => field ??= new(Day, plan.Stored.Waits.Read(plan.Day));

    public ShortcomingsView[] Shortcomings => field ??= ShortcomingsView.Of(this);

    public DelayedTrain[] DelayedTrains => field ??= DelayedTrain.AllIn(this);

    public PlanView View => field ??= PlanView.Of(this);

    public SceneCharts Charts => field ??= new(this);

    public DateTimeOffset At(int seconds) => Operating.Origin.AddSeconds(seconds);

    public DateTimeOffset? AtOrNull(int seconds) => seconds == Day.NoTime ? null : At(seconds);

    public CallIndex RowOf(PlanAction action) => Operating.RowOf(action.Train, action.Call);

    public async Task<PassengerFigures> PassengersAsync(PassengerEstimates passengerEstimates) =>
        _passengers ??= await passengerEstimates.OfAsync(Operating, Day);

    public async Task<Markup> ReportAsync(PassengerEstimates passengerEstimates) =>
        HtmlReport.Page(
            Briefing.Explained(Reasons) with
            {
                Passengers = _passengers ??= await passengerEstimates.IfPossibleAsync(Operating, Day),
            });
}

using RailOps.Contracts;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Passengers;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Trying;

/// <summary>A plan that was tried, with the measures by which it is compared.</summary>
internal sealed class ComparedPlan(TrialPlan tried, Trial trial)
{
    public TrialPlan Tried => tried;

    public Verdict Verdict => tried.Briefing.Verdict;

    /// <summary>That of the trains and the crews together.</summary>
    public double TotalCost => tried.TotalCost;

    /// <summary>Those of its trains.</summary>
    public List<PlanAction> Actions { get; } = new ActionList(
        trial.Situation,
        tried.Briefing.Day,
        new Reasons(tried.Briefing.Day, Wait.Of(tried.Conclusion.Bindings ?? [], trial.Day.Railway)))
        .All().FindAll(action => action.Duty == "");

    /// <summary>The name of the stored contingency plan that it follows, if it follows one.</summary>
    public string? Stored { get; init; }

    public IReadOnlyList<Pin> StoredPins { get; init; } = [];

    public int Changes => Differing(Actions, trial.InForce.Stored.Summary.Actions, IsChange);

    /// <summary>The same trains turn, are cancelled and are diverted, and the delay is within a tenth.</summary>
    public bool IsMuchLike(ComparedPlan other) => Differing(Actions, other.Actions, IsMajor) == 0
        && Math.Abs(Verdict.ArrivalDelay - other.Verdict.ArrivalDelay) <= Math.Max(300, Verdict.ArrivalDelay / 10);

    public Alternative Describe(string id, string[] merits, List<BusRoute>? buses)
    {
        var all = tried.Briefing.Actions;
        var day = tried.Briefing.Day;
        var open = Approvals.Decisions(Actions).Select(decision => decision[0]).Concat(Actions.Where(IsNewWork))
            .Select(action => (PlanView.KindOf(action), trial.Day.RowOf(action.Train, action.Call))).ToHashSet();
        List<ActionLine> steps =
            [.. all.Major.SelectMany(list => list.Steps).Where(step => open.Contains((step.Kind, step.Row)))];
        var patterns = new Patterns(day).Of(steps);
        var loose = steps.Except(patterns.SelectMany(pattern => pattern.Members))
            .Select(step => $"{step.Number} at {step.Place} {step.What}");

        // The long holds are counted among the shortcomings.
        var warnings = Actions.SelectMany(action => action.Warnings).Where(warning => warning != Cautions.OpenLine);
        var lost = LostService.FromNow(day, buses);
        return new(
            id, merits, Verdict.Cost, Verdict.CancelledLegs, Verdict.ArrivalDelay, Verdict.MaxArrivalDelay,
            Verdict.Turns, Changes,
            tried.NoticeWaived,
            [
                .. patterns.Select(pattern => $"{pattern.Text} ({Words.Count(pattern.Members.Count, "train")})"),
                .. loose,
            ],
            [
                .. UncrewedRun.AllOf(day).Select(run => run.Describe(day)),
                .. tried.Conclusion.BrokenCrewPins.Select(pin => $"Not kept: {Words.Describe(pin, day.Railway)}"),
                .. warnings.CountBy(warning => warning).Select(one => $"{one.Key} ({one.Value})"),
            ],
            Shortcomings.FromNow(day).Counts)
        {
            Stored = Stored,
            Crews = CrewsView.Of(Verdict),
            Diversions = Verdict.Diversions,
            EmptyRuns = Verdict.EmptyRuns,
            AddedStops = Verdict.AddedStops,
            UnservedStations = lost.Stations.DistinctBy(period => period.Station).Count(),
            Buses = lost.Buses.Sum(route => route.Vehicles),
        };
    }

    private static bool IsNewWork(PlanAction action) => PlanView.KindOf(action)
        is ActionKind.Diversion or ActionKind.EmptyRun or ActionKind.AddedStop or ActionKind.Uncoupling;

    private static bool IsMajor(PlanAction action) => PlanView.KindOf(action) <= ActionKind.Shunt || IsNewWork(action);

    private static bool IsChange(PlanAction action) => PlanView.KindOf(action) <= ActionKind.Track || IsNewWork(action);

    private static int Differing(
        IEnumerable<PlanAction> some, IEnumerable<PlanAction> others, Func<PlanAction, bool> counts) =>
            some.Concat(others).Where(counts).CountBy(action => action.Id).Count(one => one.Value == 1);
}

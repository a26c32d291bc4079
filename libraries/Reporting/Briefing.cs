using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>A cost to set beside the plan's.</summary>
public sealed record Yardstick(string Name, double Cost, bool IsLowerBound = false)
{
    /// <summary>A lower bound of next to nothing rules out no plan.</summary>
    public bool SaysSomethingOf(double planCost) => !IsLowerBound || Cost >= planCost / 1000;

    /// <summary>Whether a lower bound holds only among plans without further diversions and empty runs.</summary>
    public bool LeavesPathsOut { get; init; }

    public string Compare(double planCost) =>
        IsLowerBound ? (LeavesPathsOut ? "without new diversions or empty runs, " : "") + Limit(planCost)
        : IsSameAs(planCost) ? "the plan costs the same"
        : planCost < Cost ? $"the plan costs {Words.Percent(1 - (planCost / Cost))} less"
        : $"the plan costs {Words.Number(planCost - Cost)} more";

    private string Limit(double planCost) => IsSameAs(planCost)
        ? "the plan is optimal"
        : $"no plan is more than {Words.Percent(Math.Ceiling(1000 * (1 - (Cost / planCost))) / 1000)} cheaper";

    private bool IsSameAs(double planCost) => Math.Abs(planCost - Cost) < 0.005;
}

/// <summary>
/// Everything there is to tell about a plan. The terminal summary and the HTML report are two views of it.
/// </summary>
public sealed record Briefing
{
    /// <param name="verdict">Saves checking the plan again.</param>
    /// <exception cref="ModelException">The scenario does not fit the railway.</exception>
    public Briefing(Railway railway, Scenario scenario, Plan plan, Verdict? verdict = null)
    {
        Railway = railway;
        Scenario = scenario;
        Plan = plan;
        Day = Day.Of(railway, scenario, plan);
        Verdict = verdict ?? Checker.Check(Day);
    }

    public Railway Railway { get; }

    public Scenario Scenario { get; }

    public Plan Plan { get; private init; }

    public Day Day { get; }

    public Verdict Verdict { get; }

    public IReadOnlyList<Yardstick> Yardsticks
    {
        get;
        init => field = [.. value.Where(other => other.SaysSomethingOf(Verdict.Cost))];
    } = [];

    /// <summary>
    /// The passengers' figures. They are null unless they have been asked for, as that takes a second on a national
    /// railway.
    /// </summary>
    public PassengerFigures? Passengers { get; init; }

    public Actions Actions => field ??= new Actions(Day);

    public CrewBoard Crews => field ??= new CrewBoard(Day);

    /// <summary>Duties name people. If this is false, nothing that is told of the plan names a duty.</summary>
    public bool NamesDuties { get; init; } = true;

    /// <summary>The changes to duties, if they may be named.</summary>
    public IReadOnlyList<DutyChange> NamedChanges => NamesDuties ? Crews.Changes : [];

    /// <summary>The broken rules. If duties may not be named, each message has only its trains.</summary>
    public IEnumerable<Violation> Violations => NamesDuties || Scenario.Crews is null
        ? Verdict.Violations
        : Verdict.Violations.Select(broken =>
            broken with { Message = Words.List([.. broken.Trains.Select(Railway.NameOfTrain)]) });

    public Indicators Indicators => field ??= Indicators.Of(Day, Verdict);

    public Shortcomings Shortcomings => field ??= Shortcomings.OfWholeDay(Day);

    /// <summary>Give it where the buses have been sized for a known demand.</summary>
    public LostService LostService
    {
        get => field ??= LostService.OfWholeDay(Day);
        init;
    }

    public IReadOnlyList<DisruptedPlace> Places => field ??= DisruptedPlace.Of(Day);

    /// <summary>What went wrong, a line for each thing.</summary>
    public IEnumerable<string> Situation => Places
        .Select(place => place.Describe(Day.Clock))
        .Concat(Scenario.Delays.Count > 0 ? [Words.Count(Scenario.Delays.Count, "reported delay")] : [])
        .DefaultIfEmpty("No disruption");

    private ILookup<(ActionKind, string), Reason> Given =>
        field ??= Plan.Reasons.ToLookup(reason => (reason.Action, reason.Train));

    private Causes WithoutWaits => field ??= new(Day, WaitLog.None);

    /// <summary>
    /// The reason that the plan gives. For a late train that it does not explain, this says what the plan's times show.
    /// </summary>
    public string Why(Shortcoming shortcoming) => shortcoming.Kind == ShortcomingKind.AnHourLate
        ? Given[(ActionKind.Delay, shortcoming.Step.Train)].FirstOrDefault()?.Text
            ?? WithoutWaits.Summarise(Events.Arrival(shortcoming.Step.Row))
        : Why(shortcoming.Step);

    /// <summary>The reason that the plan gives. It is empty if the plan gives none.</summary>
    public string Why(ActionLine step)
    {
        var here = Given[(step.Kind, step.Train)].Where(reason => reason.Station == Day.StationOf(step.Row).Id);
        return string.Join("; ", here.Select(reason => reason.Text).Distinct());
    }

    /// <summary>The reason that the plan gives for changing a duty. It is empty if the plan gives none.</summary>
    public string Why(Duty duty) => Plan.Duties.FirstOrDefault(changed => changed.Duty == duty.Id)?.Reason ?? "";

    /// <summary>The same, with a plan that gives a reason for each of its actions and changed duties.</summary>
    public Briefing Explained(Reasons reasons)
    {
        var steps = Actions.Major.Concat(Actions.Minor).SelectMany(list => list.Steps);
        Reason[] given =
            [.. steps.Select(step => new Reason(step.Kind, step.Train, Day.StationOf(step.Row).Id, reasons.Of(step)))];
        var duties = Plan.Duties.Select(changed =>
            reasons.Crews.Find(changed.Duty) is { } duty ? changed with { Reason = reasons.Of(duty) } : changed);
        return this with { Plan = Plan with { Reasons = given, Duties = [.. duties] } };
    }
}

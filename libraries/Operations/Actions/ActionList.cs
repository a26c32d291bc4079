using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reporting;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Operations;

/// <summary>What a plan still asks people to do, in the words of the report.</summary>
/// <param name="announced">The plan in force, if this one is to follow it.</param>
public sealed class ActionList(Situation situation, Day day, Reasons reasons, PlanSummary? announced = null)
{
    /// <summary>
    /// Trains that come to a disrupted place later than this after its expected end do not wait for it.
    /// </summary>
    private const int Resuming = 1800;

    /// <summary>A shorter wait is a retiming, which the signals see to.</summary>
    private const int LeastHold = 120;

    private readonly List<DisruptedPlace> _open =
        [.. situation.Open.Select(disruption => new DisruptedPlace(disruption, day.Railway))];
    private readonly Cautions _cautions = new(day);
    private readonly Actions _actions = new(day);

    public List<PlanAction> All()
    {
        var dependent = DependentTrains();
        IEnumerable<ActionLine> steps =
        [
            .. _actions.Turns.Steps.Where(step => !day.Conditions.HasLeft(step.Other)),
            .. _actions.Cancellations.Steps, .. _actions.Shunts.Steps, .. _actions.PlatformChanges.Steps,
            .. _actions.TrackChanges.Steps,
            .. _actions.SkippedStops.Steps, .. _actions.Orders.Steps, .. _actions.Routes.Steps,
            .. _actions.HeldOnTheLine.Steps,
            .. _actions.Holds.Steps.Where(IsWorthTelling), .. _actions.EmptyRuns.Steps,
            .. _actions.Diversions.Steps,
            .. _actions.AddedStops.Steps,
            .. _actions.Uncouplings.Steps,
            .. _open.Where(place => place.Closed).SelectMany(Resumptions),
        ];
        var all = steps.Select(step => (Step: step, Action: Of(step)))
            .Where(one => !one.Action.IsDone(situation.Day, day))
            .DistinctBy(one => one.Action.Id).OrderBy(one => one.Step.Time).ToList();
        foreach (var (step, action) in all)
        {
            action.Reason = reasons.Of(step);
            action.Warnings.AddRange(_cautions.Of(step));
            action.Provisional =
                new[] { step.Row, step.Other }.Any(row =>
                    row.Exists && dependent.Contains(day.Railway.Timetable.Original(day.Rows[row].Train)));
        }

        foreach (var (_, turn) in all.Where(one =>
            one.Action.Kind == Kind.Turn && one.Action.Due < situation.Snapshot.Now))
        {
            turn.Due = DueSinceAnnounced(turn);
        }

        var duties = new DutyActions(situation.Day, day).All(reasons);
        List<PlanAction> listed = [.. all.Select(one => one.Action), .. duties, .. StillAdvised()];
        foreach (var action in Approvals.Pending(listed, situation.Desk).SelectMany(decision => decision))
            action.AwaitingApproval = true;
        var undoings = new Undoings(situation.Day, day, listed).Of(situation.Desk.Marks);
        return [.. undoings.Concat(listed).OrderBy(action => action.Due.Seconds)];
    }

    // A plan of the trains alone leaves people with what they have been told.
    private IEnumerable<PlanAction> StillAdvised() =>
        from action in day.Scenario.Crews is null && day.Duties.Count > 0 ? announced?.Actions ?? [] : []
        where action.Kind == Kind.Duty && day.Duties.Any(changed => changed.Duty == action.Duty)
        select action;

    // A turn is due when its unit arrives. If the unit was there before the turn was thought of, it has been due only
    // since then.
    private Timestamp DueSinceAnnounced(PlanAction turn)
    {
        if (announced?.Actions.FirstOrDefault(action => action.Id == turn.Id) is not { } known)
            return situation.Snapshot.Now;
        return known.Due > turn.Due && known.Due <= announced.Now ? known.Due : turn.Due;
    }

    // A train that is merely overdue, or expected late, is not being held.
    private bool IsWorthTelling(ActionLine hold) =>
        day.Departure[hold.Row] - hold.Time >= LeastHold
        && reasons.Causes.ConstraintOn(Events.Departure(hold.Row)) is not (Constraint.Now or Constraint.Forecast);

    private PlanAction Of(ActionLine step)
    {
        var operating = situation.Day;
        var kind = (Kind)(step.Kind + 1);
        var run = operating.Runs[day.Rows[step.Row].Train];
        var partner = kind is Kind.Turn or Kind.Order or Kind.Uncoupling
            ? operating.Runs[day.Rows[step.Other].Train]
            : null;
        string? value = kind switch
        {
            Kind.Turn or Kind.Order or Kind.Uncoupling => $"{partner!.ServiceDate}/{partner.Id}",
            Kind.Cancellation => $"{operating.CallOf(step.Other)}",
            Kind.Shunt => $"{day.Shunts.First(move => move.Row == step.Row).Direction}",
            Kind.Platform => day.Platform[step.Row],
            Kind.Track => $"{day.Track[step.Row]}",
            Kind.Diversion => operating.Runs[day.DiversionOf(day.Rows[step.Row].Train)].Id,
            Kind.Route =>
                $"{day.NamedRoutes.GetValueOrDefault(Events.Arrival(step.Row))}"
                    + $"/{day.NamedRoutes.GetValueOrDefault(Events.Departure(step.Row))}",
            _ => "",
        };
        return new PlanAction
        {
            Id = $"{kind}/{run.ServiceDate}/{run.Id}/{operating.CallOf(step.Row)}/{value}",
            Kind = kind,
            Train = run,
            Station = day.StationOf(step.Row).Id,
            Call = operating.CallOf(step.Row),
            ToCall = kind is Kind.Cancellation or Kind.Diversion ? operating.CallOf(step.Other) : 0,
            Other = partner,
            OtherCall = partner is null ? 0 : operating.CallOf(step.Other),
            Due = operating.Instant(step.Time),
            Text = $"{step.Number} at {step.Place} {step.What}",
            Terms = kind switch
            {
                Kind.Turn => new() { Platform = day.Platform[step.Row] ?? "" },
                Kind.Hold or Kind.Resumption => new() { Until = operating.Instant(day.Departure[step.Row]) },
                Kind.OpenLineHold => new() { Until = operating.Instant(day.Arrival[step.Row.Next]) },
                _ => null,
            },
        };
    }

    // These trains would be planned otherwise if an open disruption ended at another time, because they have yet to
    // meet it.
    private HashSet<TrainIndex> DependentTrains()
    {
        var final = day.Scenario.Committed.OfType<Cancellation>().SelectMany(cut => cut.Legs(day.Railway)).ToHashSet();
        return
        [
            .. from place in _open
               from passage in place.Passages
               let leaves = day.Leaves(passage.From) ? day.Departure[passage.From] : day.Rows[passage.From].Departure
               where !day.Conditions.HasLeft(passage.From) && !HasGoneRound(passage.From) && leaves >= place.Start
                   && (leaves >= day.Conditions.Now || !final.Contains(passage.From))
                   && Math.Min(leaves, day.Rows[passage.From].Departure) < place.End + Resuming
               select day.Rows[passage.From].Train,
        ];
    }

    private bool HasGoneRound(CallIndex leg) => day.IsReplaced(leg)
        && day.Conditions.HasLeft(day.Railway.Timetable.FirstRow(day.DiversionOf(day.Rows[leg].Train)));

    private IEnumerable<ActionLine> Resumptions(DisruptedPlace place) =>
        from passage in place.Passages
        let row = CallIndex.Range(passage.From, passage.To - passage.From)
            .FirstOrDefault(leg => day.Leaves(leg) && !day.Conditions.HasLeft(leg), CallIndex.None)
        where row.Exists && day.Departure[row] >= place.End
            && Math.Min(day.Departure[row], day.Rows[row].Departure) < place.End + Resuming
        let what = $"leaves for {day.NameAt(row.Next)} at {day.Clock.At(day.Departure[row])},"
            + " if the way has been cleared"
        select _actions.At(ActionKind.Resumption, row, day.Departure[row], what);
}

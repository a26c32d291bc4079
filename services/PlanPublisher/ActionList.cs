using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.PlanPublisher;

/// <summary>What a plan still asks people to do, in the words of the report.</summary>
internal sealed class ActionList(Situation situation, Day day)
{
    /// <summary>Trains that come to a disrupted place later than this after its expected end do not wait for it.</summary>
    private const int Resuming = 1800;

    private readonly List<DisruptedPlace> _open = [.. situation.Open.Select(disruption => new DisruptedPlace(disruption, day))];

    public IEnumerable<PlanAction> All
    {
        get
        {
            var actions = new Actions(day, reason: null);
            var dependent = DependentTrains();
            var turns = day.UnplannedTurns().ToDictionary(link => link.ArrivalRow, link => link.DepartureRow);
            IEnumerable<PlanAction> all =
            [
                .. actions.Turns.Steps.Where(step => !day.Conditions.HasLeft(turns[step.Row]))
                    .Select(step => Of(Kind.Turn, step, "", turns[step.Row])),
                .. actions.Cancellations.Steps.Select(
                    step => Of(Kind.Cancellation, step, $"{situation.Day.CallOf(day.CutAround(step.Row).To)}")),
                .. actions.Shunts.Steps.Select(step => Of(Kind.Shunt, step, $"{day.Shunts.First(move => move.Row == step.Row).Direction}")),
                .. actions.PlatformChanges.Steps.Select(step => Of(Kind.Platform, step, day.Platform[step.Row]!)),
                .. actions.TrackChanges.Steps.Select(step => Of(Kind.Track, step, $"{day.Track[step.Row]}")),
                .. actions.SkippedStops.Steps.Select(step => Of(Kind.SkippedStop, step, "")),
                .. Overtakings.Of(day).Select(order => Of(Kind.Order, order.Step, "", order.Behind)),
                .. _open.Where(place => place.Closed).SelectMany(Resumptions).Select(step => Of(Kind.Resumption, step, "")),
            ];
            return all.Where(action => !action.IsDone(situation.Day, day)).DistinctBy(action => action.Id).OrderBy(action => action.Due);

            PlanAction Of(Kind kind, Step step, string value, int other = -1)
            {
                var (run, partner) =
                    (situation.Day.Runs[day.Rows[step.Row].Train], other < 0 ? null : situation.Day.Runs[day.Rows[other].Train]);
                int call = situation.Day.CallOf(step.Row);
                return new PlanAction
                {
                    Id = $"{kind}/{run.ServiceDate}/{run.Id}/{call}/{(partner is null ? value : $"{partner.ServiceDate}/{partner.Id}")}",
                    Kind = kind,
                    Train = run,
                    Station = day.StationOf(step.Row).Id,
                    Call = call,
                    ToCall = kind == Kind.Cancellation ? situation.Day.CallOf(day.CutAround(step.Row).To) : 0,
                    Other = partner,
                    Due = situation.Day.Instant(step.Time),
                    Text = $"{step.Train} at {step.Place} {step.What}",
                    Provisional = dependent.Contains(day.Rows[step.Row].Train) || (other >= 0 && dependent.Contains(day.Rows[other].Train)),
                };
            }
        }
    }

    // The trains that would be planned otherwise if an open disruption ended at another time: those that have yet to meet it.
    private HashSet<int> DependentTrains() =>
    [
        .. from place in _open
           from passage in place.Passages
           let leaves = day.Leaves(passage.From) ? day.Departure[passage.From] : day.Rows[passage.From].Departure
           where !day.Conditions.HasLeft(passage.From) && leaves >= Math.Max(place.Start, day.Conditions.Now)
               && Math.Min(leaves, day.Rows[passage.From].Departure) < place.End + Resuming
           select day.Rows[passage.From].Train,
    ];

    private IEnumerable<Step> Resumptions(DisruptedPlace place) =>
        from passage in place.Passages
        let row = Enumerable.Range(passage.From, passage.To - passage.From)
            .FirstOrDefault(leg => day.Leaves(leg) && !day.Conditions.HasLeft(leg), -1)
        where row >= 0 && day.Departure[row] >= place.End && Math.Min(day.Departure[row], day.Rows[row].Departure) < place.End + Resuming
        let what = $"leaves for {day.NameAt(row + 1)} at {Words.Clock(day.Departure[row])}, if the way has been cleared"
        select new Step(row, day.Departure[row], day.NameAt(row), day.TrainOf(row).Id, what);
}

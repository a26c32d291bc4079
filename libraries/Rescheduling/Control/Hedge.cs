using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>One way in which the disruptions may end.</summary>
internal sealed record Future(double Chance, IReadOnlyList<Disruption> Disruptions);

/// <summary>
/// Chooses the turns and cancellations that cannot be put off, by their expected cost. Each future is planned, and gives one choice.
/// Where these differ, each choice is pinned and tried in the other futures, in which all later decisions are free.
/// </summary>
/// <param name="stations">By station: whether decisions there may be improved.</param>
/// <param name="work">Units of search for each of the plans.</param>
internal sealed class Hedge(Rescheduler rescheduler, Request request, bool[] stations, long work, CancellationToken stop)
{
    /// <summary>The pins of the best choice. There are none if every future calls for the same.</summary>
    /// <param name="due">A decision that takes effect before this must be taken now.</param>
    public List<Pin> Choose(IReadOnlyList<Future> futures, int due)
    {
        var plans = futures.Select(future => Plan(future, [])).ToList();
        if (plans.Contains(null))
            return [];
        var choices = plans.ConvertAll(plan => Due(plan!.Value.Day, due));
        var disputed = choices.SelectMany(choice => choice).Distinct().Where(one => !choices.TrueForAll(choice => choice.Contains(one)))
            .ToList();
        if (disputed.Count == 0)
            return [];
        var announced = Due(Day.Of(rescheduler.Prepared.Railway, request.Scenario, request.Start ?? new()), due);
        var (best, least) = (new List<Pin>(), double.MaxValue);
        foreach (var (index, choice) in choices.Index().Where(one => choices.FindIndex(one.Item.SetEquals) == one.Index))
        {
            List<Pin> pins = [.. disputed.Select(one => PinOf(one, choice, plans[index]!.Value.Day)).OfType<Pin>().Distinct()];

            // Small searches differ by chance, and that is no reason to change what has been announced.
            double expected = disputed.TrueForAll(one => choice.Contains(one) == announced.Contains(one))
                ? 0
                : request.Continuity!.TurnGain;
            for (int other = 0; other < futures.Count && expected < least; other++)
            {
                double? cost = choices[other].SetEquals(choice) ? plans[other]!.Value.Cost : Plan(futures[other], pins)?.Cost;
                expected += futures[other].Chance * (cost ?? double.PositiveInfinity);
            }

            (best, least) = expected < least ? (pins, expected) : (best, least);
        }

        return stop.IsCancellationRequested ? [] : best;
    }

    // A choice forbids only what its own plan does not do, now or later.
    private static Pin? PinOf((Decision Decision, int Row) disputed, HashSet<(Decision, int)> choice, Day day)
    {
        if (choice.Contains(disputed))
            return new Pin(disputed.Decision);
        if (disputed.Decision is not Turn turn)
            return day.IsCancelled(disputed.Row) ? null : new Pin(disputed.Decision, Forbidden: true);
        return Turns(day).Any(other => other.Row == disputed.Row)
            ? null
            : new Pin(new Turning(turn.Station) { Train = turn.From }, Forbidden: true);
    }

    private static IEnumerable<(Decision Decision, int Row)> Turns(Day day) =>
        from link in day.Links
        where !link.Planned
        let row = link.ArrivalRow
        select ((Decision)new Turn(day.StationOf(row).Id, day.TrainOf(row).Id, day.TrainOf(link.DepartureRow).Id), row);

    // A cut is due with its first leg; how far it goes can be settled later. What is already final is in every plan, and so undisputed.
    private static HashSet<(Decision Decision, int Row)> Due(Day day, int due) =>
    [
        .. Turns(day).Where(turn => day.Arrival[turn.Row] < due),
        .. from row in Enumerable.Range(0, day.Rows.Length)
           where day.IsCancelled(row) && (day.Arrives(row) || day.Rows[row].IsFirst)
           where Math.Max(day.Arrival[row], day.Rows[row].Departure) < due
           let leg = new Cancellation(day.TrainOf(row).Id, day.StationOf(row).Id, day.StationOf(row + 1).Id)
           select (leg with { Visit = day.Railway.Timetable.VisitOf(row, EventKind.Departure) }, row),
    ];

    // The prices that keep announcements steady are no part of what a future costs.
    private (Day Day, double Cost)? Plan(Future future, List<Pin> pins)
    {
        var scenario = request.Scenario with { Disruptions = future.Disruptions, Pins = [.. request.Scenario.Pins, .. pins] };
        var free = request.Continuity! with { WithdrawalGain = 0, HasteGain = 0, PatternGain = 0 };
        var step = new ControlStep(rescheduler, request with { Scenario = scenario, Continuity = free });
        if (step.Plan(stations, work, stop) is not { } found)
            return null;
        var day = Day.Of(rescheduler.Prepared.Railway, scenario, found.Draft.ToPlan(rescheduler.Prepared));
        return (day, Pricing.Price(day).Cost);
    }
}

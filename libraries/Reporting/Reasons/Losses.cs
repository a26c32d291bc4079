using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Time that a train loses at one event, for one reason.</summary>
/// <param name="Wait">Null if nobody knows why.</param>
/// <param name="Disruption">The one that it waits for or is slowed by, or null.</param>
internal sealed record Loss(int Event, int Seconds, Wait? Wait, DisruptedPlace? Disruption = null)
{
    /// <summary>How much of it the unit has not made up by the event that is being explained.</summary>
    public int Left { get; init; } = Seconds;

    /// <summary>
    /// Whether it is the time that a diversion takes beyond the train's own way, with nothing to wait for.
    /// </summary>
    public bool IsDetour { get; init; }
}

/// <summary>
/// Splits the delay of an event into what its unit has lost on the way there. The parts add up to the delay exactly.
/// </summary>
internal sealed class Losses(Day day, WaitLog waits, Obstacles obstacles)
{
    private readonly ILookup<CallIndex, Delay> _reported =
        day.Scenario.Delays.ToLookup(delay =>
            day.Railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure));

    /// <summary>The largest first. Time that is made up comes off the losses before it, the latest first.</summary>
    public List<Loss> Behind(int id)
    {
        List<Loss> losses = [];
        HashSet<int> seen = [];
        for (int left = day.Late(id); left > 0 && seen.Add(id); id = Before(id))
        {
            int brought = Math.Min(left, LateBefore(id));
            int open = left - brought;
            foreach (var loss in open > 0 ? At(id) : [])
            {
                int part = Math.Min(open, loss.Seconds);
                if (part > 0)
                    losses.Add(loss with { Left = part });
                open -= part;
            }

            left = brought;
        }

        return [.. losses.OrderByDescending(loss => loss.Left)];
    }

    /// <summary>The event before it in the day of its unit, or -1.</summary>
    public int Before(int id) => !Events.IsDeparture(id) || day.Arrives(Events.RowOf(id)) ? id - 1
        : day.LinkAt.TryGetValue(Events.RowOf(id), out var link) ? Events.Arrival(link.ArrivalRow)
        : -1;

    public int LateBefore(int id) => Before(id) is >= 0 and var before ? day.Late(before) : 0;

    /// <summary>A wait of the log as a loss of so many seconds.</summary>
    public Loss Of(Wait wait, int seconds) => new(wait.Event, seconds, wait, DisruptionOf(wait));

    // Each second between when the event could have been and when it is goes to the first explanation that covers it.
    private List<Loss> At(int id)
    {
        int time = day.TimeOf(id);
        int start = day.Rows.Planned(id) + LateBefore(id);
        var explanations = Explanations(id, start).ToList();
        var bounds = explanations.SelectMany(one => (int[])[one.From, one.Until])
            .Select(bound => Math.Clamp(bound, start, time))
            .Distinct()
            .Order()
            .ToList();
        var pieces =
            from span in bounds.Zip(bounds.Skip(1))
            let best = explanations.First(one => one.From <= span.First && one.Until >= span.Second)
            select new Loss(id, span.Second - span.First, best.Wait, best.Disruption) { IsDetour = best.IsDetour };
        return
        [
            .. pieces.GroupBy(Reason, (_, alike) => alike.First() with { Seconds = alike.Sum(piece => piece.Seconds) }),
        ];

        static object? Reason(Loss loss) =>
            loss.Disruption ?? (object?)(loss.Wait is { } wait ? (wait.Constraint, wait.After, wait.Place) : null);
    }

    // What the scenario itself imposes comes first: a train that waits out a blockade is not waiting for the trains
    // that it then follows.
    private IEnumerable<Explanation> Explanations(int id, int start)
    {
        var row = Events.RowOf(id);
        var leg = Events.LegOf(id);
        foreach (var delay in _reported[Events.IsDeparture(id) ? day.OwnRow(leg) : leg]
            .Where(delay => (delay.Kind == DelayKind.LongerRun) != Events.IsDeparture(id)))
        {
            bool fromDue = delay.Kind == DelayKind.LateDeparture
                || (delay.Kind == DelayKind.LongerDwell && day.Rows[day.OwnRow(row)].IsFirst);
            yield return new(0, (fromDue ? day.Rows.Planned(id) : start) + delay.Seconds, new(id, Constraint.Delay));
        }

        foreach (var place in obstacles.Barring(id).Where(place => place.End <= day.TimeOf(id)))
            yield return new(place.Start, place.End, new(id, Constraint.Disruption), place);
        foreach (var place in obstacles.At(id)
            .Where(place => !Events.IsDeparture(id) && place.IsDuring(day.Departure[leg])))
        {
            if (place.Disruption is SpeedRestriction slow)
                yield return new(0, start + slow.ExtraSeconds, new(id, Constraint.Running), place);
        }

        if (Events.IsDeparture(id) && day.AddedStops.Contains(day.OwnRow(row))
            && day.LegInto(row) is { Exists: true } came)
        {
            yield return new(0, day.Arrival[came.Next] + day.LeastStand(row), new(id, Constraint.Dwelling));
        }

        if (EndOfDetour(id) is { } until)
        {
            yield return new(
                0, until, new(id, Constraint.Running), obstacles.Cutting(DiversionAt(row)), IsDetour: true);
        }

        if (Events.IsDeparture(id) && !day.Arrives(row) && day.LinkAt.GetValueOrDefault(row) is { Planned: false })
        {
            int turnTime = day.Scenario.Policy.TurnTimeAt(day.StationOf(row));
            yield return new(0, day.TimeOf(Before(id)) + turnTime, new(id, Constraint.Turning, Before(id)));
        }

        foreach (var wait in waits.Of(id))
            yield return new(0, wait.Until ?? int.MaxValue, wait, DisruptionOf(wait));

        // A forecast of a slow run lengthens the least running time, and so leaves no wait in the log.
        if (!Events.IsDeparture(id) && day.Conditions.EarliestArrival(row) > day.Rows[row].Arrival)
            yield return new(0, int.MaxValue, new(id, Constraint.Forecast));
        yield return new(0, int.MaxValue, null);
    }

    // On a diversion, this is when the event would be if the train had kept moving since the one before.
    private int? EndOfDetour(int id)
    {
        var row = Events.RowOf(id);
        if (!day.Rows[row].IsDiversion && day.OtherHalf(row).IsNone)
            return null;
        if (!Events.IsDeparture(id))
            return day.Rows[row].IsDiversion ? day.Departure[row.Previous] + day.Rows[row.Previous].PlannedRun : null;
        return day.LegInto(row) is { Exists: true } leg
            ? day.Arrival[leg.Next] + day.Conditions.DwellOnNewWay(leg, row, row.Next)
            : null;
    }

    private TrainIndex DiversionAt(CallIndex row) => day.DiversionOf(day.OwnTrain(row));

    private DisruptedPlace? DisruptionOf(Wait wait) =>
        wait.Constraint == Constraint.Disruption
            ? obstacles.EndingNear(wait.Place, wait.Until ?? day.TimeOf(wait.Place))
            : null;

    private sealed record Explanation(
        int From, int Until, Wait? Wait, DisruptedPlace? Disruption = null, bool IsDetour = false);
}

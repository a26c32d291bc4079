using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Follows a loss of time from train to train, back to what began it.</summary>
internal sealed class Origins(Day day, Losses losses, Obstacles obstacles, CrewWaits crews)
{
    /// <summary>A train that came or left this many seconds before a wait began may still be what it is for.</summary>
    private const int Headway = 180;

    private readonly DecisionSources _sources = new(day);

    /// <summary>Whether it needs no other loss to explain it.</summary>
    public static bool IsOwnOrigin(Loss loss) => loss.Disruption is not null || loss.IsDetour
        || loss.Wait?.Constraint is null or Constraint.Delay or Constraint.Forecast or Constraint.Now
        or Constraint.Disruption or Constraint.Dwelling;

    /// <summary>
    /// The losses that led to this one, the nearest first, and what began them. There always is such an origin.
    /// </summary>
    public (List<Loss> Links, string Origin) Of(Loss loss)
    {
        // A trail can end without an origin, since trains may each wait for the other in turn. The next lead is
        // followed then.
        HashSet<(int, Wait?)> seen = [(loss.Event, loss.Wait)];
        Stack<(Loss Loss, IEnumerator<Lead> Leads)> trail = new([(loss, LeadsOf(loss).GetEnumerator())]);
        while (trail.TryPeek(out var last))
        {
            if (!last.Leads.MoveNext())
                trail.Pop();
            else if (last.Leads.Current.Origin is { } origin)
                return ([.. trail.Reverse().Skip(1).Select(link => link.Loss)], origin);
            else if (last.Leads.Current.Loss is { } next && seen.Add((next.Event, next.Wait)))
                trail.Push((next, LeadsOf(next).GetEnumerator()));
        }

        return ([], Decision(loss.Wait!));
    }

    // The likeliest leads come first.
    private IEnumerable<Lead> LeadsOf(Loss loss)
    {
        if (IsOwnOrigin(loss))
            yield return new Lead(Origin: OwnOrigin(loss));
        var wait = loss.Wait!;

        // A train that is late by the whole wait explains it. A unit's lateness is not part of the wait for its turn.
        bool awaitedExplains = wait.After >= 0 && day.Late(wait.After) >= loss.Seconds
            && wait.Constraint != Constraint.Turning;
        foreach (var lead in LossesAt(awaitedExplains ? [wait.After] : []))
            yield return lead;
        foreach (var lead in crews.Behind(wait).SelectMany(LeadsOf))
            yield return lead;
        yield return new Lead(Origin: DisruptionBehind(loss)?.Name);
        foreach (var lead in LossesAt(Suspects(wait)))
            yield return lead;
        yield return new Lead(Origin: Purpose(wait));

        // Nobody in this wait is late, so it is the price of a decision. That was made for the sake of some other
        // train.
        foreach (var lead in SourcesOf(loss).SelectMany(LeadsAt))
            yield return lead;

        // An order may be changed for what is yet to happen to one of the two trains.
        foreach (var row in RowsOf(wait))
            yield return new Lead(Origin: TroubleOf(day.OwnTrain(row)) ?? obstacles.Lingering(row)?.Name);

        // An order may also be changed for the trains that the waiting train would have met at its next station.
        foreach (var lead in MetNext(loss).SelectMany(LeadsAt))
            yield return lead;
    }

    private IEnumerable<Lead> LeadsOf(DutyFault fault) =>
        [new Lead(fault.Origin), .. LossesAt(fault.LateEvent < 0 ? [] : [fault.LateEvent])];

    private IEnumerable<Lead> LeadsAt(CallIndex row) =>
    [
        new Lead(Origin: TrainsTurnedAt(row).Select(TroubleOf).FirstOrDefault(cause => cause is not null)),
        .. LossesAt(EventsAt(row).OrderByDescending(day.Late)),
    ];

    private IEnumerable<CallIndex> MetNext(Loss loss)
    {
        var next = Events.LegOf(loss.Wait!.Place).Next;
        return _sources.Around(next, day.Rows[next].Arrival - Headway, day.Arrival[next])
            .Concat(_sources.Behind([next]));
    }

    private IEnumerable<Lead> LossesAt(IEnumerable<int> events) =>
        events.SelectMany(losses.Behind).Select(loss => new Lead(Loss: loss));

    private string OwnOrigin(Loss loss)
    {
        string train = day.NumberAt(Events.RowOf(loss.Event));
        return loss.Disruption?.Name ?? loss.Wait?.Constraint switch
        {
            _ when loss.IsDetour => $"the diversion of {train}",
            Constraint.Now => $"{train} being overdue",
            Constraint.Dwelling => $"the extra stop of {train} at {day.NameAt(Events.RowOf(loss.Event))}",
            Constraint.Disruption => "a disruption",
            _ => $"the delay of {train}",
        };
    }

    // A disruption is behind a loss if it leaves too few tracks or platforms here, or if one of the two trains is
    // turned here or sent this way because of it.
    private DisruptedPlace? DisruptionBehind(Loss loss)
    {
        var wait = loss.Wait!;
        int end = wait.Until ?? day.TimeOf(wait.Event);

        // A train that is met on the line set out while the tracks were few, even if they have been reopened since.
        int since = wait.Constraint == Constraint.Opposing && wait.After >= 0
            ? day.TimeOf(wait.After - 1)
            : end - loss.Seconds;
        var here = obstacles.At(wait.Place)
            .Where(place => place.Disruption is not SpeedRestriction && place.Start <= end && place.End > since);
        var paths = RowsOf(wait).Where(row => day.Rows[row].IsNewPath).Select(row => day.Rows[row].Train);
        var cuts = RowsOf(wait).SelectMany(TrainsTurnedAt).Concat(paths).Select(obstacles.Cutting)
            .OfType<DisruptedPlace>();
        bool awaitsPeople = wait.Constraint is Constraint.Notice or Constraint.Approval or Constraint.Inside;
        return here.Concat(cuts).FirstOrDefault() ?? (awaitsPeople ? DisruptionAhead(wait) : null);
    }

    private DisruptedPlace? DisruptionAhead(Wait wait)
    {
        var row = Events.RowOf(wait.Event);
        return obstacles.Over(row, day.Railway.Timetable.LastRow(day.Rows[row].Train));
    }

    private static CallIndex[] RowsOf(Wait wait) =>
        wait.After < 0 ? [Events.RowOf(wait.Place)] : [Events.RowOf(wait.Place), Events.RowOf(wait.After)];

    // These are the trains of a turn or shunt at a row, with the train that was to bring the unit.
    private IEnumerable<TrainIndex> TrainsTurnedAt(CallIndex row)
    {
        var link = day.LinkAt.GetValueOrDefault(row);
        if (link is { Planned: false })
        {
            return new[] { link.DepartureRow, link.ArrivalRow }.Select(day.OwnTrain)
                .Concat(Bringing(link.DepartureRow));
        }

        return day.Shunts.Any(move => move.Row == row) ? Bringing(row).Prepend(day.OwnTrain(row)) : [];
    }

    private IEnumerable<TrainIndex> Bringing(CallIndex row) =>
        day.Rows[day.OwnRow(row)].IsFirst
            && day.Railway.Timetable.Previous(day.OwnTrain(row)) is { Exists: true } and var train
            ? [train]
            : [];

    // The timetable has no conflicts, so one of the trains is usually late, or has been cut short for its delay. The
    // latest is first.
    private IEnumerable<int> Suspects(Wait wait)
    {
        int[] events = [wait.After, losses.Before(wait.Event), .. RowsOf(wait).SelectMany(EndsOfTurnedTrains)];

        // Failing those, the train has become late at this very event, by another wait.
        return events.Where(id => id >= 0).OrderByDescending(day.Late).Append(wait.Event);
    }

    // A train that has not reached the place of its delay, or is cut short of it, has no loss to follow.
    private string? TroubleOf(TrainIndex train)
    {
        string id = day.Railway.Trains[train].Id;
        bool isDelayed = day.Scenario.Delays.Any(delay => delay.Train == id)
            || day.Scenario.Forecasts.Any(time => time.Train == id);
        return obstacles.Cutting(train)?.Name ?? crews.WantOf(train)
            ?? (isDelayed ? $"the delay of {day.Railway.NameOfTrain(train)}" : null);
    }

    private IEnumerable<int> EndsOfTurnedTrains(CallIndex row) =>
        TrainsTurnedAt(row).Select(train => Events.Arrival(day.EndOfPiece(day.Railway.Timetable.FirstRow(train))));

    private IEnumerable<int> EventsAt(CallIndex row) =>
        [Events.Arrival(row), Events.Departure(row), .. EndsOfTurnedTrains(row)];

    // A wait that names no train is for one of those that use the station just then.
    private List<CallIndex> SourcesOf(Loss loss)
    {
        var wait = loss.Wait!;
        int end = wait.Until ?? day.TimeOf(wait.Event);
        var unnamed = wait.After < 0
            ? _sources.Around(Events.RowOf(wait.Place), end - loss.Seconds - Headway, end).ToList()
            : [];
        return [.. RowsOf(wait).Union(_sources.Behind(RowsOf(wait))).Union(unnamed).Union(_sources.Behind(unnamed))];
    }

    // Nobody is late and nothing is disrupted here, but the plan may hold the train for a rule or for what lies ahead
    // of it.
    private string? Purpose(Wait wait)
    {
        if (wait.Constraint is Constraint.Pinned or Constraint.Connection)
            return "a pin";
        if (wait.Constraint == Constraint.Regulation)
            return "the target for the gaps between trains";
        return DisruptionAhead(wait)?.Name;
    }

    // A person may have asked for a decision, or its reason may have gone since it was announced.
    private string Decision(Wait wait)
    {
        if (wait.Constraint == Constraint.Crew)
            return $"the change of crew for {day.NumberAt(Events.RowOf(wait.Place))}";
        foreach (var row in RowsOf(wait))
        {
            if (day.LinkAt.GetValueOrDefault(row) is { Planned: false } turn)
            {
                return $"the turn of {day.NumberAt(turn.ArrivalRow)} into {day.NumberAt(turn.DepartureRow)} at"
                    + $" {day.NameAt(row)}";
            }

            if (day.Rows[row].IsNewPath)
                return $"the {(day.Rows[row].IsEmptyRun ? "empty run" : "diversion of")} {day.NumberAt(row)}";
            if (day.AddedStops.Contains(row))
                return $"the extra stop of {day.NumberAt(row)} at {day.NameAt(row)}";
            if (day.ChangesPlatform(row))
                return $"the change of platform of {day.NumberAt(row)} at {day.NameAt(row)}";
        }

        return $"the change of plan at {day.NameAt(Events.RowOf(wait.Place))}";
    }

    /// <summary>
    /// Something that may explain a loss: an origin, another loss, or neither if the place that was looked at has none.
    /// </summary>
    private readonly record struct Lead(string? Origin = null, Loss? Loss = null);
}

using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Follows a loss of time from train to train, back to what began it.</summary>
internal sealed class Origins(Day day, Losses losses, Obstacles obstacles)
{
    /// <summary>Whether it needs no other loss to explain it.</summary>
    public static bool IsOwnOrigin(Loss loss) => loss.Disruption is not null
        || loss.Wait?.Constraint is null or Constraint.Delay or Constraint.Forecast or Constraint.Now or Constraint.Disruption;

    /// <summary>The losses that led to this one, the nearest first, and what began them. There always is such an origin.</summary>
    public (List<Loss> Links, string Origin) Of(Loss loss)
    {
        List<Loss> links = [];
        HashSet<(int, Wait?)> seen = [(loss.Event, loss.Wait)];
        while (true)
        {
            if (IsOwnOrigin(loss))
                return (links, OwnOrigin(loss));
            var wait = loss.Wait!;
            int awaitedLate = wait.After < 0 ? 0 : day.Late(wait.After);

            // A train that is late by the whole wait explains it. A unit's lateness is not part of the wait for its turn.
            bool awaitedExplains = awaitedLate >= loss.Seconds && wait.Constraint != Constraint.Turning;
            var next = awaitedExplains ? LargestLoss(wait.After) : null;
            if (next is null && DisruptionBehind(loss) is { } place)
                return (links, place.Name);
            next ??= Suspects(wait).Select(LargestLoss).FirstOrDefault(found => found is not null);
            if (next is null)
                return (links, Decision(wait));
            links.Add(next);
            loss = next;
        }

        // Trains may each wait for the other in turn, and no loss is to explain itself.
        Loss? LargestLoss(int id) => losses.Behind(id).Find(one => seen.Add((one.Event, one.Wait)));
    }

    private string OwnOrigin(Loss loss)
    {
        string train = day.NumberAt(Events.RowOf(loss.Event));
        return loss.Disruption?.Name ?? loss.Wait?.Constraint switch
        {
            Constraint.Now => $"{train} being overdue",
            Constraint.Disruption => "a disruption",
            _ => $"the delay of {train}",
        };
    }

    // One that leaves too few tracks or platforms here, or for which one of the two trains is turned here.
    private DisruptedPlace? DisruptionBehind(Loss loss)
    {
        var wait = loss.Wait!;
        int end = wait.Until ?? day.TimeOf(wait.Event);
        var here = obstacles.At(wait.Place)
            .Where(place => place.Disruption is not SpeedRestriction && place.Start <= end && place.End > end - loss.Seconds);
        var cuts = RowsOf(wait).SelectMany(TrainsTurnedAt).Select(obstacles.Cutting).OfType<DisruptedPlace>();
        bool awaitsPeople = wait.Constraint is Constraint.Notice or Constraint.Approval or Constraint.Inside;
        return here.Concat(cuts).FirstOrDefault() ?? (awaitsPeople ? DisruptionAhead(wait) : null);
    }

    private DisruptedPlace? DisruptionAhead(Wait wait)
    {
        int row = Events.RowOf(wait.Event);
        return obstacles.Over(row, day.Railway.Timetable.LastRow(day.Rows[row].Train));
    }

    private static int[] RowsOf(Wait wait) =>
        wait.After < 0 ? [Events.RowOf(wait.Place)] : [Events.RowOf(wait.Place), Events.RowOf(wait.After)];

    // The trains of a turn or shunt at a row, with the one that was to bring the unit.
    private IEnumerable<int> TrainsTurnedAt(int row)
    {
        var link = day.LinkAt.GetValueOrDefault(row);
        if (link is { Planned: false })
            return new[] { link.DepartureRow, link.ArrivalRow }.Select(end => day.Rows[end].Train).Concat(Bringing(link.DepartureRow));
        return day.Shunts.Any(move => move.Row == row) ? Bringing(row).Prepend(day.Rows[row].Train) : [];
    }

    private IEnumerable<int> Bringing(int row) =>
        day.Rows[row].IsFirst && day.Railway.Timetable.Previous(day.Rows[row].Train) is >= 0 and var train ? [train] : [];

    // The timetable has no conflicts, so one of the trains is usually late, or has been cut short for its delay. The latest is first.
    private IEnumerable<int> Suspects(Wait wait)
    {
        var timetable = day.Railway.Timetable;
        var cutShort = RowsOf(wait).SelectMany(TrainsTurnedAt)
            .Select(train => Events.Arrival(day.EndOfPiece(timetable.FirstRow(train))));
        int[] events = [wait.After, losses.Before(wait.Event), .. cutShort];

        // Failing those, the train has become late at this very event, by another wait.
        return events.Where(id => id >= 0).OrderByDescending(day.Late).Append(wait.Event);
    }

    // Nobody is late and nothing is disrupted here. The plan holds the train for what lies ahead of it, or as the price of a decision.
    private string Decision(Wait wait)
    {
        if (wait.Constraint is Constraint.Pinned or Constraint.Connection)
            return "a pin";
        if (wait.Constraint == Constraint.Regulation)
            return "the target for the gaps between trains";
        if (DisruptionAhead(wait) is { } place)
            return place.Name;
        foreach (int row in RowsOf(wait))
        {
            if (day.LinkAt.GetValueOrDefault(row) is { Planned: false } turn)
                return $"the turn of {day.NumberAt(turn.ArrivalRow)} into {day.NumberAt(turn.DepartureRow)} at {day.NameAt(row)}";
            if (day.ChangesPlatform(row))
                return $"the change of platform of {day.NumberAt(row)} at {day.NameAt(row)}";
        }

        return $"the change of plan at {day.NameAt(Events.RowOf(wait.Place))}";
    }
}

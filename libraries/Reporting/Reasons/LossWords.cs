using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>Puts a loss of time into railway words, which go on from the train's number.</summary>
internal sealed class LossWords(Day day, Losses losses, Obstacles obstacles, CrewWaits crews)
{
    public string Of(Loss loss)
    {
        int id = loss.Event;
        var row = Events.RowOf(id);
        bool arrival = !Events.IsDeparture(id);
        bool past = day.Conditions.HasHappened(row, Events.KindOf(id)) || loss.Wait?.Until is not null;
        bool wasOnTime = losses.LateBefore(id) == 0;
        string length = Duration(loss.Seconds);
        string place = $"{(arrival ? "outside" : "at")} {day.NameAt(row)}";
        string was = past ? "was" : "is";
        string waiting = $"{(past ? "waited" : "waits")} {length} {place}";
        string losing = $"{(past ? "lost" : "loses")} {length} {(arrival ? "on the way to" : "at")} {day.NameAt(row)}";
        return loss switch
        {
            { Wait: null } => $"{losing}, with no reason given",
            { IsDetour: true } when arrival => $"{(past ? "lost" : "loses")} {length} by its diversion{Avoiding(loss)}",
            { IsDetour: true } => $"{losing}, on its diversion{Avoiding(loss)}",
            { Disruption: { Disruption: SpeedRestriction } slow } when arrival => $"{losing}: {obstacles.Until(slow)}",
            { Disruption: { } cause } when obstacles.Stops(cause, loss.Wait.Place) =>
                $"{waiting}, unable to move: {obstacles.Until(cause)}",
            { Disruption: { } cause } => $"{waiting} for the way to be clear: {obstacles.Until(cause)}",
            { Wait.Constraint: Constraint.Delay } when wasOnTime && !arrival && !day.Conditions.HasLongerDwell(row) =>
                $"was reported {length} late {place}",
            { Wait.Constraint: Constraint.Delay } => $"{losing}, as was reported",
            { Wait.Constraint: Constraint.Forecast } when wasOnTime =>
                $"{was} forecast by a feed to be {length} late at {day.NameAt(row)}",
            { Wait.Constraint: Constraint.Forecast } => $"{losing}, as a feed forecast",
            { Wait.Constraint: Constraint.Dwelling } => $"{losing} by its extra stop",
            { Wait.Constraint: Constraint.Now } => $"{was} {length} overdue {place}, with no reason given",
            _ => $"{waiting} {Purpose(loss.Wait)}",
        };
    }

    private string Avoiding(Loss loss) => loss.Disruption is { } avoided ? $": {obstacles.Until(avoided)}" : "";

    private string Purpose(Wait wait)
    {
        var at = Events.RowOf(wait.Place);
        var next = Events.LegOf(wait.Place).Next;
        string other = wait.After < 0 ? "the train ahead" : day.NumberAt(Events.RowOf(wait.After));
        string there = at == Events.RowOf(wait.Event) ? "" : $" at {day.NameAt(at)}";
        return wait.Constraint switch
        {
            Constraint.Disruption => "for a disruption to end",
            Constraint.Platform =>
                $"for {other} to clear platform {day.Platform[wait.After < 0 ? at : Events.RowOf(wait.After)]}{there}",
            Constraint.Headway => $"to follow {other} to {day.NameAt(next)}",
            Constraint.Opposing => $"for {other} to clear the track from {day.NameAt(next)}",
            Constraint.Blocking => $"for {other} to clear its route{there}",
            Constraint.Regulation => $"to shorten the gap behind it at {day.NameAt(next)}",
            Constraint.Turning => $"for the unit of {other}",
            Constraint.Portion => $"for {other}{there}, with which it runs coupled",
            Constraint.Crew => crews.Purpose(wait),
            Constraint.Yard => $"for the yard{there}",
            Constraint.Connection => $"for the connection from {other}{there}",
            Constraint.Pinned =>
                wait.After < 0 ? "as it is pinned" : $"for {other} to leave first{there}, as is pinned",
            Constraint.Notice => $"until the change of plan{there} can take effect",
            Constraint.Approval => "until its turn is approved",
            Constraint.Inside => "until it is marked as running on or trapped",
            _ => "until the way ahead is clear",
        };
    }
}

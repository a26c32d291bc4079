using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <summary>The pins that say no to an action.</summary>
internal static class RefusalPins
{
    /// <summary>
    /// The pins that forbid an action. There are none if it follows from a disruption or a delay, or is at a second
    /// call at its station. There only the pins on cancellations, units and ways can reach it.
    /// </summary>
    public static Pin[] PinsAgainst(PlanAction action, Scene scene)
    {
        var day = scene.Day;
        var row = scene.RowOf(action);
        var train = day.TrainOf(row).Id;
        var station = action.Station;
        IEnumerable<Decision> refused = PlanView.KindOf(action) switch
        {
            ActionKind.Cancellation =>
                scene.Operating.Cancellations(row, scene.Operating.RowOf(action.Train, action.ToCall)),
            ActionKind.Turn => [new Turning(station) { Train = train }],
            ActionKind.Shunt => [new Shunt(station, train, day.Shunts.First(move => move.Row == row).Direction)],
            ActionKind.Diversion => [new Diverting { Train = day.IdAt(row) }],
            ActionKind.EmptyRun when scene.PathOf(action) is { IsNewPath: true } path =>
                [new EmptyMove(station, path.Calls[^1].Station)],
            ActionKind.Uncoupling => [new RunningAlone(train), .. WaysToPart(action, scene)],
            _ when scene.Railway.Timetable.FindRow(train, station) != row => [],
            ActionKind.Platform => [new PlatformUse(train, station, day.Platform[row]!)],
            ActionKind.Track => [new TrackUse(train, station, day.Track[row])],
            ActionKind.Order => [new DepartureOrder(station, train, scene.Operating.IdOf(action.Other)!)],
            ActionKind.SkippedStop => [new SkippedStop(train, station)],
            ActionKind.AddedStop => [new AddedStop(train, station)],
            ActionKind.Hold => OrderBehind(scene, Events.Departure(row)),
            ActionKind.OpenLineHold => OrderBehind(scene, Events.Arrival(row.Next)),
            _ => [],
        };
        return [.. refused.Select(decision => new Pin(decision, Forbidden: true))];
    }

    // Portions stay coupled only where both run, so a plan could still part them by cancelling or diverting one.
    private static IEnumerable<Decision> WaysToPart(PlanAction uncoupling, Scene scene)
    {
        var day = scene.Day;
        var own = scene.RowOf(uncoupling);
        var other = scene.Operating.RowOf(uncoupling.Other, uncoupling.OtherCall);
        int legs = 0;
        while (scene.Railway.Timetable.Formations.AreCoupled(own + legs, other + legs) && day.Leaves(own + legs))
            legs++;
        var cuts = scene.Operating.Cancellations(own, own + legs)
            .Concat(scene.Operating.Cancellations(other, other + legs));
        return day.IsReplaced(other) ? cuts.Append(new Diverting { Train = day.IdAt(other) }) : cuts;
    }

    // A train that waits for another to leave a station is let go first there.
    private static IEnumerable<Decision> OrderBehind(Scene scene, int id)
    {
        var day = scene.Day;
        var awaited = scene.Reasons.Causes.Awaited(id);
        if (awaited < 0 || Events.KindOf(awaited) != EventKind.Departure
            || day.Conditions.HasLeft(Events.RowOf(awaited)))
        {
            return [];
        }

        var first = day.TrainOf(Events.RowOf(awaited)).Id;
        var second = day.TrainOf(Events.RowOf(id)).Id;
        string station = day.StationOf(Events.RowOf(awaited)).Id;
        return scene.Railway.Timetable.FindRow(second, station, EventKind.Departure).Exists && first != second
            ? [new DepartureOrder(station, first, second)]
            : [];
    }
}

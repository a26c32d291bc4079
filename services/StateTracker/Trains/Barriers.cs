using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Learning;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// What only a report can take a train past. A train that says nothing is never taken to have entered a closed place,
/// or to have moved while it was trapped, failed or held for a person, however long ago the plan in force expected that
/// to end.
/// </summary>
internal sealed class Barriers
{
    private readonly OperatingDay _day;
    private readonly ClosedLines _lines;
    private readonly List<PlatformClosure> _platforms;

    // For each train, this holds the first of its events that must wait, and until when. A train may have stood since
    // before anyone said so.
    private readonly ILookup<TrainIndex, (int Id, int Until)> _standing;
    private readonly HashSet<CallIndex> _failedUnits;
    private readonly int[] _ends;

    /// <param name="disruptions">Each lasts until it was cleared.</param>
    /// <param name="heldForPeople">The events that the last step held for a person.</param>
    public Barriers(
        OperatingDay day, IEnumerable<DisruptionState> disruptions, IEnumerable<EventTime> heldForPeople, Day plan,
        RecordedCall[] past)
    {
        _day = day;
        var known = disruptions.Where(state => state.Declaration.Fits(day)).Select(ToModel).ToList();
        _lines = new ClosedLines(day.Railway, known);
        _platforms = [.. known.Select(disruption => disruption.Closure(day.Railway)).OfType<PlatformClosure>()];

        var standstills = Standstill.Of(new Scenario(default) { Disruptions = known }, day.Railway, past);
        var stopped = from standstill in standstills
                      let id = FirstMove(standstill, plan)
                      where id >= 0
                      select (Id: id, standstill.Until);
        var held = from hold in heldForPeople.Select(day.Read).OfType<Hold>()
                   select (Id: Events.Of(hold.Row, hold.Event), Until: hold.Cause == Constraint.Notice
                       ? hold.Until
                       : int.MaxValue);
        _standing = stopped.Concat(held).ToLookup(one => day.Rows[Events.RowOf(one.Id)].Train);
        _failedUnits = [.. standstills.Select(standstill => standstill.Unit)];
        _ends = [.. known.Select(disruption => disruption.End.Seconds).Order()];
    }

    /// <summary>Whether the platform is closed until further notice.</summary>
    public bool Close(string station, string? platform) => IsPlatformClosed(station, platform, Forever);

    /// <summary>Whether the leg is closed until further notice.</summary>
    public bool Bar(CallIndex leg) => _lines.Bar(leg, Forever);

    /// <summary>Whether the event cannot have happened at that time, at any platform or on any track.</summary>
    public bool Prevent(int id, int time) =>
        _standing[_day.Rows[Events.RowOf(id)].Train].Any(one => id >= one.Id && time < one.Until)
        || (Events.KindOf(id) == EventKind.Departure && _lines.Bar(Events.RowOf(id), time));

    /// <summary>Whether the event cannot have happened at that time, at the plan's platform or on its track.</summary>
    public bool PreventAsPlanned(int id, int time, Day plan)
    {
        var row = Events.RowOf(id);
        return Prevent(id, time) || (Events.KindOf(id) == EventKind.Departure
            ? _lines.Bar(row, time, plan.Track[row])
            : !_failedUnits.Contains(row) && IsPlatformClosed(_day.Rows[row].Call.Station, plan.Platform[row], time));
    }

    /// <summary>The first time from the given one on at which nothing prevents the event as planned.</summary>
    public int SoonestAsPlanned(int id, int time, Day plan) => !PreventAsPlanned(id, time, plan)
        ? time
        : _ends.FirstOrDefault(end => end > time && !PreventAsPlanned(id, end, plan), Forever);

    private static int Forever => ServiceTime.MaxValue.Seconds - 1;

    private static bool Covers(Disruption disruption, int time) =>
        time >= disruption.Start.Seconds && time < disruption.End.Seconds;

    // A unit that has failed at the end of a train moves next as whichever train the plan gives it.
    private static int FirstMove(Standstill standstill, Day plan)
    {
        if (standstill.Unit.IsNone
            || (standstill.Unit == standstill.Row && plan.Arrives(standstill.Row) && plan.Leaves(standstill.Row)))
        {
            return Events.Of(standstill.Row, standstill.Event);
        }

        return plan.LinkAt.GetValueOrDefault(standstill.Unit) is { } link && link.ArrivalRow == standstill.Unit
            ? Events.Departure(link.DepartureRow)
            : -1;
    }

    private Disruption ToModel(DisruptionState state)
    {
        var end = state.Cleared is { } cleared ? new ServiceTime(_day.Seconds(cleared)) : ServiceTime.MaxValue;
        return state.Declaration.ToModel(_day, new ServiceTime(_day.Seconds(state.Declaration.Start)), end)!;
    }

    private bool IsPlatformClosed(string station, string? platform, int time) =>
        _platforms.Exists(closed => (closed.Station, closed.Platform) == (station, platform) && Covers(closed, time));
}

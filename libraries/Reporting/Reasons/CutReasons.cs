using RailOps.Model;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>
/// Why a train is turned, cancelled or shunted. A disruption or a delay is named only if the plan shows it in the way.
/// </summary>
internal sealed class CutReasons(Day day, Obstacles obstacles, CrewWaits crews)
{
    /// <summary>Nobody cuts a train for a smaller delay than this, so it would be a false cause.</summary>
    private const int Late = 300;

    /// <summary>The disruption that the cancelled legs after a row would have met, or null.</summary>
    public string? TroubleAhead(CallIndex row) =>
        day.OwnRow(row) is var own && day.IsCancelled(own) ? Trouble(own, day.CutAround(own).To) : null;

    /// <summary>The disruption or the want of a crew that keeps a train from some of these legs, or null.</summary>
    public string? Trouble(CallIndex from, CallIndex to) =>
        obstacles.Over(from, to) is { } place ? obstacles.Until(place) : crews.Want(from, to);

    public string ForTurn(CallIndex from, CallIndex to)
    {
        // An empty run takes a unit away or brings one, as a shunt does.
        if (day.Rows[to].IsEmptyRun && !day.Rows[from].IsEmptyRun)
            return ForShunt(from);
        if (day.Rows[from].IsEmptyRun)
            return ForShunt(to);
        var end = day.OwnRow(from);
        if (day.IsCancelled(end) && obstacles.Over(end, day.CutAround(end).To) is { } ahead)
            return Also($"{obstacles.Until(ahead)}, {ShortOf(ahead, end, to)}", WantBeside(end));
        if (TroubleAhead(end) is { } want)
            return $"{want}, and {Train(to)} needs a unit here";
        if (TroubleBehind(to) is { } behind)
            return $"{behind}, and {Train(to)} is cancelled there, so it has no unit of its own here";
        if (day.LateIn(from) - day.LateOut(to) >= Late && (day.IsCancelled(end) || LostUnit(to) is null))
        {
            return $"{Train(from)} is {Duration(day.LateIn(from))} late,"
                + $" and as {Train(to)} its unit passes less of that on";
        }

        return LostUnit(to) ?? LateBehind(to) ?? $"{Train(to)} needs a unit here, and {Train(from)} can spare its own";
    }

    public string ForCancellation(CallIndex from, CallIndex to)
    {
        if (Failure(from) is null && obstacles.Over(from, to) is { } place)
            return Also(obstacles.Until(place), WantBeside(from));
        if ((Failure(from) ?? crews.Want(from, to) ?? LostUnit(from)) is { } cause)
            return cause;
        if (day.TurnAt(day.ArrivalRow(from)) is { } turn)
            return $"it turns into {Train(turn.DepartureRow)}: {ForTurn(turn.ArrivalRow, turn.DepartureRow)}";
        if (day.LateAlready(from) >= Late)
        {
            return $"it is {Duration(day.LateAlready(from))} late,"
                + " and running on would cost more than its cancellation does";
        }

        return day.TurnAt(day.DepartureRow(to)) is { } back
            ? $"{Train(back.ArrivalRow)} turns into it there: {ForTurn(back.ArrivalRow, back.DepartureRow)}"
            : "running it would cost more in delay than its cancellation does";
    }

    public string ForShunt(CallIndex row)
    {
        if (Failure(row) is { } failure)
            return failure;
        if (day.Rows[row].IsEmptyRun && ForEmptyRun(day.Railway.Timetable.FirstRow(day.Rows[row].Train)) is { } purpose)
            return purpose;
        string? cause = day.Arrives(row)
            ? TroubleAhead(row) ?? Lateness(row)
            : TroubleBehind(row) ?? LostUnit(row) ?? LateBehind(row);
        string lack = day.Arrives(row)
            ? "no train that leaves here takes over its unit"
            : "no unit that arrives here is free for it";
        return Also(After(cause, lack), day.Arrives(row) ? crews.WantForEmptyRun(row) : null);
    }

    /// <summary>
    /// Why the train that an empty run brings a unit for needs it, or else why the unit cannot stay where it is. It is
    /// null if the run is linked to no such train.
    /// </summary>
    public string? ForEmptyRun(CallIndex start)
    {
        var giving = day.TurnAt(start)?.ArrivalRow;
        if (giving is { } unit && Failure(unit) is { } failure)
            return failure;
        if (day.TurnAt(day.EndOfPiece(start))?.DepartureRow is { } taking && !day.Rows[taking].IsEmptyRun)
        {
            string? lack = TroubleBehind(taking) ?? LostUnit(taking) ?? LateBehind(taking);
            return After(lack, $"{Train(taking)} needs a unit at {day.NameAt(taking)}");
        }

        if (giving is not { } spare || day.Rows[spare].IsEmptyRun)
            return null;
        string? cause = TroubleAhead(spare) ?? Lateness(spare);
        return After(cause, $"the unit of {Train(spare)} has no work at {day.NameAt(spare)}");
    }

    private static string After(string? cause, string effect) => cause is null ? effect : $"{cause}, and {effect}";

    private static string Also(string reason, string? further) => further is null ? reason : $"{reason}; {further}";

    // A train that meets a disruption may be cut further than that calls for, or instead of going round.
    private string? WantBeside(CallIndex leg) =>
        day.CutAround(leg) is var (from, to) && crews.Want(from, to) is { } want ? want : crews.WantForDiversion(leg);

    private string? Failure(CallIndex row) =>
        day.Conditions.Standstills.Find(one => one.Withdrawn == day.OwnRow(row)) is { } failure
            ? $"{Name(failure.Cause, day.Railway)}, and its unit leaves service"
            : null;

    private string Train(CallIndex row) => day.NumberAt(row);

    private string? Lateness(CallIndex row) => day.LateAlready(row) >= Late && day.IsCancelled(day.OwnRow(row))
        ? $"it is {Duration(day.LateAlready(row))} late"
        : null;

    private CallIndex CutBefore(CallIndex row) =>
        day.OwnRow(row) is var own && !day.Rows[own].IsFirst && day.IsCancelled(own.Previous)
            ? day.CutAround(own.Previous).From
            : CallIndex.None;

    private string? TroubleBehind(CallIndex row) =>
        CutBefore(row) is { Exists: true } and var cut ? Trouble(cut, day.OwnRow(row)) : null;

    private string? LateBehind(CallIndex row) =>
        CutBefore(row) is { Exists: true } and var cut && day.LateAlready(cut) >= Late
            ? $"{Train(row)} is {Duration(day.LateAlready(cut))} late at {day.NameAt(cut)},"
                + " so it starts again here with another unit"
            : null;

    // This says why a train does not start with the unit that the timetable gives it. It is null if the timetable gives
    // it none.
    private string? LostUnit(CallIndex row)
    {
        var timetable = day.Railway.Timetable;
        var bringing = day.Rows[day.OwnRow(row)].IsFirst ? timetable.Previous(day.OwnTrain(row)) : TrainIndex.None;
        if (bringing.IsNone)
            return null;
        var end = day.ArrivalRow(timetable.LastRow(bringing));
        int turnTime = day.Scenario.Policy.TurnTimeAt(day.StationOf(row));
        int spare = Math.Max(0, day.Rows[row].Departure - day.Rows[end].Arrival - turnTime);
        string? fate = !day.Arrives(end) ? $"is cancelled{(TroubleBehind(end) is { } trouble ? $": {trouble}" : "")}"
            : day.LateIn(end) >= spare + 60 ? $"is {Duration(day.LateIn(end))} late"
            : day.LinkAt.TryGetValue(end, out var link) ? $"is needed for {Train(link.DepartureRow)}"
            : null;
        return fate is null ? null : $"{Train(end)}, which was to bring the unit for {Train(row)}, {fate}";
    }

    // A train cannot run on only if the way is closed when it gets there, and no station before that could turn it.
    private string ShortOf(DisruptedPlace place, CallIndex from, CallIndex to)
    {
        var entry = obstacles.LegInto(place, from, day.CutAround(from).To);
        int entering = Math.Max(day.Conditions.Now, day.Rows[entry].Departure + day.LateAlready(from));
        if (!place.Closed || entering < place.Start)
            return $"and turning {Train(from)} short of that costs less than running on";
        var last = CallIndex.Range(from.Next, entry - from).LastOrDefault(CanTurnAt, CallIndex.None);
        if (last.IsNone)
            return $"so {Train(from)} cannot run on and {Train(to)} needs its unit";
        int due = day.Rows[last].Arrival + day.LateAlready(from);
        string full = IsFull(last, due) ? $", where no platform is free for it at {day.Clock.Minute(due)}" : "";
        return $"and {Train(from)} turns here rather than at {day.NameAt(last)}{full}";
    }

    private bool CanTurnAt(CallIndex row) =>
        day.StationOf(row).CanTurn && !day.Rows[row].Call.Passes
            && (day.StationOf(row).Platforms is [] || PlatformsToTurnAt(row).Any());

    private IEnumerable<string> PlatformsToTurnAt(CallIndex row) =>
        day.StationOf(row).Platforms.Where(platform => platform.ServesAll([day.StationOf(row.Previous).Id]))
            .Select(platform => platform.Id);

    private bool IsFull(CallIndex row, int arrival)
    {
        var policy = day.Scenario.Policy;
        int departure = arrival + policy.TurnTimeAt(day.StationOf(row));
        var taken = day.StaysAt(day.Rows[row].Station)
            .Where(stay => stay.Start < departure + policy.PlatformGap && stay.End + policy.PlatformGap > arrival)
            .Select(stay => day.Platform[stay.Row]);
        var closed = day.Conditions.ClosedPlatforms
            .Where(closure => closure.Station == day.StationOf(row).Id && closure.Start.Seconds <= arrival
                && closure.End.Seconds > arrival)
            .Select(closure => closure.Platform);
        return day.StationOf(row).Platforms is not [] && !PlatformsToTurnAt(row).Except(taken).Except(closed).Any();
    }
}

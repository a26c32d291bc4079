using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

// This part of the type says where a unit may go from a call, and how long that takes.
public sealed partial class Instance
{
    /// <summary>Whether the link is a turnaround of the timetable, or joins a train to its own diversion.</summary>
    public bool IsPlannedTurn(CallIndex from, CallIndex to)
    {
        var timetable = Prepared.Timetable;
        return Prepared.Timetabled[timetable.Original(from)].Link == Link.Turn(timetable.Original(to))
            || Prepared.IsJoin(from, to);
    }

    /// <summary>Whether the turn holds two platforms for a moment each, rather than one throughout.</summary>
    public bool IsSplit(CallIndex from, CallIndex to) => IsPlannedTurn(from, to)
        && (Prepared.Calls[from].Platform != Prepared.Calls[to].Platform
            || (Facts[to].DeparturePast && IsDetached(from, to)));

    /// <summary>
    /// The least seconds from arrival to departure, or null if the departure has happened whatever the arrival does.
    /// </summary>
    public int? TurnTime(CallIndex from, CallIndex to)
    {
        if (Facts[to].DeparturePast && (Facts[from].ArrivalPast || IsPlannedTurn(from, to)))
            return IsSplit(from, to) ? null : Facts[to].EarliestDeparture - Facts[from].EarliestArrival;
        int least = Prepared.IsJoin(from, to) ? DwellAtJoin(from, to)
            : IsPlannedTurn(from, to) ? Math.Min(TurnTimeAt(from), Rows[to].Departure - Rows[from].Arrival)
            : TurnTimeAt(from);
        return Math.Max(least, Facts[to].DeparturePast ? 0 : Facts[from].StandsUntil - Facts[from].EarliestArrival);
    }

    /// <summary>The least seconds for a turn that the timetable does not plan, at the call's station.</summary>
    public int TurnTimeAt(CallIndex row) => Policy.TurnTimeAt(Prepared.StationOf(row));

    /// <summary>How long a unit bound for the yard holds its platform after arriving.</summary>
    public int YardStay(CallIndex row) =>
        Facts[row].Committed
            ? Policy.ShuntTime
            : Math.Max(Policy.ShuntTime, Math.Max(Now, Facts[row].StandsUntil) - Facts[row].EarliestArrival);

    /// <summary>The earliest departure with a unit from the yard.</summary>
    public int EarliestFromYard(CallIndex row) =>
        Math.Max(Facts[row].EarliestDeparture, Facts[row].Committed ? 0 : Now + Policy.ShuntTime);

    /// <summary>Whether the unit arriving at one call may leave as another at the same station, times apart.</summary>
    public bool MayTurn(CallIndex from, CallIndex to)
    {
        if (!Admits(from, Link.Turn(to), arrives: true) || !Admits(to, Link.Turn(from), arrives: false))
            return false;
        if (IsSplit(from, to))
            return true;
        return !(Facts[from].ArrivalPlatforms & Facts[to].DeparturePlatforms).IsEmpty
            && (IsPlannedTurn(from, to) || Facts[from].Committed
                || (!Facts[to].DeparturePast && !IsGone(from) && from != to && !Facts[from].MayNotTurn
                    && Prepared.TrainOf(from).Stock == Prepared.TrainOf(to).Stock
                    && HasPlaceToTurn(from, to)));
    }

    /// <summary>Whether a call that only arrives may end in a yard, stabled, or at its terminus.</summary>
    public bool MayEnd(CallIndex row, Link link) => Admits(row, link, arrives: true) && link.Kind switch
    {
        LinkKind.Yard => Prepared.StationOf(row).Yard is { Capacity: > 0 } && !IsGone(row)
            && (Facts[row].Committed || Facts[row].StandsUntil <= Now || Facts[row].LeavesService),
        LinkKind.Stable => !IsGone(row),
        _ => link == Link.Terminus && (Prepared.UsualLink(row) == link || IsUntracked(row)),
    };

    /// <summary>Whether a call that only departs may start from a yard or at its terminus.</summary>
    public bool MayStart(CallIndex row, Link link) => Admits(row, link, arrives: false) && link.Kind switch
    {
        LinkKind.Yard => Prepared.StationOf(row).Yard is not null
            && (!Facts[row].DepartureFixed || EarliestFromYard(row) == Facts[row].EarliestDeparture),
        _ => link == Link.Terminus && (Prepared.UsualLink(row) == link || IsUntracked(row)),
    };

    public bool IsUntracked(CallIndex row) => Facts[row].Committed && Facts[row].Required == Link.Terminus;

    public bool MayGoThrough(CallIndex row) =>
        Facts[row].Required.Kind == LinkKind.None
            && !(Facts[row].ArrivalPlatforms & Facts[row].DeparturePlatforms).IsEmpty;

    /// <summary>
    /// Whether the call may have this link and run or not run its leg. Times, platforms and tracks are not looked at.
    /// </summary>
    public bool Allows(CallIndex row, in DraftCall call) => (call.Arrives, call.Departs) switch
    {
        _ when (call.Departs ? Facts[row].MustCancel : Facts[row].MustRun) => false,
        (true, true) => call.Link.Kind == LinkKind.Through && MayGoThrough(row),
        (true, false) => call.Link.Kind == LinkKind.Turn ? MayTurn(row, call.Link.Row) : MayEnd(row, call.Link),
        (false, true) => call.Link.Kind == LinkKind.Turn || MayStart(row, call.Link),
        _ => call.Link.Kind == LinkKind.None && !Facts[row].MustUse,
    };

    /// <summary>The price of the legs that are wasted if the train ends, or starts, at the row.</summary>
    public double CostOfCutting(CallIndex row, bool arrives)
    {
        if (Rows[row].IsFirst || Rows[row].IsLast)
            return 0;
        int legs = 0;
        for (var call = row; Rows[call] is { Call.Passes: true, IsFirst: false, IsLast: false };
            call += arrives ? -1 : 1)
        {
            legs++;
        }

        return legs * CostsOf(row).WastedLeg;
    }

    private bool Admits(CallIndex row, Link link, bool arrives)
    {
        ref readonly var facts = ref Facts[row];
        if (arrives
            ? Rows[row].IsFirst || Facts[row.Previous].MustCancel || facts.MustRun
            : Rows[row].IsLast || facts.MustCancel || MustArrive(row))
        {
            return false;
        }

        if ((arrives ? facts.ArrivalPlatforms : facts.DeparturePlatforms).IsEmpty)
            return false;
        if (facts.Required.Kind != LinkKind.None)
            return facts.Required == link.Stated;
        if (Prepared.NewPaths.Length > 0 && !FitsPath(row, link, arrives))
            return false;
        if (facts.LeavesService && link.Kind == LinkKind.Turn && arrives && !Facts[link.Row].DeparturePast)
            return TakesFailedUnit(link.Row) && !Rows[row].IsNewPath;

        if (Request.Stability is not null && facts.Crowded && link.Stated != StartingPlan[row].Link
            && link != Prepared.Timetabled[row].Link)
        {
            return false;
        }

        return !Pins.Forbids(row, link.Stated, arrives);
    }

    // A new path is run from end to end, and a diverted train goes on unless it cannot.
    private bool FitsPath(CallIndex row, Link link, bool arrives)
    {
        if (!Rows[row].IsNewPath)
            return true;
        var own = Prepared.Timetable.Original(row);
        if (!Rows[row].IsFirst && !Rows[row].IsLast)
            return Facts[arrives ? row : row.Previous].MustCancel;
        if (own == row)
            return arrives || !TakesFailedUnit(row) || (link.Kind == LinkKind.Turn && Facts[link.Row].LeavesService);
        return link == Link.Turn(own) || Rows[own].IsFirst || Rows[own].IsLast
            || (arrives ? Facts[row.Previous].MustRun || Facts[own].MustCancel : Facts[own.Previous].MustCancel);
    }

    private bool TakesFailedUnit(CallIndex start) =>
        Rows[start].IsNewPath && Facts[Prepared.Timetable.LastRow(Rows[start].Train)].LeavesService;

    private int DwellAtJoin(CallIndex from, CallIndex to) => Math.Max(
        Facts[Prepared.Timetable.Original(from)].MinDwell,
        PathFacts.DwellOn(Prepared, Policy, from.Previous, from, to.Next));

    private bool DisplacesUnit(CallIndex from, CallIndex to) =>
        Rows[from] is { IsEmptyRun: true, IsNewPath: true } && Prepared.UsualLink(to) == Link.Terminus;

    // An empty run that goes on the way that its unit came needs no place to turn, and nor does one at a terminus.
    private bool HasPlaceToTurn(CallIndex from, CallIndex to)
    {
        if (Prepared.StationOf(from).CanTurn)
            return true;
        ref readonly var ending = ref Rows[Prepared.Timetable.Original(from)];
        ref readonly var starting = ref Rows[Prepared.Timetable.Original(to)];
        if (!ending.IsNewPath && !starting.IsNewPath)
            return ending.IsLast && starting.IsFirst;
        return ending is { IsLast: true, IsNewPath: false } || starting is { IsFirst: true, IsNewPath: false }
            || Prepared.Timetable.Ways
                .Dwell(Rows[from.Previous].Station, ending.Station, Rows[to.Next].Station) is not null;
    }

    private bool MustArrive(CallIndex row) => !Rows[row].IsFirst && Facts[row.Previous].MustRun;

    private bool IsDetached(CallIndex from, CallIndex to) =>
        !Facts[from].ArrivalPast || Facts[from].ArrivalPlatforms != Facts[to].DeparturePlatforms;

    public bool IsGone(CallIndex row) => Prepared.UsualLink(row) == Link.Terminus && !Facts[row].Committed
        && Facts[row].ArrivalPast && Facts[row].EarliestArrival + Policy.ShuntTime < Now;
}

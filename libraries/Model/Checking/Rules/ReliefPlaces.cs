namespace RailOps.Model;

/// <summary>Where, on one day, the people of a role may get on and off trains.</summary>
internal sealed class ReliefPlaces(Day day, DutyDay duties, RoleStaffing staffing)
{
    public bool MayGetOn(in TimedStep step) => MayChange(day.LegInto(step.Leg), step.Leg, step.Kind);

    /// <summary>Whether the person may not get off after the step, and the train has not left without them.</summary>
    public bool MustStayOn(in TimedStep step)
    {
        if (step.IsTaxi)
            return false;
        var onward = duties.LegAfter(step.Leg);
        return !MayChange(step.Leg, onward, step.Kind) && !day.Conditions.HasLeft(onward);
    }

    /// <summary>Whether the train has left a station, and comes to no place of relief before this leg.</summary>
    public bool HasCrewAboard(CallIndex leg)
    {
        var before = day.LegInto(leg);
        while (!MayChange(before, leg, DutyPartKind.Work))
        {
            if (day.Conditions.HasLeft(duties.LeadOf(before)))
                return true;
            leg = before;
            before = day.LegInto(leg);
        }

        return false;
    }

    /// <summary>Whether the second step goes on with the same train, in the same capacity.</summary>
    public bool Continues(in TimedStep step, in TimedStep next)
    {
        if (step.IsTaxi || next.IsTaxi || step.Kind != next.Kind)
            return false;
        return next.Leg == step.Leg.Next
            || (duties.LegAfter(step.Leg) is { Exists: true } onward && duties.LeadOf(onward) == next.Leg);
    }

    // The call is given by the legs by which one train comes and goes on. Either is none where it starts or ends.
    private bool MayChange(CallIndex comes, CallIndex goes, DutyPartKind kind)
    {
        if (comes.IsNone || goes.IsNone)
            return true;
        var coming = day.PortionsOf(comes);
        var going = day.PortionsOf(goes);
        bool joinsOrParts = coming.Length != going.Length
            || !Array.TrueForAll(coming, portion => going.Contains(duties.LegAfter(portion)));
        return joinsOrParts || Array.Exists(going, portion => MayChangeAt(portion, kind));
    }

    private bool MayChangeAt(CallIndex row, DutyPartKind kind)
    {
        var call = day.Railway.Timetable.Original(row);
        bool isStationForIt = kind == DutyPartKind.Ride || staffing.IsReliefStation(day.Rows[call].Station);
        if (day.Rows[call].IsNewCall)
        {
            int stands = day.Departure[call] - day.Arrival[call];
            return stands >= Math.Max(1, day.Scenario.Policy.MinDwell) && isStationForIt;
        }

        return staffing.IsPlannedChange(call) || (day.Serves(call) && isStationForIt);
    }
}

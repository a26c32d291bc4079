using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// Where the people of one role can get on and off the trains of a day. Every leg here is a leading one.
/// </summary>
internal sealed class ChangePlaces(Day day, DutyDay duties, RoleStaffing staffing)
{
    private readonly Timetable _timetable = day.Railway.Timetable;
    private readonly int _minDwell = day.Scenario.Policy.MinDwell;

    /// <summary>The leading leg by which the train goes on, or none.</summary>
    public CallIndex After(CallIndex leg) =>
        duties.LegAfter(leg) is { Exists: true } next ? duties.LeadOf(next) : CallIndex.None;

    /// <summary>Whether some portion of a leg goes on by another as the same train.</summary>
    public bool LeadsOn(CallIndex leg, CallIndex next) =>
        After(leg) == next || (IsCoupled(leg) && day.PortionsOf(leg).Select(After).Contains(next));

    public bool MayGetOn(CallIndex leg, DutyPartKind kind)
    {
        var before = day.LegInto(leg);
        if (before.IsNone || ChangesFormation(before, leg))
            return true;
        var call = _timetable.Original(leg);
        if (staffing.IsPlannedChange(call) || (IsCoupled(leg) && IsPlannedChangeOfPortion(leg)))
            return true;
        bool stops = day.Rows[leg].IsNewCall
            ? day.Departure[leg] > day.Arrival[leg] && day.Departure[leg] >= day.Arrival[leg] + _minDwell
            : day.Serves(call);
        return stops && (kind == DutyPartKind.Ride || staffing.IsReliefStation(day.Rows[leg].Station));
    }

    public bool MayGetOff(CallIndex leg, DutyPartKind kind) =>
        After(leg) is var next && (next.IsNone || MayGetOn(next, kind));

    /// <summary>The legs on which the units of this one leave next.</summary>
    public CallIndex[] Onward(CallIndex leg)
    {
        if (!IsCoupled(leg))
            return NextOfUnit(leg) is { Exists: true } only ? [duties.LeadOf(only)] : [];
        var onward = day.PortionsOf(leg).Select(NextOfUnit).Where(next => next.Exists);
        return [.. onward.Select(duties.LeadOf).Distinct()];
    }

    private bool IsCoupled(CallIndex leg) => _timetable.Formations.Of(leg) is not [];

    private bool IsPlannedChangeOfPortion(CallIndex leg) =>
        Array.Exists(_timetable.Formations.Of(leg), staffing.IsPlannedChange);

    private CallIndex NextOfUnit(CallIndex leg) => day.Leaves(leg.Next) ? leg.Next
        : day.LinkAt.TryGetValue(leg.Next, out var link) ? link.DepartureRow
        : CallIndex.None;

    private bool ChangesFormation(CallIndex before, CallIndex leg) =>
        (IsCoupled(before) || IsCoupled(leg))
        && !day.PortionsOf(before).Select(duties.LegAfter).Order().SequenceEqual(day.PortionsOf(leg));
}

using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// Estimates what it takes to crew a turn, a shunt or a new path, so that the search for trains prefers those that are
/// easy. The estimate goes by the planned drivers, and is no part of a plan's cost.
/// </summary>
internal sealed class CrewPrices
{
    /// <summary>A path that no driver knows costs as much as changing so many duties, which rules it out.</summary>
    private const double UnknownPath = 100;

    private readonly PreparedRailway _railway;
    private readonly Roster _roster;
    private readonly RoleStaffing _drivers;
    private readonly CrewCosts _costs;
    private readonly Dictionary<CallIndex, double> _ofPath = [];

    private CrewPrices(PreparedRailway railway, Roster roster)
    {
        _railway = railway;
        _roster = roster;
        _drivers = roster.Staffing[Duty.Driver];
        _costs = roster.Rules.Costs;
        foreach (var first in railway.Paths.Select(railway.Timetable.FirstRow).Where(NeedsDriver))
            _ofPath[first] = OfPath(first);
    }

    /// <summary>Null unless there are drivers' duties.</summary>
    public static CrewPrices? Of(PreparedRailway railway, Roster? roster) =>
        roster?.Roles.Contains(Duty.Driver) == true ? new CrewPrices(railway, roster) : null;

    /// <summary>The price of a call at which a train only arrives or only departs.</summary>
    public double Of(CallIndex row, in DraftCall call)
    {
        if (call.Departs && _ofPath.TryGetValue(row, out double price))
            return price;
        if (call.Link.Kind is LinkKind.Yard or LinkKind.Stable)
            return NeedsDriver(call.Arrives ? row.Previous : row) ? OfGettingThere(row) : 0;
        if (call is not { Arrives: true, Link.Kind: LinkKind.Turn } || call.Link == _railway.UsualLink(row))
            return 0;
        if (_railway.Rows[call.Link.Row].IsOptional || !NeedsDriver(call.Link.Row))
            return 0;

        // The driver who brings the unit in can simply stay with it, unless they do not know the way on.
        return _drivers.PlannedDutyOn(row.Previous) is { } driver && !Knows(driver, call.Link.Row)
            ? _costs.ChangedDuty + OfGettingThere(row)
            : 0;
    }

    private bool NeedsDriver(CallIndex leg) => _drivers.IsNeededOn(_railway.Timetable, leg);

    private double OfGettingThere(CallIndex row) =>
        _drivers.IsReliefStation(_railway.Rows[row].Station) ? 0 : _costs.Taxi;

    // An empty run is extra work for somebody. A diversion is none if the train's own driver knows the way.
    private double OfPath(CallIndex first)
    {
        if (_drivers.PlannedDutyOn(_railway.Timetable.Original(first)) is { } own && Knows(own, first))
            return 0;
        double duties = !_drivers.Duties.Any(driver => Knows(driver, first)) ? UnknownPath
            : _railway.Rows[first].IsEmptyRun ? 1
            : 2;
        return duties * _costs.ChangedDuty;
    }

    // This looks at a whole path, and at any other train as far as its next relief station.
    private bool Knows(int driver, CallIndex from)
    {
        var allowance = _roster.Allowances[driver];
        var rows = _railway.Rows;
        for (var leg = from; !rows[leg].IsLast; leg++)
        {
            if (leg > from && !rows[leg].IsOptional && _drivers.IsReliefStation(rows[leg].Station))
                break;
            if (!allowance.KnowsSection(rows[leg].Section))
                return false;
        }

        return allowance.KnowsStock(_railway.TrainOf(from).Stock);
    }
}

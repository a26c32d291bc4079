using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>What is left of a day's trains, as tasks for the people of one role.</summary>
internal sealed class TaskNetwork
{
    /// <summary>Up to so many legs, people are offered all rides, between any two stops.</summary>
    private const int SmallRailway = 300;

    /// <summary>A journey that begins with a taxi takes that to one of so many stations.</summary>
    private const int TaxisToRide = 3;

    private const int LongestTaxiToWork = 90 * 60, LongestTaxiToRide = 40 * 60;

    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly ChangePlaces _places;
    private readonly CrewTask?[] _workOn;
    private readonly List<CallIndex> _legs = [];
    private readonly IEnumerable<CrewMember> _members;
    private readonly Dictionary<StationIndex, StationIndex[]> _nearby = [];

    public TaskNetwork(
        Day day, DutyDay duties, RoleStaffing staffing, ChangePlaces places, IEnumerable<CrewMember> members)
    {
        _day = day;
        _duties = duties;
        _places = places;
        _members = members;
        _workOn = new CrewTask?[day.Rows.Length];
        for (var leg = CallIndex.First; leg < day.Rows.Length; leg++)
        {
            if (day.Leaves(leg) && !day.Conditions.HasLeft(leg) && duties.LeadOf(leg) == leg)
                _legs.Add(leg);
        }

        Predicate<CallIndex> isNeeded = leg => staffing.IsNeededOn(day.Railway.Timetable, leg);
        foreach (var task in Split(DutyPartKind.Work, leg => places.MayGetOn(leg, DutyPartKind.Work)))
        {
            if (!Array.Exists(task.Legs, isNeeded))
                continue;
            Work.Add(task with { Number = Work.Count });
            foreach (var leg in task.Legs)
                _workOn[leg] = Work[^1];
        }
    }

    public int Rows => _day.Rows.Length;

    public int Stations => _day.Railway.Stations.Count;

    public bool IsSmall => _legs.Count <= SmallRailway;

    /// <summary>The tasks that need someone. A train that is between two places of relief has its crew.</summary>
    public List<CrewTask> Work { get; } = [];

    /// <summary>In the order in which they leave. Most steps of a live day break no duty, and never ask.</summary>
    public CrewTask[] Rides => field ??= [.. Split(DutyPartKind.Ride, EndsRide).OrderBy(ride => ride.Leaves)];

    private Dictionary<CallIndex, CrewTask> RideByFirstLeg => field ??= Rides.ToDictionary(ride => ride.Legs[0]);

    /// <summary>The stations at which somebody may have to be.</summary>
    private HashSet<StationIndex> CrewStations => field ??=
    [
        .. Work.SelectMany(task => (StationIndex[])[task.From, task.To]),
        .. _members.Select(member => member.Home),
    ];

    /// <summary>The legs on which people who are now aboard could go on.</summary>
    private HashSet<CallIndex> LegsAfterFree => field ??=
        [.. _members.Where(member => member.LastLeg.Exists).Select(member => _places.After(member.LastLeg))];

    /// <summary>The seconds of the longest taxi that a duty is offered on the way to a task of this kind.</summary>
    public int LongestTaxiTo(DutyPartKind kind) => !_duties.Roster.Rules.MayTakeTaxi ? -1
        : IsSmall ? int.MaxValue
        : kind == DutyPartKind.Work ? LongestTaxiToWork
        : LongestTaxiToRide;

    /// <summary>The rides that leave from one time until before another.</summary>
    public ReadOnlySpan<CrewTask> RidesBetween(int from, int until) =>
        Rides.AsSpan(CrewTask.FirstLeavingAt(Rides, from)..CrewTask.FirstLeavingAt(Rides, until));

    public CrewTask? RideFrom(CallIndex leg) => RideByFirstLeg.GetValueOrDefault(leg);

    /// <summary>The tasks that a version of a duty works.</summary>
    public IEnumerable<CrewTask> TasksOf(TimedDuty version) => version.Steps
        .Where(step => step.Kind == DutyPartKind.Work).Select(step => WorkOn(step.Leg)).OfType<CrewTask>()
        .DistinctBy(task => task.Number);

    public CrewTask? WorkOn(CallIndex leg) => _workOn[leg];

    /// <summary>The stations to which a passenger might take a taxi.</summary>
    public StationIndex[] Nearby(StationIndex station) => _nearby.TryGetValue(station, out var known)
        ? known
        : _nearby[station] =
        [
            .. CrewStations.Where(other => other != station)
                .OrderBy(other => _duties.Roster.Taxis.Between(station, other)).Take(TaxisToRide),
        ];

    private bool EndsRide(CallIndex leg) =>
        (IsSmall || CrewStations.Contains(_day.Rows[leg].Station) || LegsAfterFree.Contains(leg)
            || _day.LegInto(leg).IsNone || _workOn[leg]?.Legs[0] == leg)
        && _places.MayGetOn(leg, DutyPartKind.Ride);

    private IEnumerable<CrewTask> Split(DutyPartKind kind, Func<CallIndex, bool> startsTask)
    {
        bool[] starts = new bool[_day.Rows.Length];
        _legs.ForEach(leg => starts[leg] = startsTask(leg));
        List<CallIndex> legs = [];
        foreach (var first in _legs.Where(leg => starts[leg]))
        {
            legs.Clear();
            legs.Add(first);
            for (var next = _places.After(first); next.Exists && !starts[next]; next = _places.After(next))
                legs.Add(next);
            var end = legs[^1].Next;
            yield return new CrewTask(
                kind, [.. legs], _day.Rows[first].Station, _day.Rows[end].Station, _day.Departure[first],
                _day.Arrival[end])
            {
                Onward = _places.Onward(legs[^1]),
            };
        }
    }
}

using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.Reviewing.Past;

/// <summary>
/// Shares the time that trains lost in a period out among incidents. A table of times has no causes, so this goes by
/// place and time alone, and every setback counts once.
/// </summary>
public sealed class Attribution
{
    /// <summary>A smaller setback is within what a record's times and a timetable's rounding can be out by.</summary>
    public const int LeastSetback = 180;

    /// <summary>Only a setback of this size begins an incident, or carries one further along the line.</summary>
    public const int SeriousSetback = 600;

    /// <summary>An incident that was found in the times is listed if it cost this much.</summary>
    public const int LeastIncident = 1800;

    /// <summary>Setbacks with more seconds than this between them are not of one incident.</summary>
    private const int Pause = 900;

    /// <summary>A setback over more stations than this says little of where the trouble was.</summary>
    private const int WellPlaced = 4;

    /// <summary>A setback of so many seconds is a standstill.</summary>
    private const int Standstill = 1800;

    /// <summary>The most calls before the cause at which a train is held, usually and in a standstill.</summary>
    private const int ShortQueue = 2, LongQueue = 8;

    /// <summary>A train is held back at its start only for trouble that it would reach in so many seconds.</summary>
    private const int Near = 3600;

    /// <summary>The queue at a disruption may take this long to clear.</summary>
    private const int Recovery = 1800;

    private readonly SeenDay _day;
    private readonly TimeWindow _period;
    private readonly Policy _policy;
    private readonly List<Setback> _open;
    private readonly List<Incident> _incidents = [];

    public Attribution(SeenDay day, Scenario scenario, TimeWindow period)
    {
        _day = day;
        _period = period;
        _policy = scenario.Policy;
        var all = Setback.AllOf(day).ToLookup(setback => setback.Seconds >= LeastSetback);
        Setbacks = [.. all[true].Where(setback => setback.SecondsIn(period) > 0)];
        SlightSeconds = all[false].Sum(setback => (long)setback.SecondsIn(period));
        _open = [.. all[true].OrderByDescending(setback => (double)setback.Seconds / setback.Stations.Count)];

        foreach (var disruption in scenario.Disruptions)
            AddDeclared(new DisruptedPlace(disruption, day.Railway));
        AddFound(setback => !setback.IsLateStart, Meet);
        AddKnockOn();
        AddFound(setback => setback.IsLateStart, StartAlike);
        AddKnockOn();
        Incidents = [.. _incidents.Where(IsListed).OrderByDescending(incident => incident.Seconds)];
    }

    /// <summary>Those of at least <see cref="LeastSetback"/> that fall in the period.</summary>
    public IReadOnlyList<Setback> Setbacks { get; }

    /// <summary>The costliest first. A disruption in the period is among them even if it cost nothing.</summary>
    public IReadOnlyList<Incident> Incidents { get; }

    /// <summary>The delay of the period: all that was lost in <see cref="Setbacks"/>.</summary>
    public long Seconds => Setbacks.Sum(setback => (long)setback.SecondsIn(_period));

    /// <summary>The setbacks that belong to no listed incident.</summary>
    public IEnumerable<Setback> Scattered => Setbacks.Except(Incidents.SelectMany(incident => incident.Setbacks));

    public long ScatteredSeconds => Scattered.Sum(setback => (long)setback.SecondsIn(_period));

    /// <summary>What was lost besides, in setbacks that are too small to count.</summary>
    public long SlightSeconds { get; }

    private static bool AreClose(TimeWindow one, TimeWindow other) =>
        one.Overlaps(other.Start - Pause, other.End + Pause);

    private static bool StartAlike(Setback one, Setback other) => AreClose(one.When, other.When)
        && one.Stations[0] == other.Stations[0] && one.Stations[^1] == other.Stations[^1];

    // A loss somewhere on a long run could be blamed for all that happened along it, so it takes in only its like.
    private bool Meet(Setback known, Setback other)
    {
        if (!AreClose(known.When, other.When))
            return false;
        int shared = known.Stations.Count(other.Stations.Contains);
        return known.Stations.Count > WellPlaced
            ? 2 * shared > known.Stations.Count
            : shared > 0 || QueuesFor(known, other) || QueuesFor(other, known);
    }

    // A train is held some way before the cause, and the longer that lasts the further back. The two sides of a long
    // standstill may share no station either.
    private bool QueuesFor(Setback one, Setback other)
    {
        if (one.When.End <= other.Due || one.When.Start >= other.When.End)
            return false;
        bool isLong = Math.Min(one.Seconds, other.Seconds) >= Standstill;
        var ahead = _day.Railway.Timetable.CallsOf(one.Train).Where(row => row > one.To)
            .Take(isLong ? LongQueue : ShortQueue).Select(row => _day.Rows[row].Station);
        var around = one.Stations.SelectMany(_day.Railway.Network.Neighbours).Select(neighbour => neighbour.Station);
        return ahead.Concat(isLong ? around : []).Any(other.Stations.Contains);
    }

    private bool IsListed(Incident incident) => incident.Seconds >= LeastIncident
        || (incident.Declared is { } place && (incident.Seconds > 0 || _period.Overlaps(place.Start, place.End)));

    private List<Setback> Take(Predicate<Setback> belongs)
    {
        var taken = _open.FindAll(belongs);
        _open.RemoveAll(taken.ToHashSet().Contains);
        return taken;
    }

    private void AddDeclared(DisruptedPlace place)
    {
        var incident = new Incident(_day, _period, place);
        incident.Core.AddRange(Take(setback => !setback.IsLateStart && setback.Stations.Any(place.Stations.Contains)
            && setback.When.Overlaps(place.Start, place.End + Recovery)));
        incident.KnockOn.AddRange(Take(setback =>
            setback.IsLateStart && WasBoundFor(setback, place.Stations, new TimeWindow(place.Start, place.End))));
        Spread(incident, setback => !setback.IsLateStart, Meet);
    }

    private void AddFound(Predicate<Setback> isOfKind, Func<Setback, Setback, bool> areAlike)
    {
        while (_open.Find(setback => setback.Seconds >= SeriousSetback && isOfKind(setback)) is { } worst)
        {
            _open.Remove(worst);
            Spread(new Incident(_day, _period, declared: null) { Core = { worst } }, isOfKind, areAlike);
        }
    }

    private void Spread(Incident incident, Predicate<Setback> isOfKind, Func<Setback, Setback, bool> areAlike)
    {
        for (int next = 0; next < incident.Core.Count; next++)
        {
            var known = incident.Core[next];
            if (known.Seconds < SeriousSetback)
                continue;
            incident.Core.AddRange(Take(one => one.Seconds >= SeriousSetback && isOfKind(one) && areAlike(known, one)));
        }

        _incidents.Add(incident);
    }

    // The setbacks go in order of time, so that a late unit passes its incident on from train to train.
    private void AddKnockOn()
    {
        var bySize = _incidents.OrderByDescending(incident => incident.Core.Sum(one => (long)one.Seconds)).ToList();
        Dictionary<TrainIndex, (Incident Incident, int Seconds)> worstOf = [];
        foreach (var incident in bySize)
        {
            foreach (var setback in incident.Setbacks)
                Note(setback, incident);
        }

        foreach (var setback in _open.OrderBy(one => one.When.End).ToList())
        {
            var incident = OfLateUnit(setback) ?? bySize.Find(known => Explains(known, setback));
            if (incident is null)
                continue;
            _open.Remove(setback);
            incident.KnockOn.Add(setback);
            Note(setback, incident);
        }

        void Note(Setback setback, Incident incident)
        {
            if (setback.Seconds > worstOf.GetValueOrDefault(setback.Train).Seconds)
                worstOf[setback.Train] = (incident, setback.Seconds);
        }

        Incident? OfLateUnit(Setback setback) => setback.IsLateStart && CameLate(setback)
            ? worstOf.GetValueOrDefault(_day.Railway.Timetable.Previous(setback.Train)).Incident
            : null;
    }

    // A train is held back at its start only for something larger than its own delay.
    private bool Explains(Incident incident, Setback setback) => setback.IsLateStart
        ? incident.Core.Exists(known => !known.IsLateStart && known.Stations.Count <= WellPlaced
            && 2 * known.Seconds >= setback.Seconds && WasBoundFor(setback, known.Stations, known.When))
        : incident.Core.Exists(known => !known.IsLateStart && known.Due < setback.When.End && Meet(known, setback));

    /// <summary>Whether the train of a late start was timetabled over a place at that time.</summary>
    private bool WasBoundFor(Setback start, IReadOnlyList<StationIndex> place, TimeWindow when) =>
        start.When.End >= when.Start && start.When.Start <= when.End
        && _day.Railway.Timetable.CallsOf(start.Train)
            .TakeWhile(row => _day.Rows[row].Arrival <= start.When.Start + Near)
            .Count(row => place.Contains(_day.Rows[row].Station)) >= Math.Min(2, place.Count);

    /// <summary>Whether the train's unit came so late that this explains at least half of its late start.</summary>
    private bool CameLate(Setback start)
    {
        var timetable = _day.Railway.Timetable;
        var before = timetable.Previous(start.Train);
        if (before.IsNone || _day.EventsOf(before) is not [.., int lastSeen])
            return false;
        int arrival = _day.Rows[timetable.LastRow(before)].Arrival + _day.DelayOf(lastSeen);
        return arrival + _policy.TurnTime - _day.Rows[start.From].Departure >= start.Seconds / 2;
    }
}

using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Works out which tasks a person could make at all, so that a search need not look at the others.</summary>
internal sealed class TaskMarket(Day day, Roster roster, TaskNetwork network, DutyOptions options)
{
    /// <summary>No train is taken to be more than so many times as fast as a taxi.</summary>
    private const int TrainSpeedUp = 3;

    /// <summary>A task that nobody can take on time is offered again so many minutes later.</summary>
    private static readonly int[] Postponements = [2, 5, 10, 15, 20, 30, 45, 60];

    private readonly Dictionary<CrewMember, (CrewTask Task, double Cost)[]> _rides = [];
    private readonly Dictionary<int, (CrewTask Task, double Cost)[]> _postponed = [];

    /// <summary>From now on the task is also offered at later times. Returns false if it already was.</summary>
    public bool Postpone(CrewTask task) => _postponed.TryAdd(
        task.Number,
        [
            .. Postponements.Select(minutes => 60 * minutes)
                .Select(seconds => (Task: task.Delayed(seconds), Cost: options.Prices.OfWaiting(task, seconds)))
                .Where(offer => offer.Cost < options.Prices.OfLeavingOpen(task)),
        ]);

    /// <summary>The latest time at which the task is offered.</summary>
    public CrewTask Latest(CrewTask task) =>
        _postponed.GetValueOrDefault(task.Number) is [.., var last] ? last.Task : task;

    /// <summary>Those of the tasks that the person could work, with all that they could ride on.</summary>
    public TaskOffers For(CrewMember member, IEnumerable<CrewTask> work)
    {
        int[] pinned = options.PinnedTo(member);
        var offers =
            from task in work.UnionBy(pinned.Select(number => network.Work[number]), task => task.Number)
            where IsInReach(member, task, Latest(task).Leaves) && options.MayWork(member, task)
            let cost = PriceOfLegs(member, task) - (pinned.Contains(task.Number) ? DutyOptions.MissedPin : 0)
            from offer in _postponed.GetValueOrDefault(task.Number, []).Prepend((Task: task, Cost: 0.0))
            select (offer.Task, cost + offer.Cost);
        return new TaskOffers(member, options.PriceOfChanging(member), RidesOf(member).Concat(offers));
    }

    /// <summary>Whether the person might get to the task by a time, and home after it.</summary>
    public bool IsInReach(CrewMember member, CrewTask task, int leaves) => !member.IsMissing
        && Math.Max(member.Arrived, member.NotBefore) + LeastSeconds(member.Station, task.From) <= leaves
        && task.Arrives + LeastSeconds(member.Home, task.To) <= member.LastChance;

    private int LeastSeconds(StationIndex from, StationIndex to) => network.IsSmall
        ? 0
        : Math.Max(0, roster.Taxis.Between(from, to) - roster.Rules.TaxiWait) / TrainSpeedUp;

    private double PriceOfLegs(CrewMember member, CrewTask task) =>
        roster.Rules.Costs.NewLeg * task.Legs.Count(leg => !member.PlannedLegs.Contains(leg));

    private (CrewTask Task, double Cost)[] RidesOf(CrewMember member)
    {
        if (_rides.TryGetValue(member, out var known))
            return known;
        bool[] area = AreaOf(member);
        return _rides[member] =
        [
            .. from ride in network.Rides
               where area[ride.From] && area[ride.To] && IsInReach(member, ride, ride.Leaves)
               where roster.Rules.MayRide || Array.TrueForAll(ride.Legs, member.PlannedLegs.Contains)
               select (ride, PriceOfLegs(member, ride)),
        ];
    }

    // On a large railway people ride only where they could also work, or where their duty takes them anyway.
    private bool[] AreaOf(CrewMember member)
    {
        var allowance = roster.Allowances[member.Index];
        bool[] area =
        [
            .. StationIndex.Range(0, network.Stations).Select(station => network.IsSmall
                || day.Railway.Network.Neighbours(station).Any(next => allowance.KnowsSection(next.Section))),
        ];
        foreach (var step in member.Planned.Steps.Concat(member.InForce.Steps))
            area[step.From] = true;
        area[member.Station] = true;
        area[member.Home] = true;
        return area;
    }
}

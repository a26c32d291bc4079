using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>Works out which tasks a person could make at all, so that a search need not look at the others.</summary>
internal sealed class TaskMarket(Roster roster, TaskNetwork network, DutyOptions options)
{
    /// <summary>No train is taken to be more than so many times as fast as a taxi.</summary>
    private const int TrainSpeedUp = 3;

    /// <summary>No ride is looked for to work that is more than so many seconds away.</summary>
    private const int LongestGap = 4 * 3600;

    /// <summary>A task that nobody can take on time is offered again so many minutes later.</summary>
    private static readonly int[] Postponements = [2, 5, 10, 15, 20, 30, 45, 60];

    /// <summary>One that cannot be cancelled has to wait for as long as it takes.</summary>
    private static readonly int[] LongPostponements = [.. Postponements, 75, 90, 120, 150, 180, 240];

    private readonly Dictionary<int, (CrewTask Task, double Cost)[]> _postponed = [];

    /// <summary>A count of the work done so far.</summary>
    public long Steps { get; private set; }

    // Most steps of a live day break no duty, and never ask for this.
    private Journeys Journeys => field ??= new(network, roster);

    /// <summary>From now on the task is also offered at later times.</summary>
    public void Postpone(CrewTask task) => _postponed.TryAdd(
        task.Number,
        [
            .. (options.Prices.MustRun(task) ? LongPostponements : Postponements).Select(minutes => 60 * minutes)
                .Select(seconds => (Task: task.Delayed(seconds), Cost: options.Prices.OfWaiting(task, seconds)))
                .TakeWhile(offer => offer.Cost < options.Prices.OfLeavingOpen(task)),
        ]);

    /// <summary>The latest time at which the task is offered.</summary>
    public CrewTask Latest(CrewTask task) =>
        _postponed.GetValueOrDefault(task.Number) is [.., var last] ? last.Task : task;

    /// <summary>Those of the tasks that the person could work, with the rides that might be of use.</summary>
    public TaskOffers For(CrewMember member, IEnumerable<CrewTask> work)
    {
        int[] pinned = options.Pins.TasksOf(member);
        var offers =
            from task in work.UnionBy(pinned.Select(number => network.Work[number]), task => task.Number)
            where IsInReach(member, task, Latest(task).Leaves) && options.Law.MayWork(member, task)
            let cost = PriceOfLegs(member, task) - (pinned.Contains(task.Number) ? DutyOptions.MissedPin : 0)
            from offer in _postponed.GetValueOrDefault(task.Number, []).Prepend((Task: task, Cost: 0.0))
            select (offer.Task, Cost: cost + offer.Cost);
        var toWork = offers.ToList();
        long scanned = Journeys.Steps;
        IEnumerable<CrewTask> rides = network.IsSmall ? network.Rides
            : UsefulRides(member, toWork.ConvertAll(offer => offer.Task));
        var toRide = from ride in rides
                     where IsInReach(member, ride, ride.Leaves)
                     where roster.Rules.MayRide || Array.TrueForAll(ride.Legs, member.PlannedLegs.Contains)
                     select (ride, PriceOfLegs(member, ride));
        var all = new TaskOffers(member, options, network, toRide.Concat(toWork));
        Steps += all.Steps + Journeys.Steps - scanned;
        return all;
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

    // A large railway has thousands of rides in a day. Those worth offering are on the quickest journeys from where the
    // person may be to where they may be wanted, whether they set out at once or after a break.
    private HashSet<CrewTask> UsefulRides(CrewMember member, List<CrewTask> work)
    {
        var rules = roster.Rules;
        var wanted = work.ToLookup(task => task.From, task => task.Leaves);
        var told = member.Planned.Steps.Concat(member.InForce.Steps).Where(step => step.Kind == DutyPartKind.Ride);
        var rides = told.Select(step => network.RideFrom(step.Leg)).OfType<CrewTask>()
            .ToHashSet<CrewTask>(ReferenceEqualityComparer.Instance);
        int ready = Math.Max(member.Arrived + member.ChangeTime, member.NotBefore);
        AddFrom(member.Station, ready - rules.ChangeTime, options.Law.OnwardFrom(member.LastLeg));
        foreach (var task in work)
            AddFrom(task.To, task.Arrives, task.Onward);
        return rides;

        void AddFrom(StationIndex station, int arrives, CallIndex[] onward)
        {
            var atOnce = Journeys.From(station, arrives + rules.ChangeTime, onward);
            AddJourneys(atOnce, arrives);
            if (member.RestedAfter(member.Rested, station, arrives, arrives + rules.BreakTime) > member.Rested)
                AddJourneys(Journeys.From(station, arrives + rules.BreakTime, []), arrives);
            if (station != member.Home && !(atOnce[member.Home]?.Ride.Arrives <= member.Duty.End.Seconds))
                Add(Journeys.From(station, arrives + rules.ChangeTime, onward, byTaxi: true)[member.Home]);
        }

        void AddJourneys(Journey?[] journeys, int since)
        {
            Add(journeys[member.Home]);
            foreach (var departures in wanted)
            {
                if (journeys[departures.Key] is { } journey
                    && departures.Any(leaves => leaves >= journey.Ride.Arrives && leaves <= since + LongestGap))
                {
                    Add(journey);
                }
            }
        }

        void Add(Journey? journey)
        {
            for (; journey?.Ride.Arrives <= member.LastChance; journey = journey.Before)
                rides.Add(journey.Ride);
        }
    }
}

using RailOps.Model;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// Picks the few duties among which work is exchanged. It takes people who could get to a task easily, then people who
/// could get to the work which those would have to give up, and so on.
/// </summary>
internal sealed class Neighbourhoods(
    List<CrewMember> members, RoleStaffing staffing, TaskNetwork network, TaskMarket market, DutyOptions options,
    Assignment assignment, SeededRandom random)
{
    private const int TakersPerTask = 3;

    /// <summary>The seconds of travel that weigh as much as having to change one more duty.</summary>
    private const int UnchangedDuty = 900;

    /// <summary>The most seconds of chance, so that a second try looks at other people.</summary>
    private const int Noise = 1800;

    private readonly Dictionary<int, CrewMember> _byIndex = members.ToDictionary(member => member.Index);
    private readonly Dictionary<int, CrewMember[]> _able = [];

    /// <summary>People who might fit a task in beside their own.</summary>
    public List<CrewMember> Takers(CrewTask open, int count) => Nearest(open, AbleToWork(open), count);

    /// <summary>People who might see to a task that nobody works.</summary>
    public List<CrewMember> Around(CrewTask open, int size) => Grow([], [open], size);

    /// <summary>A duty, and people who might take one of its tasks.</summary>
    public List<CrewMember> Around(CrewMember member, CrewTask task, int size) => Grow([member], [task], size);

    /// <summary>A duty, those that it has exchanged work with, and others who might take that work.</summary>
    public List<CrewMember> Around(CrewMember member, int size)
    {
        var own = assignment[member].Tasks.Select(task => network.Work[task]).ToList();
        var planned = network.TasksOf(member.Planned).ToList();
        var gained = own.ExceptBy(planned.Select(task => task.Number), task => task.Number);
        var lost = planned.ExceptBy(own.Select(task => task.Number), task => task.Number).ToList();
        var pinned = options.Pins.TasksOf(member).Select(task => network.Work[task]).ToList();
        var partners = lost.Concat(pinned).SelectMany(task => assignment.WorkersOf(task.Number))
            .Concat(gained.Select(PlannedWorkerOf).OfType<CrewMember>());
        return Grow([.. partners.Prepend(member).Distinct().Take(size / 2)], [.. own, .. lost, .. pinned], size);
    }

    private CrewMember? PlannedWorkerOf(CrewTask task) =>
        staffing.PlannedDutyOn(task.Legs[0]) is { } duty ? _byIndex[duty] : null;

    private List<CrewMember> Grow(List<CrewMember> chosen, List<CrewTask> wanted, int size)
    {
        if (members.Count <= size)
            return members;
        HashSet<int> seen = [.. wanted.Select(task => task.Number)];
        for (int takers = 2 * TakersPerTask; wanted.Count > 0 && chosen.Count < size; takers = TakersPerTask)
        {
            int place = random.Next(1 + random.Next(wanted.Count));
            var task = wanted[place];
            wanted.RemoveAt(place);
            int room = Math.Min(takers, size - chosen.Count);
            foreach (var member in Nearest(task, AbleToWork(task).Except(chosen), room))
            {
                chosen.Add(member);
                var givenUp = assignment[member].Tasks.Select(number => network.Work[number])
                    .Where(other => other.Arrives > task.Leaves).Take(1);
                wanted.AddRange(givenUp.Where(other => seen.Add(other.Number)));
            }
        }

        return chosen;
    }

    private List<CrewMember> Nearest(CrewTask task, IEnumerable<CrewMember> able, int count) =>
        [.. able.OrderBy(member => Effort(member, task) + random.Next(Noise)).Take(count)];

    private IEnumerable<CrewMember> AbleToWork(CrewTask task)
    {
        if (!_able.TryGetValue(task.Number, out var able))
        {
            _able[task.Number] = able =
            [
                .. members.Where(member =>
                    market.IsInReach(member, task, int.MaxValue) && options.Law.MayWork(member, task)),
            ];
        }

        int latest = market.Latest(task).Leaves;
        return able.Where(member => market.IsInReach(member, task, latest));
    }

    // This is roughly the seconds that the person would travel for the task, be late for it, and be away from their
    // own.
    private int Effort(CrewMember member, CrewTask task)
    {
        var option = assignment[member];
        var station = member.Station;
        int free = Math.Max(member.Arrived, member.NotBefore);
        int least = int.MaxValue;
        foreach (int number in option.Tasks)
        {
            var own = network.Work[number];
            least = Math.Min(least, From(station, free) + (Math.Max(0, task.Arrives - own.Leaves) / 3));
            station = own.To;
            free = own.Arrives;
            if (free > task.Leaves)
                break;
        }

        int home = Math.Max(0, task.Arrives + Travel(task.To, member.Home) - member.Duty.End.Seconds);
        return Math.Min(least, From(station, free)) + home + (option.IsChanged ? 0 : UnchangedDuty);

        int From(StationIndex place, int time)
        {
            int travel = Travel(place, task.From);
            return (travel / 2) + (3 * Math.Max(0, time + travel - task.Leaves));
        }

        int Travel(StationIndex from, StationIndex to) => member.TaxiBetween(from, to).Seconds * 2 / 3;
    }
}

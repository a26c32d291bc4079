using RailOps.Model;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Crewing;

/// <summary>
/// Repairs the duties of one role. A duty that is still lawful stays. Each broken one first keeps what it can of its
/// own work, and then small groups of duties exchange work: around each task that is open, and around each changed
/// duty.
/// </summary>
internal sealed class RoleRepair
{
    /// <summary>So many of the finder's steps take about as long as a unit of work.</summary>
    private const double StepsPerUnit = 20_000;

    /// <summary>The sizes of the groups that are tried for an open task, in order.</summary>
    private static readonly int[] SizesForOpenTask = [9, 13, 18];

    private const int SizeForChangedDuty = 12;

    /// <summary>Before any group is tried for an open task, so many people are tried alone.</summary>
    private const int Takers = 8;

    /// <summary>A wait is dear if it costs more than changing so many duties.</summary>
    private const double DutiesPerDearWait = 2;

    /// <summary>A group sees to at most so many open tasks: those nearest to the one that it was picked for.</summary>
    private const int OpenTasksPerGroup = 8;

    /// <summary>At first, a broken duty takes an open task only if that costs less than this.</summary>
    private const double PrizeForPickingUp = 1_000;

    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly CrewRequest _request;
    private readonly CancellationToken _stop;
    private readonly List<CrewMember> _members;
    private readonly TaskNetwork _network;
    private readonly DutyOptions _options;
    private readonly Assignment _assignment;
    private readonly TaskMarket _market;
    private readonly DutyExchange _exchange;
    private readonly Neighbourhoods _neighbourhoods;
    private readonly SeededRandom _random = new();

    /// <param name="stop">Once it is set, the result is of no use.</param>
    public RoleRepair(string role, Day day, DutyDay duties, CrewRequest request, CancellationToken stop)
    {
        var staffing = duties.Roster.Staffing[role];
        var places = new ChangePlaces(day, duties, staffing);
        _day = day;
        _duties = duties;
        _request = request;
        _stop = stop;
        _random.Seed(request.Seed, stream: 0);
        _members = [.. staffing.Duties.Select(duty => new CrewMember(duty, day, duties, places))];
        _network = new TaskNetwork(day, duties, staffing, places, _members);
        var pins = new DutyPins(day, duties, _network);
        var law = new DutyLaw(day, duties.Roster.Rules, places, _network, pins, request.Notice);
        _options = new DutyOptions(day, places, _network, law, pins, request);
        _assignment = new Assignment(_network);
        _market = new TaskMarket(duties.Roster, _network, _options);
        _exchange = new DutyExchange(_network, duties, _options, _market, _assignment);
        _neighbourhoods = new Neighbourhoods(_members, staffing, _network, _market, _options, _assignment, _random);
        Role = role;
    }

    public string Role { get; }

    /// <summary>The units of work that it has taken.</summary>
    public double Work => _exchange.Steps / StepsPerUnit;

    /// <summary>
    /// Gives each duty a lawful version, and each task a crew if it can. Returns the duties that this has touched.
    /// </summary>
    public List<CrewMember> Mend()
    {
        var earlier = _request.Start?.ToDictionary(changed => changed.Duty);
        List<(CrewMember Member, TimedDuty Version)> broken = [];
        Dictionary<CrewMember, DutyOption> kept = [];
        foreach (var member in _members)
        {
            var version = earlier is null ? member.InForce
                : earlier.TryGetValue(member.Duty.Id, out var changed) ? _duties.Of(member.Index, changed.Parts)
                : member.Planned;
            if (_options.Keeping(member, version) is { MissesPin: false } option)
                _assignment.Take(kept[member] = option);
            else
                broken.Add((member, version));
        }

        foreach (var (member, version) in broken)
            _exchange.KeepWhatItCan(member, version);
        foreach (var (member, _) in broken.OrderBy(entry => entry.Member.Arrived))
            PickUpOpenWork(member);
        foreach (var task in OpenInOrder())
            _exchange.Insert(_neighbourhoods.Takers(task, Takers), [.. OpenNear(task).Select(_exchange.AtFullPrize)]);
        foreach (int size in SizesForOpenTask)
        {
            foreach (var task in OpenInOrder())
            {
                if (_request.MayWait)
                    _market.Postpone(task);
                _exchange.Share(_neighbourhoods.Around(task, size), OpenNear(task), _stop);
            }
        }

        // A wait cannot be taken back once the trains have been planned for it, so a dear one is always looked at.
        foreach (int size in _request.Improves ? SizesForOpenTask[1..] : SizesForOpenTask[..1])
        {
            foreach (var member in _members.FindAll(KeepsTrainsWaiting).Where(KeepsTrainsWaiting))
            {
                var task = _network.WorkOn(_assignment[member].Waits[0].Row)!;
                _exchange.Share(_neighbourhoods.Around(member, task, size), [], _stop);
            }
        }

        return [.. _members.Where(member => !ReferenceEquals(_assignment[member], kept.GetValueOrDefault(member)))];
    }

    /// <summary>Looks for cheaper duties until none is found, or until it has taken so much work in all.</summary>
    public void Improve(List<CrewMember> touched, double work)
    {
        for (bool gained = true; gained;)
        {
            gained = false;
            var dear = (_request.Improves ? _members : touched).Where(IsWorthImproving)
                .Where(member => member.LastChance > _day.Conditions.Now && !member.IsMissing);
            foreach (var member in dear.OrderBy(member => _random.NextDouble() / _assignment[member].Cost).ToList())
            {
                if (Work >= work || _request.IsOverdue() || _stop.IsCancellationRequested)
                    return;
                if (!IsWorthImproving(member))
                    continue;
                var open = _network.IsSmall ? _assignment.Open : [];
                gained |= _exchange.Share(_neighbourhoods.Around(member, SizeForChangedDuty), open, _stop);
            }
        }
    }

    public RepairedCrews Result()
    {
        var chosen = _members.ConvertAll(member => _assignment[member]);
        var changed = from option in chosen
                      let ridden = LegsToRide(option)
                      where option.IsChanged || ridden.Count > 0
                      let steps = option.Steps
                          .Select(step => ridden.Contains(step.Leg) ? step with { Kind = DutyPartKind.Ride } : step)
                      select new ChangedDuty(option.Member.Duty.Id, _duties.PartsOf([.. steps]));

        // Somebody who is aboard cannot be relieved before a diversion that they do not know.
        var unknown = _members.Select(member => member.Settled
            .Where(step => step.Kind == DutyPartKind.Work).Select(step => step.Leg)
            .Where(leg => !_day.Conditions.HasLeft(leg) && !member.Knows(leg)).ToArray());
        var open = _assignment.Open.Select(task => task.Legs).Concat(unknown.Where(legs => legs.Length > 0));
        var brokenPins = chosen.SelectMany(_options.Pins.BrokenBy);
        return new RepairedCrews(
            [.. changed], [.. chosen.SelectMany(option => option.Waits)],
            [.. open.Select(legs => new OpenWork(Role, legs))], [.. brokenPins],
            chosen.Sum(option => option.CostOfAdvice), Work);
    }

    // Where trains are cut, most of those left without a crew are best taken by somebody who has lost their own.
    private void PickUpOpenWork(CrewMember member)
    {
        var open = _assignment.Open.Where(task => _market.IsInReach(member, task, task.Leaves))
            .Where(task => _options.Law.MayWork(member, task)).ToList();
        if (open.Count > 0 && _assignment[member].IsChanged)
            _exchange.Insert([member], open.ConvertAll(task => (task, PrizeForPickingUp)));
    }

    // A brief wait or a little overtime is cheaper than any change that could do away with it.
    private bool IsWorthImproving(CrewMember member) => _assignment[member] is var option
        && (option.IsChanged || option.Cost > _duties.Roster.Rules.Costs.ChangedDuty);

    private bool KeepsTrainsWaiting(CrewMember member) =>
        _assignment[member].CostOfWaits > DutiesPerDearWait * _duties.Roster.Rules.Costs.ChangedDuty;

    // Each task is looked at only if it is still open when its turn comes.
    private IEnumerable<CrewTask> OpenInOrder() => _assignment.Open.OrderBy(task => task.Leaves).ToList()
        .Where(task => _assignment.IsOpen(task.Number) && !_stop.IsCancellationRequested);

    private IEnumerable<CrewTask> OpenNear(CrewTask task)
    {
        int[] taxis = _duties.Roster.Taxis.From(task.From);
        return _assignment.Open.OrderBy(other => Math.Abs(other.Leaves - task.Leaves) + taxis[other.From])
            .Take(_network.IsSmall ? int.MaxValue : OpenTasksPerGroup);
    }

    // Where two duties have one task, one person works it and the other rides along. A duty is changed for that alone
    // only if a pin gives the task to the other.
    private HashSet<CallIndex> LegsToRide(DutyOption option)
    {
        var member = option.Member;
        if (!_duties.Roster.Rules.MayRide || (!option.IsChanged && _day.Scenario.CrewPins.Count == 0))
            return [];
        return
        [
            .. from task in option.Tasks.Except(_options.Pins.TasksOf(member))
               where _assignment.WorkersOf(task).Count > 1
               let worker = WorkerOf(task)
               where worker != member && (option.IsChanged || _options.Pins.TasksOf(worker).Contains(task))
               from leg in _network.Work[task].Legs
               select leg,
        ];
    }

    private CrewMember WorkerOf(int task) => _assignment.WorkersOf(task)
        .OrderByDescending(worker => _options.Pins.TasksOf(worker).Contains(task))
        .ThenBy(worker => _assignment[worker].IsChanged)
        .ThenByDescending(worker => worker.AnnouncedLegs.Contains((_network.Work[task].Legs[0], DutyPartKind.Work)))
        .ThenBy(worker => worker.Index)
        .First();
}

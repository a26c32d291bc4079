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
    private const double StepsPerUnit = 40_000;

    /// <summary>The sizes of the groups that are tried for an open task, in order.</summary>
    private static readonly int[] SizesForOpenTask = [10, 18, 30];

    private const int SizeForChangedDuty = 14;

    private readonly Day _day;
    private readonly DutyDay _duties;
    private readonly CrewRequest _request;
    private readonly CancellationToken _stop;
    private readonly List<CrewMember> _members;
    private readonly TaskNetwork _network;
    private readonly DutyOptions _options;
    private readonly Assignment _assignment;
    private readonly TaskMarket _market;
    private readonly DutyFinder _finder;
    private readonly Neighbourhoods _neighbourhoods;
    private readonly SeededRandom _random = new();
    private readonly double[] _prizes;
    private long _modelSteps;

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
        _options = new DutyOptions(day, duties, places, _network, request);
        _assignment = new Assignment(_network);
        _market = new TaskMarket(day, duties.Roster, _network, _options);
        _finder = new DutyFinder(_network, duties, _options);
        _neighbourhoods = new Neighbourhoods(_members, staffing, _network, _market, _options, _assignment, _random);
        _prizes = new double[_network.Work.Count];
        Role = role;
    }

    public string Role { get; }

    /// <summary>The units of work that it has taken.</summary>
    public double Work => (_finder.Steps + _modelSteps) / StepsPerUnit;

    /// <summary>
    /// Gives each duty a lawful version, and each task a crew if it can. Returns the duties that were broken.
    /// </summary>
    public List<CrewMember> Mend()
    {
        var earlier = _request.Start?.ToDictionary(changed => changed.Duty);
        List<(CrewMember Member, TimedDuty Version)> broken = [];
        foreach (var member in _members)
        {
            var version = earlier is null ? member.InForce
                : earlier.TryGetValue(member.Duty.Id, out var changed) ? _duties.Of(member.Index, changed.Parts)
                : member.Planned;
            if (_options.Keeping(member, version) is { MissesPin: false } option)
                _assignment.Take(option);
            else
                broken.Add((member, version));
        }

        foreach (var (member, version) in broken)
            _assignment.Take(KeepWhatItCan(member, version));
        foreach (int size in SizesForOpenTask)
        {
            foreach (var task in _assignment.Open.OrderBy(task => task.Leaves).ToList())
                TryToCover(task, size);
        }

        return broken.ConvertAll(entry => entry.Member);
    }

    /// <summary>Looks for cheaper duties until none is found, or until it has taken so much work in all.</summary>
    public void Improve(List<CrewMember> broken, double work)
    {
        for (bool gained = true; gained;)
        {
            gained = false;
            var dear = (_request.Improves ? _members : broken).Where(member => _assignment[member].Cost > 0)
                .Where(member => member.LastChance > _day.Conditions.Now && !member.IsMissing);
            foreach (var member in dear.OrderBy(member => _random.NextDouble() / _assignment[member].Cost).ToList())
            {
                if (Work >= work || _request.IsOverdue() || _stop.IsCancellationRequested)
                    return;
                if (_assignment[member].Cost > 0)
                    gained |= Exchange(_neighbourhoods.Around(member, SizeForChangedDuty));
            }
        }
    }

    public RepairedCrews Result()
    {
        var chosen = _members.ConvertAll(member => _assignment[member]);
        var changed = from option in chosen
                      where option.IsChanged
                      select new ChangedDuty(option.Member.Duty.Id, _duties.PartsOf(WithoutSharedWork(option)));

        // Somebody who is aboard cannot be relieved before a diversion that they do not know.
        var unknown = _members.Select(member => member.Settled
            .Where(step => step.Kind == DutyPartKind.Work).Select(step => step.Leg)
            .Where(leg => !_day.Conditions.HasLeft(leg) && !member.Knows(leg)).ToArray());
        var open = _assignment.Open.Select(task => task.Legs).Concat(unknown.Where(legs => legs.Length > 0));
        var brokenPins = chosen.SelectMany(_options.PinsBrokenBy);
        return new RepairedCrews(
            [.. changed], [.. chosen.SelectMany(option => option.Waits)],
            [.. open.Select(legs => new OpenWork(Role, legs))], [.. brokenPins], Work);
    }

    private DutyOption KeepWhatItCan(CrewMember member, TimedDuty version)
    {
        var own = version.Steps.Where(step => step.Kind == DutyPartKind.Work)
            .Select(step => _network.WorkOn(step.Leg)).OfType<CrewTask>().DistinctBy(task => task.Number)
            .Where(task => _assignment.IsOpen(task.Number)).ToList();
        own.ForEach(task => _prizes[task.Number] = _options.Prices.OfLeavingOpen(task));
        DutyOption?[] options =
        [
            _options.Waiting(member, version), _finder.Cheapest(_market.For(member, own), _prizes, double.MaxValue),
        ];
        var best = options.OfType<DutyOption>().MinBy(option => option.Cost - option.Tasks.Sum(task => _prizes[task]))!;
        own.ForEach(task => _prizes[task.Number] = 0);
        return best;
    }

    private void TryToCover(CrewTask task, int size)
    {
        if (!_assignment.IsOpen(task.Number) || _stop.IsCancellationRequested)
            return;
        if (_request.MayWait && size > SizesForOpenTask[0])
            _market.Postpone(task);
        Exchange(_neighbourhoods.Around(task, size));
    }

    // This returns whether the duties have become cheaper.
    private bool Exchange(List<CrewMember> group)
    {
        if (group.Count == 0)
            return false;
        var present = group.ConvertAll(member => _assignment[member]);
        var theirs = present.SelectMany(option => option.Tasks).Distinct()
            .Where(task => _assignment.WorkersOf(task).All(group.Contains)).Select(task => _network.Work[task]);
        List<CrewTask> work = [.. theirs, .. _assignment.Open];
        var offers = group.ConvertAll(member => _market.For(member, work));
        var offered = offers.SelectMany(offer => offer.Tasks).Where(task => task.IsWork).Select(task => task.Number);
        var rows = work.IntersectBy(offered.Concat(present.SelectMany(option => option.Tasks)), task => task.Number)
            .Select(task => (task.Number, _options.Prices.OfLeavingOpen(task)));
        using var model = new CoverModel(_finder, offers, rows, _prizes);
        foreach (var option in present.Concat(group.SelectMany(KnownOptions)))
            model.Add(option);
        var better = model.Below(model.CostOf(present), _stop);
        _modelSteps += model.Steps;
        better?.ForEach(_assignment.Take);
        return better is not null;
    }

    // The finder takes every option for a new one, so it would overlook those that cost less by being none.
    private IEnumerable<DutyOption> KnownOptions(CrewMember member) =>
        ((TimedDuty[])[member.Planned, member.InForce]).Distinct()
            .Select(version => _options.Keeping(member, version) ?? _options.Waiting(member, version))
            .OfType<DutyOption>();

    // Where two duties have one task, one person works it and the other rides along.
    private TimedStep[] WithoutSharedWork(DutyOption option)
    {
        var member = option.Member;
        var ridden = option.Tasks.Except(_options.PinnedTo(member))
            .Where(task => _duties.Roster.Rules.MayRide && WorkerOf(task) != member)
            .SelectMany(task => _network.Work[task].Legs).ToHashSet();
        return Array.ConvertAll(
            option.Steps, step => ridden.Contains(step.Leg) ? step with { Kind = DutyPartKind.Ride } : step);

        CrewMember WorkerOf(int task) => _assignment.WorkersOf(task).MinBy(worker => (
            _assignment[worker].IsChanged, !_options.PinnedTo(worker).Contains(task),
            !worker.AnnouncedLegs.Contains((_network.Work[task].Legs[0], DutyPartKind.Work)), worker.Index))!;
    }
}

using RailOps.Model;

namespace RailOps.Rescheduling.Crewing;

/// <summary>The changes that a repair makes to an assignment: to one duty, or among a group.</summary>
internal sealed class DutyExchange(
    TaskNetwork network, DutyDay duties, DutyOptions options, TaskMarket market, Assignment assignment)
{
    private readonly DutyFinder _finder = new(network, duties, options);

    // These are by the number of a task, and all 0 between two changes.
    private readonly double[] _prizes = new double[network.Work.Count];
    private long _modelSteps;

    /// <summary>A count of the work done so far.</summary>
    public long Steps => market.Steps + _finder.Steps + _modelSteps;

    /// <summary>Gives a broken duty the version that keeps most of its work.</summary>
    public void KeepWhatItCan(CrewMember member, TimedDuty version)
    {
        var own = network.TasksOf(version).Where(task => assignment.IsOpen(task.Number));
        assignment.Take(BestFor(member, [.. own.Select(AtFullPrize)], rival: options.Waiting(member, version)).Option);
    }

    /// <summary>Lets the one of these people who can do most for some open tasks take those.</summary>
    /// <param name="open">Each task with the most that working it may cost.</param>
    public void Insert(IEnumerable<CrewMember> people, List<(CrewTask Task, double Prize)> open)
    {
        var best = people.Select(member => BestFor(member, [.. WorkOf(member), .. open], rival: assignment[member]))
            .OrderByDescending(found => found.Gain).FirstOrDefault();
        if (best.Gain > 0)
            assignment.Take(best.Option);
    }

    /// <summary>Shares out anew the work of a group, and some open tasks. Returns whether that has gained.</summary>
    public bool Share(List<CrewMember> group, IEnumerable<CrewTask> open, CancellationToken stop)
    {
        if (group.Count == 0 || CheaperOptions(group, open, stop) is not { } cheaper)
            return false;
        cheaper.ForEach(assignment.Take);

        // The model lets two duties have one task, and then one of them may go out of its way for nothing.
        foreach (var member in group.Where(member => assignment[member].IsChanged))
        {
            if (WorkOf(member) is var own && own.Count < assignment[member].Tasks.Length)
                assignment.Take(BestFor(member, own, rival: assignment[member]).Option);
        }

        return true;
    }

    public (CrewTask Task, double Prize) AtFullPrize(CrewTask task) => (task, options.Prices.OfLeavingOpen(task));

    // The result has the tasks that nobody else works.
    private List<(CrewTask Task, double Prize)> WorkOf(CrewMember member) =>
    [
        .. assignment[member].Tasks.Where(task => assignment.WorkersOf(task).Count == 1)
            .Select(task => AtFullPrize(network.Work[task])),
    ];

    // The gain is what the option is better by than its rival, counting the prizes.
    private (DutyOption Option, double Gain) BestFor(
        CrewMember member, List<(CrewTask Task, double Prize)> tasks, DutyOption? rival)
    {
        tasks.ForEach(entry => _prizes[entry.Task.Number] = entry.Prize);
        double toBeat = rival is null ? double.MaxValue : NetCost(rival);
        var found = _finder.Cheapest(market.For(member, tasks.Select(entry => entry.Task)), _prizes, toBeat);
        var best = found ?? rival ?? throw new InvalidOperationException("A taxi home is always lawful.");
        double gain = toBeat - NetCost(best);
        tasks.ForEach(entry => _prizes[entry.Task.Number] = 0);
        return (best, gain);

        double NetCost(DutyOption option) => option.Cost - option.Tasks.Sum(task => _prizes[task]);
    }

    private List<DutyOption>? CheaperOptions(List<CrewMember> group, IEnumerable<CrewTask> open, CancellationToken stop)
    {
        var present = group.ConvertAll(member => assignment[member]);
        var theirs = present.SelectMany(option => option.Tasks).Distinct()
            .Where(task => assignment.WorkersOf(task).All(group.Contains)).Select(task => network.Work[task]);
        List<CrewTask> work = [.. theirs, .. open];
        var offers = group.ConvertAll(member => market.For(member, work));
        var offered = offers.SelectMany(offer => offer.Tasks).Where(task => task.IsWork).Select(task => task.Number);
        var rows = work.IntersectBy(offered.Concat(present.SelectMany(option => option.Tasks)), task => task.Number)
            .Select(task => (task.Number, PriceOfLeavingOpen(task), assignment.IsOpen(task.Number)));
        using var model = new CoverModel(_finder, offers, rows, _prizes);
        foreach (var option in present.Concat(group.SelectMany(KnownOptions)))
            model.Add(option);
        var cheaper = model.Below(model.CostOf(present), stop);
        _modelSteps += model.Steps;
        return cheaper;
    }

    private double PriceOfLeavingOpen(CrewTask task) =>
        assignment.IsOpen(task.Number) ? options.Prices.OfLeavingOpen(task) : options.Prices.OfUncovering(task);

    // The finder takes every option for a new one, so it would overlook those that cost less by being none.
    private IEnumerable<DutyOption> KnownOptions(CrewMember member) =>
        ((TimedDuty[])[member.Planned, member.InForce]).Distinct()
            .Select(version => options.Keeping(member, version) ?? options.Waiting(member, version))
            .OfType<DutyOption>();
}

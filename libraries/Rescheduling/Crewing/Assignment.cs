namespace RailOps.Rescheduling.Crewing;

/// <summary>The option that each duty of a role has for now, and so who works each task.</summary>
internal sealed class Assignment(TaskNetwork network)
{
    private readonly Dictionary<CrewMember, DutyOption> _options = [];
    private readonly List<CrewMember>?[] _workers = new List<CrewMember>?[network.Work.Count];

    /// <summary>The tasks that nobody works.</summary>
    public IEnumerable<CrewTask> Open => network.Work.Where(task => IsOpen(task.Number));

    public DutyOption this[CrewMember member] => _options[member];

    public IReadOnlyList<CrewMember> WorkersOf(int task) => _workers[task] ?? [];

    public bool IsOpen(int task) => _workers[task] is not [_, ..];

    /// <summary>Gives a duty this option, in place of any that it had.</summary>
    public void Take(DutyOption option)
    {
        foreach (int task in _options.GetValueOrDefault(option.Member)?.Tasks ?? [])
            _workers[task]!.Remove(option.Member);
        foreach (int task in option.Tasks)
            (_workers[task] ??= []).Add(option.Member);
        _options[option.Member] = option;
    }
}

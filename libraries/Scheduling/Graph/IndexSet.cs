namespace RailOps.Scheduling;

/// <summary>
/// A set of numbers that may hold some that no longer belong. Undoing a change therefore needs no work here,
/// as long as the set is thinned only right after a commit.
/// </summary>
public sealed class IndexSet(int bound)
{
    private readonly ReusableList<int> _members = new();
    private bool[] _listed = new bool[bound];

    public Span<int> Members => _members.Items;

    public bool Contains(int id) => _listed[id];

    public void Add(int id)
    {
        if (_listed[id])
            return;
        _listed[id] = true;
        _members.Add(id);
    }

    public void Grow(int newBound) => Array.Resize(ref _listed, newBound);

    public void Clear()
    {
        foreach (int id in _members.Items)
            _listed[id] = false;
        _members.Count = 0;
    }

    public void Keep(Func<int, bool> belongs)
    {
        int kept = 0;
        foreach (int id in _members.Items)
        {
            _listed[id] = belongs(id);
            if (_listed[id])
                _members[kept++] = id;
        }

        _members.Count = kept;
    }
}

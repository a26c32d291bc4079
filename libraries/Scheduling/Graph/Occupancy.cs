using System.Numerics;
using System.Runtime.Intrinsics;

namespace RailOps.Scheduling;

/// <summary>
/// Who uses each resource when, and who is in whose way. A resource has at most a few hundred users a day, so its spans
/// are kept unsorted and scanned eight at a time: an update is then two writes.
/// </summary>
public sealed class Occupancy
{
    private const int Width = 8;

    private readonly EventGraph _graph;
    private readonly Users[] _users;
    private readonly ReusableList<Resource> _resources = new();
    private readonly ReusableList<int> _found = new();

    // Each claim of an activity has a key: the activity's number, and the claim's in so many low bits.
    private readonly int _keyBits;
    private int[] _slot;

    // Where attached activities make the claims, their hosts need only one slot each.
    private readonly int _plain;

    public Occupancy(EventGraph graph, Resource[] resources, int activities, AttachedActivities? attachedActivities)
    {
        _graph = graph;
        _users = new Users[resources.Length];
        _plain = attachedActivities is null ? 0 : activities;
        Array.ForEach(resources, resource => _resources.Add(resource));
        MostClaims = attachedActivities?.MostClaims
            ?? resources.Select(resource => resource.Claims?.Length ?? 1).Append(1).Max();
        _keyBits = BitOperations.Log2(BitOperations.RoundUpToPowerOf2((uint)MostClaims));
        _slot = new int[_plain + ((attachedActivities?.Count ?? activities) << _keyBits)];
    }

    public int MostClaims { get; }

    /// <summary>Makes room for so many activities in all.</summary>
    public void Grow(int activities) => Array.Resize(ref _slot, activities << _keyBits);

    /// <summary>Adds a resource that stands for others, and gives its number.</summary>
    public int Define(Claim[] claims)
    {
        _resources.Add(new Resource(0, 0) { Claims = claims });
        return _resources.Count - 1;
    }

    public bool MakesClaims(int resource) => _resources[resource].Claims is not null;

    /// <summary>
    /// The activities on a resource that come within its gaps of a span, once for each claim that does. Valid until the
    /// next question.
    /// </summary>
    public ReadOnlySpan<int> Near(int resource, int start, int end)
    {
        _graph.RefreshOccupancy();
        _found.Count = 0;
        ref readonly var wanted = ref _resources[resource];
        if (wanted.Claims is null)
        {
            int reach = Math.Max(wanted.Headway, wanted.Gap);
            Scan(_users[resource], start - reach, end + reach);
            return _found.Items;
        }

        foreach (var claim in wanted.Claims)
            Scan(_users[claim.Resource], start - claim.Lead, end + claim.Tail);
        return _found.Items;
    }

    /// <summary>Whether activities on these two cannot be there at once.</summary>
    public bool Share(int resource, int other) =>
        resource >= 0 && other >= 0 && (resource == other || !OfClaims(resource, other, null).IsNone);

    /// <param name="resource">Where <paramref name="one"/> is, or might be.</param>
    public Separation Between(in Activity one, in Activity other, int resource)
    {
        bool following = one.Direction != 0 && one.Direction == other.Direction;
        bool begun = one.Begun && other.Begun;
        if ((one.Owner >= 0 && one.Owner == other.Owner) || (begun && (!following || one.Ended || other.Ended)))
            return Separation.None;
        // Two that were planned as one body are so close only while they are one.
        bool wereOneBody = _graph.HasGroups
            && (_graph.AreOfOneGroup(one.From, other.From) || _graph.AreOfOneGroup(one.To, other.To));
        if (wereOneBody && (_graph.AreTied(one.From, other.From) || _graph.AreTied(one.To, other.To)))
            return Separation.None;
        if (MakesClaims(resource))
        {
            bool planned = !wereOneBody && one.PlannedResource == resource
                && other.PlannedResource == other.Mode.Resource;
            return OfClaims(
                resource,
                other.Mode.Resource,
                planned ? (other.PlannedStart - one.PlannedEnd, one.PlannedStart - other.PlannedEnd) : null);
        }

        int gap = following ? _resources[resource].Headway : _resources[resource].Gap;
        if (one.PlannedResource == resource && other.PlannedResource == resource && !wereOneBody)
        {
            var touching = new Separation(0, following);
            gap = Math.Min(gap, -Math.Min(
                touching.Shortfall(one.PlannedStart, one.PlannedEnd, other.PlannedStart, other.PlannedEnd),
                touching.Shortfall(other.PlannedStart, other.PlannedEnd, one.PlannedStart, one.PlannedEnd)));
        }

        return new Separation(
            begun ? Math.Min(gap, Math.Abs(_graph.StartOf(one) - _graph.StartOf(other))) : gap, following);
    }

    public int Shortfall(in Activity first, in Activity second, Separation separation) =>
        separation.Shortfall(_graph.StartOf(first), _graph.EndOf(first), _graph.StartOf(second), _graph.EndOf(second));

    /// <summary>Of the activities in conflict with this one, the one that starts first; or -1.</summary>
    public int FirstConflict(int id) => FirstConflict(id, _graph.ActivityAt(id).Mode.Resource, out _);

    /// <summary>
    /// The same if it were on another resource, and how long it would wait there to go after them all.
    /// </summary>
    public int FirstConflict(int id, int resource, out int wait)
    {
        wait = 0;
        if (resource < 0)
            return -1;
        ref readonly var activity = ref _graph.ActivityAt(id);
        int start = _graph.StartOf(activity);
        int end = _graph.EndOf(activity);
        int first = -1;
        int firstStart = int.MaxValue;
        foreach (int candidate in Near(resource, start, end))
        {
            if (candidate == id)
                continue;
            ref readonly var other = ref _graph.ActivityAt(candidate);
            var separation = Between(activity, other, resource);
            int otherStart = _graph.StartOf(other);
            int otherEnd = _graph.EndOf(other);
            int behind = separation.Reversed.Shortfall(otherStart, otherEnd, start, end);
            if (separation.IsNone || behind <= 0 || separation.Shortfall(start, end, otherStart, otherEnd) <= 0)
                continue;
            wait = Math.Max(wait, behind);
            if (otherStart < firstStart || (otherStart == firstStart && candidate < first))
            {
                first = candidate;
                firstStart = otherStart;
            }
        }

        return first;
    }

    /// <summary>The first time from which a mode that makes claims has room, unless that is after the latest.</summary>
    /// <param name="ignored">By owner.</param>
    public Gap FirstGap(in Mode mode, int from, int latest, bool[] ignored)
    {
        _graph.RefreshOccupancy();
        var gap = new Gap(from, int.MaxValue, After: -1);
        for (int start = -1; mode.Resource >= 0 && start != gap.From && gap.From <= latest;)
        {
            start = gap.From;
            gap = gap with { Until = int.MaxValue };
            foreach (var claim in _resources[mode.Resource].Claims!)
            {
                ref readonly var users = ref _users[claim.Resource];
                for (int slot = 0; slot < users.Count; slot++)
                {
                    int closes = users.Starts[slot] - claim.Tail;
                    int opens = users.Ends[slot] + claim.Lead;
                    int user = users.Keys[slot] >> _keyBits;
                    if (opens > gap.From && closes < gap.Until && !ignored[_graph.ActivityAt(user).Owner])
                    {
                        gap = closes < gap.From + mode.Duration
                            ? new Gap(opens, gap.Until, user)
                            : gap with { Until = closes };
                    }
                }

                _graph.Work += 2 + (users.Count / Width);
            }
        }

        return gap;
    }

    /// <summary>For each resource that is in use, its users by their starts.</summary>
    public IEnumerable<int[]> Queues() =>
        _users.Where(users => users.Count > 1).Select(users => users.Keys.Take(users.Count)
            .Select(key => key >> _keyBits)
            .OrderBy(id => (_graph.StartOf(_graph.ActivityAt(id)), _graph.EndOf(_graph.ActivityAt(id)), id)).ToArray());

    public void Clear()
    {
        foreach (ref var users in _users.AsSpan())
            users.Count = 0;
    }

    public void Enter(int id, in Activity activity)
    {
        var claims = _resources[activity.Mode.Resource].Claims;
        for (int part = 0; part < (claims?.Length ?? 1); part++)
        {
            ref var users = ref _users[claims?[part].Resource ?? activity.Mode.Resource];
            if (users.Count == (users.Keys?.Length ?? 0))
            {
                int size = Math.Max(4 * Width, 2 * users.Count);
                Array.Resize(ref users.Starts, size);
                Array.Resize(ref users.Ends, size);
                Array.Resize(ref users.Keys, size);
            }

            int key = (id << _keyBits) + part;
            users.Keys![SlotOf(key) = users.Count++] = key;
        }

        Update(id, activity);
    }

    public void Leave(int id, int resource)
    {
        var claims = _resources[resource].Claims;
        for (int part = 0; part < (claims?.Length ?? 1); part++)
        {
            ref var users = ref _users[claims?[part].Resource ?? resource];
            int slot = SlotOf((id << _keyBits) + part);
            int last = --users.Count;
            users.Starts[slot] = users.Starts[last];
            users.Ends[slot] = users.Ends[last];
            users.Keys[slot] = users.Keys[last];
            SlotOf(users.Keys[slot]) = slot;
        }
    }

    public void Update(int id, in Activity activity)
    {
        if (activity.Mode.Resource < 0)
            return;
        int key = id << _keyBits;
        int start = _graph.StartOf(activity);
        int end = _graph.EndOf(activity);
        if (_resources[activity.Mode.Resource].Claims is not { } claims)
        {
            _users[activity.Mode.Resource].Set(SlotOf(key), start, end);
            return;
        }

        foreach (var claim in claims)
            _users[claim.Resource].Set(SlotOf(key++), start - claim.Lead, end + claim.Tail);
    }

    private ref int SlotOf(int key) =>
        ref _slot[key >> _keyBits < _plain ? key >> _keyBits : _plain + key - (_plain << _keyBits)];

    /// <param name="planned">From the end of each to the start of the other, if they may stay as close as that.</param>
    private Separation OfClaims(int resource, int otherResource, (int Apart, int OtherApart)? planned)
    {
        ReadOnlySpan<Claim> mine = _resources[resource].Claims;
        ReadOnlySpan<Claim> theirs = _resources[otherResource].Claims;
        var gap = Separation.None.Gap;
        var otherGap = Separation.None.Gap;
        for (int one = 0, other = 0; one < mine.Length && other < theirs.Length;)
        {
            int order = mine[one].Resource - theirs[other].Resource;
            if (order == 0)
            {
                int ahead = mine[one].Tail + theirs[other].Lead;
                int behind = theirs[other].Tail + mine[one].Lead;
                if (_resources[mine[one].Resource].Setups is { } setups)
                {
                    ahead = setups[mine[one].Kind, theirs[other].Kind];
                    behind = setups[theirs[other].Kind, mine[one].Kind];
                }

                int forgiven = planned is var (apart, otherApart)
                    ? Math.Max(0, Math.Min(ahead - apart, behind - otherApart))
                    : 0;
                gap = Math.Max(gap, ahead - forgiven);
                otherGap = Math.Max(otherGap, behind - forgiven);
            }

            if (order <= 0)
                one = one + 1;
            if (order >= 0)
                other = other + 1;
        }

        return new Separation(gap, Following: false) { OtherGap = otherGap };
    }

    private void Scan(in Users users, int start, int end)
    {
        Vector256<int> from = Vector256.Create(start);
        Vector256<int> until = Vector256.Create(end);
        for (int block = 0; block < users.Count; block += Width)
        {
            var hits = Vector256.LessThan(Vector256.Create(users.Starts, block), until)
                & Vector256.GreaterThan(Vector256.Create(users.Ends, block), from);
            for (uint bits = hits.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            {
                int slot = block + BitOperations.TrailingZeroCount(bits);
                if (slot < users.Count)
                    _found.Add(users.Keys[slot] >> _keyBits);
            }
        }

        _graph.Work += 4;
    }

    private struct Users
    {
        public int[] Starts;
        public int[] Ends;
        public int[] Keys;
        public int Count;

        public readonly void Set(int slot, int start, int end)
        {
            Starts[slot] = start;
            Ends[slot] = end;
        }
    }
}

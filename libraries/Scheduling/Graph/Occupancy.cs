using System.Numerics;
using System.Runtime.Intrinsics;

namespace RailOps.Scheduling;

/// <summary>
/// Who uses each resource when, and who is in whose way. A resource has at most a few hundred users a day, so its spans are kept
/// unsorted and scanned eight at a time: an update is then two writes.
/// </summary>
internal sealed class Occupancy(EventGraph graph, Resource[] resources, int activities)
{
    private const int Width = 8;

    private readonly Users[] _users = new Users[resources.Length];
    private readonly int[] _slot = new int[activities];
    private readonly Pile<int> _found = new();

    /// <summary>The activities on a resource that come within its gaps of a span. Valid until the next question.</summary>
    public ReadOnlySpan<int> Near(int resource, int start, int end)
    {
        graph.RefreshOccupancy();
        ref var users = ref _users[resource];
        int reach = Math.Max(resources[resource].Headway, resources[resource].Gap);
        Vector256<int> from = Vector256.Create(start - reach), until = Vector256.Create(end + reach);
        _found.Count = 0;
        for (int block = 0; block < users.Count; block += Width)
        {
            var hits = Vector256.LessThan(Vector256.Create(users.Starts, block), until)
                & Vector256.GreaterThan(Vector256.Create(users.Ends, block), from);
            for (uint bits = hits.ExtractMostSignificantBits(); bits != 0; bits &= bits - 1)
            {
                int slot = block + BitOperations.TrailingZeroCount(bits);
                if (slot < users.Count)
                    _found.Add(users.Activities[slot]);
            }
        }

        graph.Work += 4;
        return _found.Items;
    }

    public Separation Between(in Activity one, in Activity other, int resource)
    {
        bool following = one.Direction != 0 && one.Direction == other.Direction, begun = one.Begun && other.Begun;
        if ((one.Owner >= 0 && one.Owner == other.Owner) || (begun && (!following || one.Ended || other.Ended)))
            return Separation.None;

        int gap = following ? resources[resource].Headway : resources[resource].Gap;
        if (one.PlannedResource == resource && other.PlannedResource == resource)
        {
            var touching = new Separation(0, following);
            gap = Math.Min(gap, -Math.Min(
                touching.Shortfall(one.PlannedStart, one.PlannedEnd, other.PlannedStart, other.PlannedEnd),
                touching.Shortfall(other.PlannedStart, other.PlannedEnd, one.PlannedStart, one.PlannedEnd)));
        }

        return new Separation(begun ? Math.Min(gap, Math.Abs(graph.StartOf(one) - graph.StartOf(other))) : gap, following);
    }

    public int Shortfall(in Activity first, in Activity second, Separation separation) =>
        separation.Shortfall(graph.StartOf(first), graph.EndOf(first), graph.StartOf(second), graph.EndOf(second));

    /// <summary>Of the activities in conflict with this one, the one that starts first; or -1.</summary>
    public int FirstConflict(int id) => FirstConflict(id, graph.ActivityAt(id).Mode.Resource, out _);

    /// <summary>The same if it were on another resource, and how long it would wait there to go after them all.</summary>
    public int FirstConflict(int id, int resource, out int wait)
    {
        wait = 0;
        if (resource < 0)
            return -1;
        ref readonly var activity = ref graph.ActivityAt(id);
        int start = graph.StartOf(activity), end = graph.EndOf(activity), first = -1, firstStart = int.MaxValue;
        foreach (int candidate in Near(resource, start, end))
        {
            if (candidate == id)
                continue;
            ref readonly var other = ref graph.ActivityAt(candidate);
            var separation = Between(activity, other, resource);
            int otherStart = graph.StartOf(other), otherEnd = graph.EndOf(other);
            int behind = separation.Shortfall(otherStart, otherEnd, start, end);
            if (separation.IsNone || behind <= 0 || separation.Shortfall(start, end, otherStart, otherEnd) <= 0)
                continue;
            wait = Math.Max(wait, behind);
            if (otherStart < firstStart || (otherStart == firstStart && candidate < first))
                (first, firstStart) = (candidate, otherStart);
        }

        return first;
    }

    public void Clear()
    {
        foreach (ref var users in _users.AsSpan())
            users.Count = 0;
    }

    public void Enter(int id, in Activity activity)
    {
        ref var users = ref _users[activity.Mode.Resource];
        if (users.Count == (users.Activities?.Length ?? 0))
        {
            int size = Math.Max(4 * Width, 2 * users.Count);
            Array.Resize(ref users.Starts, size);
            Array.Resize(ref users.Ends, size);
            Array.Resize(ref users.Activities, size);
        }

        users.Activities![_slot[id] = users.Count++] = id;
        Update(id, activity);
    }

    public void Leave(int id, int resource)
    {
        ref var users = ref _users[resource];
        int slot = _slot[id], last = --users.Count;
        (users.Starts[slot], users.Ends[slot], users.Activities[slot]) = (users.Starts[last], users.Ends[last], users.Activities[last]);
        _slot[users.Activities[slot]] = slot;
    }

    public void Update(int id, in Activity activity)
    {
        if (activity.Mode.Resource < 0)
            return;
        ref var users = ref _users[activity.Mode.Resource];
        (users.Starts[_slot[id]], users.Ends[_slot[id]]) = (graph.StartOf(activity), graph.EndOf(activity));
    }

    private struct Users
    {
        public int[] Starts;
        public int[] Ends;
        public int[] Activities;
        public int Count;
    }
}

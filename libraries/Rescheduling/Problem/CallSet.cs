using System.Runtime.InteropServices;
using RailOps.Model;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Problem;

/// <summary>An <see cref="IndexSet"/> of calls.</summary>
internal sealed class CallSet(int calls)
{
    private readonly IndexSet _rows = new(calls);

    public Span<CallIndex> Members => MemoryMarshal.Cast<int, CallIndex>(_rows.Members);

    public bool Contains(CallIndex row) => _rows.Contains(row);

    public void Add(CallIndex row) => _rows.Add(row);

    public void Clear() => _rows.Clear();

    public void Keep(Func<CallIndex, bool> belongs) => _rows.Keep(row => belongs(new CallIndex(row)));
}

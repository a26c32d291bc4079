using System.Runtime.CompilerServices;

namespace RailOps.Scheduling;

/// <summary>A list that hands out references and can be cut back without clearing. It allocates only to grow.</summary>
public sealed class ReusableList<T>
    where T : struct
{
    private T[] _items = new T[64];

    public int Count { get; set; }

    public Span<T> Items => _items.AsSpan(0, Count);

    public ref T this[int index] => ref _items[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in T item)
    {
        if (Count == _items.Length)
            Array.Resize(ref _items, 2 * Count);
        _items[Count++] = item;
    }

    public ref T Pop() => ref _items[--Count];
}

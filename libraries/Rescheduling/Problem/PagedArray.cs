using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RailOps.Rescheduling.Problem;

/// <summary>An array whose copies share every page until one of them writes to it.</summary>
/// <remarks>
/// A national day has megabytes of facts, and a request changes few of them. With pages, a copy costs as much as is
/// changed in it, and two copies are compared without reading what they share. An array must not be written to once it
/// has been copied.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PagedArray<T>
    where T : unmanaged
{
    private const int PageBits = 5;
    private const int PageSize = 1 << PageBits;

    private readonly Page[] _pages;
    private readonly bool[] _isOwn;

    public PagedArray(int length)
    {
        Length = length;
        _pages = new Page[(length + PageSize - 1) / PageSize];
        _isOwn = new bool[_pages.Length];
        Array.Fill(_pages, new Page());
    }

    private PagedArray(PagedArray<T> original)
    {
        Length = original.Length;
        _pages = [.. original._pages];
        _isOwn = new bool[_pages.Length];
    }

    public int Length { get; }

    public ref readonly T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _pages[index >> PageBits].Items[index & (PageSize - 1)];
    }

    /// <summary>The item, to be written to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Edit(int index)
    {
        int page = index >> PageBits;
        if (!_isOwn[page])
        {
            _pages[page] = _pages[page].Copy();
            _isOwn[page] = true;
        }

        return ref _pages[page].Items[index & (PageSize - 1)];
    }

    public PagedArray<T> Copy() => new(this);

    /// <summary>Whether both have the same bytes from one index up to and including another.</summary>
    public bool Agrees(PagedArray<T> other, int first, int last)
    {
        for (int page = first >> PageBits; page <= last >> PageBits; page++)
        {
            if (_pages[page] == other._pages[page])
                continue;
            int start = Math.Max(0, first - (page * PageSize));
            int end = Math.Min(PageSize, last + 1 - (page * PageSize));
            if (!_pages[page].Bytes(start, end).SequenceEqual(other._pages[page].Bytes(start, end)))
                return false;
        }

        return true;
    }

    [InlineArray(PageSize)]
    private struct PageItems
    {
        private T _first;
    }

    private sealed class Page
    {
        public PageItems Items;

        public Page Copy() => (Page)MemberwiseClone();

        public ReadOnlySpan<byte> Bytes(int start, int end) => MemoryMarshal.AsBytes(Items[start..end]);
    }
}

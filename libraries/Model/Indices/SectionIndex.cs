using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace RailOps.Model;

/// <summary>A section, by its place in the railway's list.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1036", Justification = "The operators of int compare it.")]
public readonly record struct SectionIndex(int Value) : IComparable<SectionIndex>
{
    public static SectionIndex None => new(-1);

    public static SectionIndex First => new(0);

    public bool Exists => Value >= 0;

    public bool IsNone => Value < 0;

    public static IEnumerable<SectionIndex> Range(int first, int count) =>
        Enumerable.Range(first, count).Select(value => new SectionIndex(value));

    public int CompareTo(SectionIndex other) => Value.CompareTo(other.Value);

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    public static implicit operator int(SectionIndex index) => index.Value;

    public static SectionIndex operator ++(SectionIndex index) => new(index.Value + 1);
}

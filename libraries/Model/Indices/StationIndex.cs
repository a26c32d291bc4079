using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace RailOps.Model;

/// <summary>A station, by its place in the railway's list.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1036", Justification = "The operators of int compare it.")]
public readonly record struct StationIndex(int Value) : IComparable<StationIndex>
{
    public static StationIndex None => new(-1);

    public static StationIndex First => new(0);

    public bool Exists => Value >= 0;

    public bool IsNone => Value < 0;

    public static IEnumerable<StationIndex> Range(int first, int count) =>
        Enumerable.Range(first, count).Select(value => new StationIndex(value));

    public int CompareTo(StationIndex other) => Value.CompareTo(other.Value);

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    public static implicit operator int(StationIndex index) => index.Value;

    public static StationIndex operator ++(StationIndex index) => new(index.Value + 1);
}

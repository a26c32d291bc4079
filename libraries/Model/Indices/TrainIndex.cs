using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace RailOps.Model;

/// <summary>A train, by its place in the railway's list.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1036", Justification = "The operators of int compare it.")]
public readonly record struct TrainIndex(int Value) : IComparable<TrainIndex>
{
    public static TrainIndex None => new(-1);

    public static TrainIndex First => new(0);

    public bool Exists => Value >= 0;

    public bool IsNone => Value < 0;

    public static IEnumerable<TrainIndex> Range(int first, int count) =>
        Enumerable.Range(first, count).Select(value => new TrainIndex(value));

    public int CompareTo(TrainIndex other) => Value.CompareTo(other.Value);

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    public static implicit operator int(TrainIndex index) => index.Value;

    public static TrainIndex operator ++(TrainIndex index) => new(index.Value + 1);

    public static TrainIndex operator --(TrainIndex index) => new(index.Value - 1);
}

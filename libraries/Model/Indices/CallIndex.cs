using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace RailOps.Model;

/// <summary>
/// A call of a <see cref="Timetable"/>, by its row. It also stands for the leg that leaves that call.
/// </summary>
/// <remarks>
/// Calls, trains, stations and sections each have an index of their own type, so that one cannot be passed for another,
/// or for a number of seconds. An index turns into an <see cref="int"/> by itself, since what is kept for each call is
/// kept in a flat array. The way back takes <c>new</c>.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
[SuppressMessage("Design", "CA1036", Justification = "The operators of int compare it.")]
public readonly record struct CallIndex(int Value) : IComparable<CallIndex>
{
    public static CallIndex None => new(-1);

    public static CallIndex First => new(0);

    public bool Exists => Value >= 0;

    public bool IsNone => Value < 0;

    /// <summary>The train's next call. It is for a call that is not the train's last.</summary>
    public CallIndex Next => new(Value + 1);

    /// <summary>The train's call before. It is for a call that is not the train's first.</summary>
    public CallIndex Previous => new(Value - 1);

    public static CallIndex Max(CallIndex one, CallIndex other) => one.Value > other.Value ? one : other;

    public static CallIndex Min(CallIndex one, CallIndex other) => one.Value < other.Value ? one : other;

    public static IEnumerable<CallIndex> Range(int first, int count) =>
        Enumerable.Range(first, count).Select(value => new CallIndex(value));

    public int CompareTo(CallIndex other) => Value.CompareTo(other.Value);

    public override string ToString() => Value.ToString(CultureInfo.InvariantCulture);

    public static implicit operator int(CallIndex index) => index.Value;

    public static CallIndex operator ++(CallIndex index) => new(index.Value + 1);

    public static CallIndex operator --(CallIndex index) => index.Previous;

    /// <summary>The call so many further on.</summary>
    public static CallIndex operator +(CallIndex index, int calls) => new(index.Value + calls);

    public static CallIndex operator -(CallIndex index, int calls) => new(index.Value - calls);

    /// <summary>How many calls one is further on than the other.</summary>
    public static int operator -(CallIndex index, CallIndex other) => index.Value - other.Value;
}

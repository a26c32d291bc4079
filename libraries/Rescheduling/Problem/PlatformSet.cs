using System.ComponentModel;
using System.Numerics;

namespace RailOps.Rescheduling.Problem;

/// <summary>Some of one station's platforms.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct PlatformSet(ulong Low, ulong High)
{
    public bool IsEmpty => (Low | High) == 0;

    public int Count => BitOperations.PopCount(Low) + BitOperations.PopCount(High);

    public int First => Low != 0 ? BitOperations.TrailingZeroCount(Low) : 64 + BitOperations.TrailingZeroCount(High);

    public static PlatformSet Of(int platform) =>
        platform < 64 ? new(1UL << platform, 0) : new(0, 1UL << (platform - 64));

    public bool Contains(int platform) => !(this & Of(platform)).IsEmpty;

    public bool Includes(PlatformSet others) => (others & this) == others;

    public PlatformSet Without(int platform) => Without(Of(platform));

    public PlatformSet Without(PlatformSet others) => new(Low & ~others.Low, High & ~others.High);

    public Enumerator GetEnumerator() => new(this);

    public static PlatformSet operator &(PlatformSet left, PlatformSet right) =>
        new(left.Low & right.Low, left.High & right.High);

    public static PlatformSet operator |(PlatformSet left, PlatformSet right) =>
        new(left.Low | right.Low, left.High | right.High);

    public struct Enumerator(PlatformSet rest)
    {
        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (rest.IsEmpty)
                return false;
            Current = rest.First;
            rest = rest.Without(Current);
            return true;
        }
    }
}

using Google.Protobuf.WellKnownTypes;

namespace RailOps.StateTracker;

/// <summary>
/// A timestamp from outside can hold any number, and what is in the journal must never fail to apply.
/// </summary>
internal static class Instants
{
    public const string OutOfRange = "it must be a time from 1971 to 2999; is it in milliseconds?";

    public static bool IsInRange(this Timestamp instant) =>
        instant is { Seconds: >= 31_536_000 and < 32_503_680_000, Nanos: >= 0 and < 1_000_000_000 };
}

using RailOps.Hosting;

namespace RailOps.StateTracker;

/// <summary>A request that the tracker cannot take as things stand. Nothing of it is in the journal.</summary>
internal sealed class RefusedException(string cause) : Exception(cause);

/// <summary>An input on which the tracker itself failed, and would fail again.</summary>
internal sealed class UnusableException(Exception fault)
    : Exception($"the tracker could not use it: {fault.Message}", fault)
{
    public static bool Explains(Exception error) =>
        !Stores.IsOutage(error)
        && error is not (KeyNotFoundException or OperationCanceledException or InvalidDataException
            or OutOfMemoryException);
}

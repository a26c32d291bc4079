namespace RailOps.Contracts;

/// <summary>
/// What every message on the bus has. A message is small: snapshots and plans travel by key through the state store.
/// </summary>
public abstract record BusMessage
{
    /// <summary>The version of the message's format.</summary>
    public int Version { get; init; } = 1;
}

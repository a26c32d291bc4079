namespace RailOps.Scheduling;

/// <summary>
/// The part of a graph that a search may decide. Elsewhere times move, but modes stay and orders follow the reference.
/// </summary>
/// <param name="owned">By activity.</param>
/// <param name="horizon">Moves start from no later activity, though their repairs may reach one.</param>
public sealed class Scope(bool[] owned, int horizon)
{
    public int Horizon => horizon;

    public bool Owns(int activity) => owned[activity];
}

namespace RailOps.Importing.Inference;

/// <summary>A train's run over one section.</summary>
internal sealed record Leg(Halt From, Halt To)
{
    public int Leaves => From.Departure;

    public int Arrives => To.Arrival;

    /// <summary>The least seconds by which another follows it, at either end.</summary>
    public int AheadOf(Leg next) => Math.Min(next.Leaves - Leaves, next.Arrives - Arrives);
}

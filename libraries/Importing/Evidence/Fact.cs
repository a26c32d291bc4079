namespace RailOps.Importing.Evidence;

/// <param name="Why">A whole sentence, for people.</param>
/// <param name="Doubt">From 0 for what is sure, to 1 for what may as well be wrong.</param>
public sealed record Fact<T>(T Value, Basis Basis, string Why, double Doubt = 0)
{
    /// <summary>Another value that follows from this one, on the same basis.</summary>
    public Fact<TOther> Implies<TOther>(TOther value, string why) => new(value, Basis, why, Doubt);
}

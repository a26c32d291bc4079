namespace RailOps.Importing.Evidence;

/// <summary>A property of a station, or of two stations in either order.</summary>
internal sealed record FactKey(string Property, string One, string Other)
{
    public static FactKey Of(string property, string one, string other = "") =>
        string.CompareOrdinal(one, other) >= 0 ? new(property, one, other) : new(property, other, one);
}

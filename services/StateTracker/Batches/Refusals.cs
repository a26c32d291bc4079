using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.StateTracker;

internal static class Refusals
{
    public static Refusal At(string field, string cause) => new() { Place = field, Cause = cause };

    /// <summary>Makes a refusal from an error whose place was counted from the item itself.</summary>
    public static Refusal Of(ModelException error) => At(error.Place.TrimStart('.'), error.Cause);
}

using RailOps.Formats;
using RailOps.Importing.Evidence;

namespace RailOps.Importing.Corrections;

/// <summary>
/// Reads the values of overrides, and puts them among the facts. A value that is absent says nothing.
/// </summary>
internal static class OverrideValues
{
    public static int? Within(this Node? node, int least, int most) => node is not { } given ? null
        : given.WholeNumber() is var number && number >= least && number <= most ? number
        : throw given.Expected($"a number from {least} to {most:#,0}");

    public static double NumberWithin(this Node node, int least, int most) =>
        node.Number() is var number && number >= least && number <= most
            ? number
            : throw node.Expected($"a number from {least} to {most:#,0}");

    /// <summary>Text that is not blank, without the spaces round it.</summary>
    public static string Word(this Node node) =>
        node.Text().Trim() is not "" and var text ? text : throw node.Expected("a name");

    /// <summary>The entry's <c>lat</c> and <c>lon</c>, or null if it has neither.</summary>
    public static (double Latitude, double Longitude)? Position(in Fields place) =>
        place.Optional("lat") is null && place.Optional("lon") is null
            ? null
            : (place["lat"].NumberWithin(-90, 90), place["lon"].NumberWithin(-180, 180));

    public static void Override<T>(this Claims<T> claims, T? value)
        where T : struct
    {
        if (value is { } given)
            claims.Add(given, Basis.Overridden, Overrides.Why);
    }

    public static void Override<T>(this Claims<T> claims, T? value)
        where T : class
    {
        if (value is not null)
            claims.Add(value, Basis.Overridden, Overrides.Why);
    }
}

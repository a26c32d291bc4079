using System.Runtime.CompilerServices;
using RailOps.Model;

namespace RailOps.Importing.Evidence;

/// <summary>What is known of a station or a junction.</summary>
public sealed class StationFacts(Facts facts, string id)
{
    public Claims<bool> CanTurn => Of<bool>();

    public Claims<bool> Crossover => Of<bool>();

    /// <summary>Unless it is overridden, the number still grows to what the timetable needs.</summary>
    public Claims<int> PlatformCount => Of<int>();

    /// <summary>It raises a number of platforms that has a lower basis.</summary>
    public Claims<int> LeastPlatforms => Of<int>();

    /// <summary>The platforms by name, with their lengths and the lines that they reach as far as is known.</summary>
    public Claims<IReadOnlyList<Platform>> Platforms => Of<IReadOnlyList<Platform>>();

    /// <summary>A capacity of 0 says that there is none.</summary>
    public Claims<Yard> Yard => Of<Yard>();

    /// <summary>The place is no station, and so has no platforms. Trains turn there only if trips end there.</summary>
    public Claims<bool> IsJunction => Of<bool>();

    /// <summary>
    /// Unit links that are not to be guessed, each as the timetabled seconds at which one train ends here and the other
    /// starts. Unlike ids, those are the same from date to date.
    /// </summary>
    public Claims<IReadOnlySet<(int Arrival, int Departure)>> FalseLinks => Of<IReadOnlySet<(int, int)>>();

    /// <summary>Like <see cref="Crossover"/>, but it only holds on a plain line with several tracks.</summary>
    internal Claims<bool> CrossoverIfPlain => Of<bool>();

    internal Claims<string> Name => Of<string>();

    internal Claims<(double Latitude, double Longitude)> Position => Of<(double, double)>();

    /// <summary>In seconds.</summary>
    internal Claims<int> TurnTime => Of<int>();

    internal Claims<string> Area => Of<string>();

    internal Claims<IReadOnlyList<string>> Codes => Of<IReadOnlyList<string>>();

    internal Claims<IReadOnlyList<StationRoute>> Routes => Of<IReadOnlyList<StationRoute>>();

    private Claims<T> Of<T>([CallerMemberName] string property = "") => new(facts, FactKey.Of(property, id));
}

using System.Runtime.CompilerServices;
using RailOps.Model;

namespace RailOps.Importing.Evidence;

/// <summary>What is known of the line between two neighbours.</summary>
public sealed class SectionFacts(Facts facts, string one, string other)
{
    public Claims<int> Tracks => Of<int>();

    /// <summary>It raises a number of tracks that has a lower basis.</summary>
    public Claims<int> LeastTracks => Of<int>();

    /// <summary>In seconds.</summary>
    public Claims<int> Headway => Of<int>();

    public Claims<double> Kilometres => Of<double>();

    /// <summary>In km/h. A train's time between two stops is shared out by it.</summary>
    public Claims<int> Speed => Of<int>();

    /// <summary>Trains that run where this is false have diesel units, and only those may be brought there.</summary>
    public Claims<bool> Electrified => Of<bool>();

    public Claims<IReadOnlyList<string>> Stocks => Of<IReadOnlyList<string>>();

    /// <summary>The tracks in detail, and the end that they are described from.</summary>
    internal Claims<(string From, IReadOnlyList<LineTrack> Tracks)> Layout => Of<(string, IReadOnlyList<LineTrack>)>();

    private Claims<T> Of<T>([CallerMemberName] string property = "") => new(facts, FactKey.Of(property, one, other));
}

using RailOps.Model;

namespace RailOps.Importing.Timetables;

/// <param name="Route">With the trip's own mode, if it has one.</param>
public sealed record Trip(string Id, Route Route, string Service, string Name, string Block, int? Direction)
{
    public List<StopTime> Times { get; } = [];

    /// <summary>When the trip repeats. The list is empty unless the trip's times are only a template.</summary>
    public List<(int From, int Until, int Headway)> Frequencies { get; } = [];

    /// <summary>Where the timetable says that it runs as one train with another trip of its day.</summary>
    public List<TripCoupling> Couplings { get; } = [];

    /// <summary>The type of its unit, if the timetable gives it.</summary>
    public string? Stock { get; init; }

    /// <summary>Its category, if that is not just its route's mode.</summary>
    public string? Category { get; init; }

    /// <summary>The id of the line on the map that it follows. It is empty if there is none.</summary>
    public string Shape { get; init; } = "";

    /// <summary>When each run of a template leaves. Any other trip has one run, at its own times.</summary>
    public IEnumerable<int?> Starts()
    {
        if (Frequencies.Count == 0)
            yield return null;
        foreach (var (from, until, headway) in Frequencies)
        {
            for (long start = from; start < Math.Min(until, Limits.Duration); start += headway)
                yield return (int)start;
        }
    }
}

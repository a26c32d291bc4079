namespace RailOps.Model;

/// <summary>A restriction on legs that depart from <paramref name="Start"/> up to, but not at, <paramref name="End"/>.</summary>
public abstract record Disruption(ServiceTime Start, ServiceTime End)
{
    /// <summary>
    /// What the controller expects at its start, where that is not <see cref="End"/>. Only a simulation tells them apart.
    /// </summary>
    public ServiceTime? EstimatedEnd { get; init; }
}

/// <summary>
/// A disruption of the path with the fewest sections through <paramref name="From"/>, <see cref="Via"/> and <paramref name="To"/>.
/// </summary>
public abstract record LineDisruption(string From, string To, ServiceTime Start, ServiceTime End) : Disruption(Start, End)
{
    public IReadOnlyList<string> Via { get; init; } = [];

    /// <summary>The stations along the stretch, in order.</summary>
    internal List<int> Stations(Network network, string place = "disruption")
    {
        List<int> path = [network.Find(From, $"{place}.from")];
        foreach (int target in Via.Select(id => network.Find(id, $"{place}.via")).Append(network.Find(To, $"{place}.to")))
        {
            var part = network.Path(path[^1], target)
                ?? throw new ModelException(place, $"no line joins {network.Stations[path[^1]].Name} and {network.Stations[target].Name}");
            path.AddRange(part.Skip(1));
        }

        return path;
    }

    internal HashSet<int> Sections(Network network)
    {
        var stations = Stations(network);
        return [.. stations.Zip(stations.Skip(1), network.SectionBetween)];
    }
}

/// <summary>Closes the stretch. A train already on it may run on.</summary>
public sealed record Blockade(string From, string To, ServiceTime Start, ServiceTime End) : LineDisruption(From, To, Start, End)
{
    /// <summary>Tracks 1 to this number stay open, in both directions.</summary>
    public int TracksLeft { get; init; }
}

/// <summary>Each leg on the stretch takes at least its planned time plus <paramref name="ExtraSeconds"/>.</summary>
public sealed record SpeedRestriction(string From, string To, ServiceTime Start, ServiceTime End, int ExtraSeconds)
    : LineDisruption(From, To, Start, End);

/// <summary>No train may run to the station or start there. One that has arrived may go on.</summary>
public sealed record StationClosure(string Station, ServiceTime Start, ServiceTime End) : Disruption(Start, End);

using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// A restriction on legs that depart from <paramref name="Start"/> up to, but not at, <paramref name="End"/>.
/// </summary>
public abstract record Disruption(ServiceTime Start, ServiceTime End)
{
    /// <summary>
    /// What the controller expects at its start, where that is not <see cref="End"/>. Only a simulation tells them
    /// apart.
    /// </summary>
    public ServiceTime? EstimatedEnd { get; init; }

    /// <summary>What it means to the other trains: a line disruption or a station disruption.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public virtual Disruption Closure(Railway railway) => this;
}

/// <summary>
/// A disruption of the way with the fewest sections through <paramref name="From"/>, <see cref="Via"/> and
/// <paramref name="To"/>. It is refused if these could mean another way too, or if the way doubles back.
/// </summary>
public abstract record LineDisruption(string From, string To, ServiceTime Start, ServiceTime End)
    : Disruption(Start, End)
{
    public IReadOnlyList<string> Via { get; init; } = [];

    /// <summary>
    /// Whether the disruption has been accepted and stored already. It then keeps the way that it had, whatever others
    /// there are.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool KeepsItsWay { get; init; }

    /// <summary>The stations along the stretch, in order.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public virtual List<StationIndex> Stations(Network network, string place = "disruption") => Way(network, place);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public HashSet<SectionIndex> Sections(Network network)
    {
        var stations = Stations(network);
        return [.. stations.Zip(stations.Skip(1), network.SectionBetween)];
    }

    /// <exception cref="ModelException">Its stations could mean several ways, or a way that doubles back.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void RequireOneWay(Network network, string place)
    {
        var named = NamedStations(network, place);
        foreach (var (from, to) in named.Zip(named.Skip(1)))
        {
            if (Ways.Rivals(network, from, to) is { Count: > 1 } rivals)
                throw new ModelException($"{place}.via", AskWhich(network, rivals));
        }

        var way = Way(network, place);
        if (way.Distinct().Count() < way.Count)
            throw new ModelException($"{place}.via", $"this way doubles back: {Ways.Text(network, way)}");
    }

    private static string AskWhich(Network network, List<List<StationIndex>> rivals)
    {
        var choices = rivals.Select(way => Ways.Kilometres(network, way) is { } length
            ? FormattableString.Invariant($"{Ways.Text(network, way)} ({length:0.##} km)")
            : Ways.Text(network, way));
        string from = network.Stations[rivals[0][0]].Name;
        string to = network.Stations[rivals[0][^1]].Name;
        string listed = rivals.Count < Ways.MostRivals ? "They are" : "Among them are";
        string ask = $"more than one way leads from {from} to {to}, so name a station on yours as 'via'";
        return $"{ask}. {listed} {string.Join("; or ", choices)}";
    }

    private List<StationIndex> NamedStations(Network network, string place) =>
        [
            network.Find(From, $"{place}.from"), .. Via.Select(id => network.Find(id, $"{place}.via")),
            network.Find(To, $"{place}.to"),
        ];

    private List<StationIndex> Way(Network network, string place)
    {
        var named = NamedStations(network, place);
        List<StationIndex> way = [named[0]];
        foreach (var target in named.Skip(1))
        {
            var part = Ways.Fewest(network, way[^1], target)
                ?? throw new ModelException(
                    place, $"no line joins {network.Stations[way[^1]].Name} and {network.Stations[target].Name}");
            way.AddRange(part.Skip(1));
        }

        return way;
    }
}

/// <summary>
/// Closes the stretch, or some of its tracks. The others then work both ways. A train already on it may run on.
/// </summary>
public sealed record Blockade(string From, string To, ServiceTime Start, ServiceTime End)
    : LineDisruption(From, To, Start, End)
{
    /// <summary>Tracks 1 to this number stay open.</summary>
    public int TracksLeft { get; init; }

    /// <summary>The one track that is closed. It is given in place of <see cref="TracksLeft"/>.</summary>
    public int? Track { get; init; }

    /// <summary>Trains that cannot run on, and stand where they are on the stretch until it reopens.</summary>
    public IReadOnlyList<string> Trapped { get; init; } = [];

    /// <summary>
    /// Trains can only get onto a remaining track at a crossover, so the stretch reaches to the next one at each end.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public override List<StationIndex> Stations(Network network, string place = "disruption")
    {
        var path = base.Stations(network, place);
        bool partial = path.Count > 1 && (TracksLeft > 0 || Track is not null);
        for (int end = 0; partial && end < 2; end++, path.Reverse())
        {
            while (!network.Stations[path[^1]].Crossover && network.Neighbours(path[^1]) is [var one, var other]
                && (one.Station == path[^2] ? other : one) is var onward && !path.Contains(onward.Station)
                && network.Sections[one.Section].Tracks == network.Sections[other.Section].Tracks)
            {
                path.Add(onward.Station);
            }
        }

        return path;
    }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Closes(int track) => Track is { } closed ? track == closed : track > TracksLeft;

    /// <summary>Whether some section is left without a track.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsTotal(Network network) =>
        Track is null ? TracksLeft == 0 : Sections(network).Any(section => network.Sections[section].Tracks == 1);
}

/// <summary>Each leg on the stretch takes at least its planned time plus <paramref name="ExtraSeconds"/>.</summary>
public sealed record SpeedRestriction(string From, string To, ServiceTime Start, ServiceTime End, int ExtraSeconds)
    : LineDisruption(From, To, Start, End);

public abstract record StationDisruption(string Station, ServiceTime Start, ServiceTime End) : Disruption(Start, End);

/// <summary>No train may run to the station or start there. One that has arrived may go on.</summary>
public sealed record StationClosure(string Station, ServiceTime Start, ServiceTime End)
    : StationDisruption(Station, Start, End);

/// <summary>No unit may come to the platform. One that is there may stay, and leave.</summary>
public sealed record PlatformClosure(string Station, string Platform, ServiceTime Start, ServiceTime End)
    : StationDisruption(Station, Start, End);

/// <summary>
/// A train that cannot move until <paramref name="End"/>, and closes its platform or its track meanwhile.
/// </summary>
public sealed record TrainFailure(string Train, string Station, ServiceTime Start, ServiceTime End)
    : Disruption(Start, End)
{
    /// <summary>Whether the train stands between <see cref="Station"/> and its next call.</summary>
    public bool OnTheLine { get; init; }

    /// <summary>Whether its unit is unfit to carry passengers again today, even once it can move.</summary>
    public bool LeavesService { get; init; }

    /// <summary>The timetable's unless given.</summary>
    public string? Platform { get; init; }

    /// <summary>The timetable's unless given.</summary>
    public int? Track { get; init; }

    internal CallIndex Row(Railway railway, string place = "failure") =>
        railway.RowOf(Train, Station, OnTheLine ? EventKind.Departure : null, place);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public override Disruption Closure(Railway railway)
    {
        var rows = railway.Timetable.Rows;
        var row = Row(railway);
        return OnTheLine
            ? new Blockade(Station, rows[row.Next].Call.Station, Start, End) { Track = Track ?? rows[row].Track }
            : new PlatformClosure(Station, Platform ?? rows[row].Call.Platform ?? "", Start, End);
    }
}

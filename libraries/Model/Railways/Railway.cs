using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// A network and one service day's timetable. Every instance is sound: an undisturbed day needs no change.
/// </summary>
public sealed class Railway
{
    // If this railway only adds new paths to another, it shares that one's names.
    private readonly Railway? _withoutPaths;

    /// <exception cref="ModelException">The parts do not fit together.</exception>
    public Railway(
        string name, IReadOnlyList<Station> stations, IReadOnlyList<Section> sections, IReadOnlyList<Train> trains)
    {
        Name = name;
        Sections = sections;
        Trains = trains;
        Network = new Network(stations, sections);
        Stations = Network.Stations;
        Timetable = new Timetable(Network, trains);
        Network.Signalling.RequireTimeFor(Timetable);
    }

    private Railway(Railway original, Timetable timetable)
    {
        Name = original.Name;
        Date = original.Date;
        TimeZone = original.TimeZone;
        OtherRoutes = original.OtherRoutes;
        OtherTrips = original.OtherTrips;
        PlatformGap = original.PlatformGap;
        Stations = original.Stations;
        Sections = original.Sections;
        Network = original.Network;
        Trains = timetable.Trains;
        Timetable = timetable;
        int shared = timetable.TrainsSharedWith(original.Timetable);
        if (Trains.Skip(shared).All(train => train.IsNewPath))
            _withoutPaths = shared == original.Trains.Count ? original._withoutPaths ?? original : null;
    }

    public string Name { get; }

    public DateOnly? Date { get; init; }

    /// <summary>An IANA name such as <c>Europe/Amsterdam</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// The routes of its GTFS feed that are not part of it, such as those of buses. No trip on one of them is a train.
    /// </summary>
    public IReadOnlyList<string> OtherRoutes { get; init; } = [];

    /// <summary>The trips on its own routes that are no trains, such as replacement buses.</summary>
    public IReadOnlyList<string> OtherTrips { get; init; } = [];

    /// <summary>The seconds that trains really keep, for a policy that gives none. It is in no railway file.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int? PlatformGap { get; private init; }

    public IReadOnlyList<Station> Stations { get; }

    public IReadOnlyList<Section> Sections { get; }

    public IReadOnlyList<Train> Trains { get; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Network Network { get; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Timetable Timetable { get; }

    private string[] NamesOfTrains => field ??= _withoutPaths?.NamesOfTrains ?? TrainNames.Of(Trains);

    public Station? FindStation(string id) => Network.TryFind(id, out StationIndex station) ? Stations[station] : null;

    public Train? FindTrain(string id) => Timetable.TryFind(id, out TrainIndex train) ? Trains[train] : null;

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Railway On(DateOnly? date, string? timeZone) => new(this, Timetable) { Date = date, TimeZone = timeZone };

    /// <summary>
    /// The railway with these trains. Each takes the place of the train with its id, as when a stretch of that is
    /// replaced, or else is added at the end. Only they are checked, and the rest is shared with this railway.
    /// </summary>
    /// <exception cref="ModelException">
    /// A train does not fit the network, or the trains that its unit works.
    /// </exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Railway With(params IEnumerable<Train> edited)
    {
        List<Train> trains = [.. Trains];
        foreach (var train in edited)
        {
            if (Timetable.TryFind(train.Id, out TrainIndex known))
                trains[known] = train;
            else
                trains.Add(train);
        }

        var timetable = new Timetable(Network, trains, Timetable);
        Network.Signalling.RequireTimeFor(timetable);
        return new Railway(this, timetable);
    }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public Railway WithPlatformGap(int? seconds) => new(this, Timetable) { PlatformGap = seconds };

    /// <summary>The name of a station, or the id itself if there is no such station.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string NameOf(string station) => FindStation(station)?.Name ?? station;

    /// <summary>
    /// What people call a train, which is mostly its number; or the id itself if there is no such train.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string NameOfTrain(string id) => Timetable.TryFind(id, out TrainIndex train) ? NameOfTrain(train) : id;

    /// <summary>The same by number. A diversion has the name of its train.</summary>
    public string NameOfTrain(TrainIndex train) => Timetable.Original(train) is var own && Trains[own].IsNewPath
        ? Trains[own].Name ?? Trains[own].Id
        : NamesOfTrains[Timetable.Original(train)];
}

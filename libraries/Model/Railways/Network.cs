using System.ComponentModel;

namespace RailOps.Model;

/// <summary>Stations and sections as a graph, numbered by their place in the railway's lists.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Network
{
    private readonly Dictionary<string, StationIndex> _stationById = [];
    private readonly List<(StationIndex Station, SectionIndex Section)>[] _neighbours;

    public Network(IReadOnlyList<Station> stations, IReadOnlyList<Section> sections)
    {
        Stations = stations;
        Sections = sections;
        _neighbours = new List<(StationIndex, SectionIndex)>[stations.Count];
        for (var s = StationIndex.First; s < stations.Count; s++)
        {
            if (!_stationById.TryAdd(stations[s].Id, s))
                throw new ModelException($"stations[{s}].id", $"there is already a station '{stations[s].Id}'");
            _neighbours[s] = [];
        }

        for (var s = SectionIndex.First; s < sections.Count; s++)
            Connect(sections[s], s);
        Signalling = new Signalling(this, stations, sections);
        if (!Signalling.IsEmpty)
        {
            Stations =
            [
                .. stations.Select((one, s) =>
                    Signalling.Narrowed(one, _neighbours[s].Select(next => stations[next.Station].Id))),
            ];
        }

        for (var s = StationIndex.First; s < stations.Count; s++)
            Validate(Stations[s], $"stations[{s}]");
    }

    public IReadOnlyList<Station> Stations { get; }

    public IReadOnlyList<Section> Sections { get; }

    public Signalling Signalling { get; }

    public bool TryFind(string id, out StationIndex station) => _stationById.TryGetValue(id, out station);

    public StationIndex Find(string id, string place) =>
        TryFind(id, out StationIndex station)
            ? station
            : throw new ModelException(place, $"there is no station '{id}'");

    public IReadOnlyList<(StationIndex Station, SectionIndex Section)> Neighbours(StationIndex station) =>
        _neighbours[station];

    /// <summary>The section that joins two stations, or none.</summary>
    public SectionIndex SectionBetween(StationIndex one, StationIndex other)
    {
        foreach (var (station, section) in _neighbours[one])
        {
            if (station == other)
                return section;
        }

        return SectionIndex.None;
    }

    private void Connect(Section section, SectionIndex index)
    {
        string place = $"sections[{index}]";
        var from = Find(section.From, $"{place}.from");
        var to = Find(section.To, $"{place}.to");
        if (from == to)
            throw new ModelException(place, $"a section needs two different stations, not {Stations[from].Name} twice");
        if (SectionBetween(from, to).Exists)
        {
            throw new ModelException(
                place, $"there is already a section between {Stations[from].Name} and {Stations[to].Name}");
        }

        ModelException.ThrowIfOutside(section.Tracks, 1, Limits.TracksPerSection, $"{place}.tracks");
        ModelException.ThrowIfOutside(section.Headway ?? 0, 0, Limits.Duration, $"{place}.headway");
        ModelException.ThrowIfOutside(section.Kilometres ?? 0, 0, 10_000, $"{place}.km");
        _neighbours[from].Add((to, index));
        _neighbours[to].Add((from, index));
    }

    private void Validate(Station station, string place)
    {
        ModelException.ThrowIfOutside(station.Latitude ?? 0, -90, 90, $"{place}.lat");
        ModelException.ThrowIfOutside(station.Longitude ?? 0, -180, 180, $"{place}.lon");
        ModelException.ThrowIfOutside(station.TurnTime ?? 0, 0, Limits.Duration, $"{place}.turnTime");
        if (station.Platforms.Count > Limits.PlatformsPerStation)
        {
            throw new ModelException(
                $"{place}.platforms", $"a station may have at most {Limits.PlatformsPerStation} platforms");
        }

        var seen = new HashSet<string>();
        for (int p = 0; p < station.Platforms.Count; p++)
        {
            var platform = station.Platforms[p];
            if (!seen.Add(platform.Id))
            {
                throw new ModelException(
                    $"{place}.platforms[{p}].id", $"{station.Name} already has a platform '{platform.Id}'");
            }

            ModelException.ThrowIfOutside(platform.Length ?? 1, 1, Limits.Length, $"{place}.platforms[{p}].length");
            foreach (string neighbour in platform.From ?? [])
                Find(neighbour, $"{place}.platforms[{p}].from");
            foreach (string neighbour in platform.To ?? [])
                Find(neighbour, $"{place}.platforms[{p}].to");
        }

        var neighbours = _neighbours[_stationById[station.Id]].Select(next => Stations[next.Station].Id);
        if (!station.Crossover && !station.Platforms.Any(platform => platform.ServesAll(neighbours)))
        {
            throw new ModelException(
                $"{place}.crossover",
                $"{station.Name} has no crossover, so it needs a platform that serves both ways");
        }

        if (station.Yard is not { } yard)
            return;
        ModelException.ThrowIfOutside(yard.Capacity, 0, Limits.YardCapacity, $"{place}.yard.capacity");
        if (yard.Spare.Values.Any(units => units < 0) || yard.Spare.Values.Sum(units => (long)units) > yard.Capacity)
        {
            throw new ModelException(
                $"{place}.yard.spare", $"the yard at {station.Name} holds from 0 to {yard.Capacity} units");
        }
    }
}

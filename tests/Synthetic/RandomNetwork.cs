using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>A main line, perhaps with branches and a bypass, and the routes that trains take over them.</summary>
internal sealed class RandomNetwork
{
    private static readonly string[] Names =
        [
            "Alder", "Birch", "Cedar", "Damson", "Elm", "Fir", "Gorse", "Hazel", "Ivy", "Juniper", "Kauri", "Larch",
            "Maple", "Nutmeg",
        ];

    private readonly Random _random;
    private readonly Dictionary<Section, int> _runningTimes = [];

    public RandomNetwork(Random random, int stations)
    {
        _random = random;
        StockTypes = random.OneOf<string?[]>([null], ["EMU"], ["EMU"], ["EMU", "DMU"], ["EMU", "DMU", null]);
        string[] ids = [.. Names.Take(stations).Select(name => name[..1])];
        LayLines(ids);
        Stations = [.. ids.Zip(Names, DrawStation)];
    }

    public List<Station> Stations { get; }

    public List<Section> Sections { get; } = [];

    /// <summary>Each is a list of station ids, run in either direction.</summary>
    public List<string[]> Routes { get; } = [];

    public string?[] StockTypes { get; }

    public Section SectionBetween(string one, string other) =>
        Sections.First(s => Touches(s, one) && Touches(s, other));

    public int RunningTime(Section section) => _runningTimes[section];

    private static bool Touches(Section section, string station) => section.From == station || section.To == station;

    private void LayLines(string[] ids)
    {
        int offMain = _random.Chance(0.4) ? 0 : _random.Between(1, (ids.Length - 1) / 2);
        string[] main = ids[..^offMain];
        AddRoute(main, singleTrack: _random.OneOf(0, 0, 0.25, 0.25, 0.8));
        for (int next = main.Length; next < ids.Length;)
        {
            int junction = _random.Between(1, main.Length - 2);
            bool bypass = _random.Chance(0.25);
            string[] added = ids[next..(next += bypass ? 1 : _random.Between(1, ids.Length - next))];
            AddRoute(
                bypass ? [.. main[..junction], .. added, .. main[(junction + 1)..]]
                : _random.Chance(0.5) ? [.. main[..(junction + 1)], .. added]
                : [.. added, .. main[junction..]],
                singleTrack: 0.5);
        }

        if (main.Length > 3 && _random.Chance(0.4))
            Routes.Add(_random.Chance(0.5) ? main[..^1] : main[1..]);

        // Out and part of the way back, so calling twice at one station.
        if (_random.Chance(0.12))
            Routes.Add([.. main, main[^2]]);
    }

    private void AddRoute(string[] route, double singleTrack)
    {
        Routes.Add(route);
        foreach (var (one, other) in route.Zip(route.Skip(1)))
        {
            if (Sections.Exists(s => Touches(s, one) && Touches(s, other)))
                continue;
            var section = (_random.Chance(0.8) ? new Section(one, other) : new Section(other, one)) with
            {
                Tracks = _random.Chance(singleTrack) ? 1 : _random.OneOf(2, 2, 2, 2, 2, 2, 3, 4),
                Headway = _random.Chance(0.15) ? _random.OneOf(90, 120, 240) : null,
            };
            Sections.Add(section);
            _runningTimes[section] = _random.Minutes(3, 7) + _random.OneOf(0, 0, 0, 30, 17);
        }
    }

    private Station DrawStation(string id, string name)
    {
        bool terminus = Routes.Exists(route => route[0] == id || route[^1] == id);
        return new Station(id)
        {
            Name = name,
            CanTurn = _random.Chance(0.75),
            Platforms = DrawPlatforms(id, terminus),
            Yard = _random.Chance(terminus ? 0.35 : 0.2) ? DrawYard() : null,
        };
    }

    private Platform[] DrawPlatforms(string id, bool terminus)
    {
        string[] neighbours = [.. Sections.Where(s => Touches(s, id)).Select(s => s.From == id ? s.To : s.From)];
        Platform[] platforms =
            [.. Enumerable.Range(1, _random.OneOf(0, 0, 1, 2, 2, 2, 2, 3, 3)).Select(n => new Platform($"{n}"))];
        if (platforms.Length < 2 || neighbours.Length < 2 || _random.Chance(0.6))
            return platforms;

        // One platform takes every train, unless all run straight through and each direction can have its own.
        platforms[0] = platforms[0] with { From = [neighbours[0]], To = [_random.Pick(neighbours)] };
        if (neighbours.Length == 2 && !terminus && platforms[0].To![0] == neighbours[1])
            platforms[1] = platforms[1] with { From = [neighbours[1]], To = [neighbours[0]] };
        return platforms;
    }

    private Yard DrawYard()
    {
        int capacity = _random.Between(1, 3);
        var spares = Enumerable.Range(0, _random.Between(0, capacity)).Select(_ => _random.Pick(StockTypes) ?? "");
        return new Yard(capacity) { Spare = spares.CountBy(stock => stock).ToDictionary() };
    }
}

using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// The platforms that a station is known to have, and which of them the timetable means by each of its stops. A
/// platform without a known name has a letter, so that nobody, and no feed, takes it for the real one of that number.
/// </summary>
internal sealed class KnownPlatforms
{
    private const int MostNamed = 104;

    private readonly Dictionary<Stop, List<Berth>> _ofStop = [];
    private readonly IReadOnlyList<Platform> _listed;
    private readonly bool _isListComplete;
    private readonly int _most;

    /// <param name="islands">The stops that stand for two platforms.</param>
    public KnownPlatforms(Groundwork groundwork, int station, HashSet<Stop> islands)
    {
        var known = groundwork.FactsOf(station);
        var list = known.Platforms.Best;
        var count = known.PlatformCount.Best;
        Known = list is not null && (count is null || list.Basis >= count.Basis)
            ? list.Implies(list.Value.Count, list.Why)
            : count;
        _listed = list is not null && list.Basis >= Known!.Basis ? list.Value : [];
        IsFixed = Known?.Basis == Basis.Overridden;
        _isListComplete = list?.Basis == Basis.Overridden;
        _most = IsFixed ? Known!.Value : MostNamed;
        if (known.IsJunction.Best is { Value: true } junction && !IsFixed)
        {
            Known = junction.Implies(0, "It is a junction, and no station.");
            IsFixed = true;
            return;
        }

        AddStops([.. groundwork.Timetable.Stops[station]], islands, groundwork.NamedTracks[station].Any());
        foreach (string track in groundwork.NamedTracks[station].Where(track => Find(track) is null))
            AddNamed(new(track));
        FromFeed = Berths.Count;
        AddListed();
        if (known.Routes.Best?.Value is { } routes)
            Narrow(routes, groundwork.Lines.Neighbours(station).Select(groundwork.IdOf));
    }

    public List<Berth> Berths { get; } = [];

    /// <summary>How many a source other than the timetable gives the station. Null if none does.</summary>
    public Fact<int>? Known { get; }

    /// <summary>No platform may be added beyond <see cref="Known"/>, however the trains crowd.</summary>
    public bool IsFixed { get; }

    public int FromFeed { get; }

    public bool HasIsland { get; private set; }

    /// <summary>Finds a platform by its id or by one of its codes.</summary>
    public Berth? Find(string name) => Berths.Find(berth => berth.Platform.Id == name)
        ?? Berths.Find(berth => berth.Platform.Codes.Contains(name));

    /// <summary>The platforms that the timetable leaves a call: one, the faces of an island, or null for any.</summary>
    public List<Berth>? Of(Halt halt) =>
        halt.NamedTrack != "" && Find(halt.NamedTrack) is { } named ? [named]
        : halt.Stop is null ? null
        : _ofStop.GetValueOrDefault(halt.Stop);

    public Berth AddLettered()
    {
        var letters = Enumerable.Range(0, 1000)
            .Select(index => new string((char)('A' + (index % 26)), 1 + (index / 26)));
        return Add(new(letters.First(id => Find(id) is null && Listed(id) is null)));
    }

    // A platform takes the stop that stands for the whole of it, if the feed has one. A stop that trains use is
    // preferred.
    private static Platform Named(string id, List<Stop> stops)
    {
        var own = stops.MaxBy(stop => (stop.Platform == stop && Sectors.CodeOf(stop) == id, stop.IsUsed))!;
        var codes = stops.Select(stop => stop.Id).Concat(stops.Select(Sectors.CodeOf));
        return new(id) { Stop = own.Id, Codes = [.. codes.Except([id, own.Id])] };
    }

    private Berth Add(Platform platform)
    {
        Berths.Add(new Berth(platform));
        return Berths[^1];
    }

    private Platform? Listed(string name) => _listed.FirstOrDefault(platform => platform.Id == name)
        ?? _listed.FirstOrDefault(platform => platform.Codes.Contains(name));

    // The result is null if the user's list or number leaves no room for it.
    private Berth? AddNamed(Platform named)
    {
        if (Listed(named.Id) is not { } listed)
            return _isListComplete || Berths.Count >= _most ? null : Add(named);
        return Find(listed.Id)
            ?? Add(listed with { Stop = listed.Stop ?? named.Stop, Codes = [.. listed.Codes.Union(named.Codes)] });
    }

    private void AddStops(List<Stop> stops, HashSet<Stop> islands, bool areTracksNamed)
    {
        var sectors = new Sectors(stops, [.. _listed.Select(platform => platform.Id)]);

        // A trip that names the station itself says nothing of its platform.
        var used = stops.FindAll(stop => stop.IsUsed && !stop.IsStation);
        bool areSeveral = !areTracksNamed && used.DistinctBy(stop => stop.Platform).Count() > 1;
        var onPlatform = stops.Where(stop => !stop.IsStation).ToLookup(sectors.PlatformOf);
        foreach (var stop in used)
        {
            string id = sectors.PlatformOf(stop);
            bool isPlatform = areSeveral || stop.Platform.PlatformCode != "";
            var claiming = _listed.Where(platform => platform.Stop == stop.Id).ToList();
            if (claiming.Count > 0)
                _ofStop[stop] = claiming.ConvertAll(platform => AddNamed(platform)!);
            else if (areSeveral && islands.Contains(stop.Platform) && !IsFixed)
                _ofStop[stop] = _ofStop[stop.Platform] = _ofStop.GetValueOrDefault(stop.Platform) ?? AddIsland();
            else if (isPlatform && (Find(id) ?? AddNamed(Named(id, [.. onPlatform[id]]))) is { } berth)
                _ofStop[stop] = [berth];
        }
    }

    // Neither face has the stop's id, or a live feed that names the stop would move half of the trains.
    private List<Berth> AddIsland()
    {
        HasIsland = true;
        return Berths.Count < _most ? [AddLettered(), AddLettered()] : [Berths[^2], Berths[^1]];
    }

    // A map may call the platforms by other names than the timetable does, and they must not be counted twice.
    private void AddListed()
    {
        var further = _listed.Where(platform => Find(platform.Id) is null).ToList();
        if (Berths.Count + further.Count == _listed.Count)
            further.ForEach(platform => Add(platform));
    }

    private void Narrow(IReadOnlyList<StationRoute> routes, IEnumerable<string> neighbours)
    {
        var station = new Station("") { Platforms = Berths.ConvertAll(berth => berth.Platform), Routes = routes };
        foreach (var (berth, narrowed) in Berths.Zip(Signalling.Narrowed(station, neighbours).Platforms))
            berth.Platform = narrowed;
    }
}

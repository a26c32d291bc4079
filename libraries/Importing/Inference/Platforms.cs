using RailOps.Formats;
using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>Puts one day's trains at a station's platforms, and adds as many as they need to those known.</summary>
internal sealed class Platforms
{
    private const int Roomy = 180, Tight = 60, MostGuessed = 26, NoSide = -1;

    private readonly Groundwork _groundwork;
    private readonly HashSet<Stop> _islands;
    private readonly KnownPlatforms _set;
    private readonly List<Berth> _berths;
    private readonly Func<int, string> _idOf;

    /// <summary>
    /// Which of the station's two ends each neighbour is at. A junction has several lines at one end.
    /// </summary>
    private readonly Dictionary<int, bool> _ends;

    /// <summary>The neighbours with a track each way. A train from one of them to another keeps to its side.</summary>
    private readonly HashSet<int> _doubleLines;

    /// <summary>Any train may take any platform, as at most stations, so none has to be looked for.</summary>
    private readonly bool _isOpen;

    /// <summary>The stays as they take their platforms, in order.</summary>
    private readonly List<Stay> _placed;

    /// <param name="busiest">Of the day that the railway was guessed from, if this is another.</param>
    public Platforms(Groundwork groundwork, int station, List<Stay> stays, Tracks tracks, Platforms? busiest)
    {
        var neighbours = groundwork.Lines.Neighbours(station);
        int[] trackCounts = [.. neighbours.Select(next => tracks.Count(station, next))];
        _groundwork = groundwork;
        _idOf = groundwork.IdOf;
        _ends = busiest?._ends ?? Stay.Ends(stays);
        _doubleLines = [.. neighbours.Where(next => tracks.Count(station, next) > 1)];
        _islands = busiest?._islands
            ?? (groundwork.Timetable.Stops[station].Skip(1).Any() ? Islands.Among(stays, trackCounts.Max() > 1) : []);
        _set = new KnownPlatforms(groundwork, station, _islands);
        _berths = _set.Berths;
        var least = Least(groundwork.FactsOf(station), isOnSingleLine: trackCounts is [1, 1]);
        while (_berths.Count < Math.Max(least.Value, busiest?._berths.Count ?? 0))
            _set.AddLettered();
        foreach (var (berth, usual) in _berths.Zip(busiest?._berths ?? []))
            berth.Side = usual.Side;
        int known = _berths.Count;
        _isOpen = FromFeed == 0 && groundwork.TrainOverrides is null
            && _berths.TrueForAll(berth => berth.Platform is { From: null, To: null });
        var parted = _isOpen ? stays : stays.SelectMany(Parted);
        _placed = known == 0 ? [] : [.. Stay.Merged(parted).OrderBy(stay => stay.Start)];
        Assign(mayAdd: !_set.IsFixed);
        if (_berths.Count > known && busiest is null)
            Reassign();
        if (FromFeed > 0 && !_set.IsFixed && trackCounts.Length >= 4)
            CrossingLines.KeepApart(_berths, [.. stays, .. busiest?.Stays ?? []], _idOf);
        Stays = stays;
        Count = Explain(least);
    }

    public List<Platform> All => _berths.ConvertAll(berth => berth.Platform);

    public int FromFeed => _set.FromFeed;

    public Fact<int> Count { get; private set; }

    private List<Stay> Stays { get; }

    /// <summary>Adds a second platform where only one was guessed.</summary>
    public void AddLoop(string why)
    {
        if (Count is not { Value: 1, Basis: Basis.Guessed })
            return;
        _set.AddLettered();
        Count = new(2, Basis.Guessed, why, 0.5);
        Reassign();
    }

    /// <summary>Whether the timetable names the call's platform.</summary>
    public bool IsNamedFor(Halt halt) => _set.Of(halt) is [_];

    /// <summary>
    /// The platform for a call that takes no room, as that of an empty run does until a plan uses it.
    /// </summary>
    public string? Any(Halt halt)
    {
        var stay = new Stay(halt, halt, halt.Arrival, halt.Departure, halt.CameFrom, RunsThrough: false);
        var reached = Allowed(stay) ?? _berths;
        return (reached.Find(berth => berth.Side == SideOf(stay) && berth.Serves(stay, _idOf))
            ?? reached.Find(berth => berth.Serves(stay, _idOf))
            ?? reached.FirstOrDefault())?.Platform.Id;
    }

    private static Berth? Roomiest(Stay stay, List<Berth> berths) => berths.MaxBy(berth => berth.Room(stay));

    private Fact<int> Least(StationFacts known, bool isOnSingleLine)
    {
        if (_set.IsFixed)
            return _set.Known!;
        var least = isOnSingleLine
            ? new Fact<int>(1, Basis.Guessed, "It is on a single line, and no trains meet there.", 0.4)
            : new Fact<int>(2, Basis.Guessed, "Its trains need no more than one for each direction.", 0.2);
        foreach (var claim in (Fact<int>?[])[_set.Known, known.LeastPlatforms.Best])
        {
            if (claim is not null && claim.Value >= least.Value)
                least = claim with { Value = Math.Min(claim.Value, Limits.PlatformsPerStation) };
        }

        return least;
    }

    private Fact<int> Explain(Fact<int> least)
    {
        int count = _berths.Count;
        if (count == least.Value && (least.Basis > Basis.Guessed || FromFeed == 0))
            return least;
        if (count == FromFeed)
        {
            return _set.HasIsland
                ? new(count, Basis.Read, "The timetable names them, with one stop for both faces of an island.", 0.1)
                : new(count, Basis.Read, "The timetable names them.");
        }

        string why = FromFeed > 0
            ? $"The timetable names {FromFeed}, and its other trains need the rest."
            : "So many trains are there at once, or nearly.";
        return new(count, Basis.Guessed, why, 0.4);
    }

    // The result is null where any platform will do.
    private List<Berth>? Allowed(Stay stay)
    {
        foreach (var halt in stay.Halts)
        {
            if (Stated(halt, stay) is { } stated)
                return [stated];
        }

        foreach (var halt in stay.Halts)
        {
            if (_set.Of(halt)?.FindAll(berth => berth.Serves(stay, _idOf)) is [_, ..] named)
                return named;
        }

        return null;
    }

    private Berth? Stated(Halt halt, Stay stay)
    {
        if (halt.Stated is not { Platform: { } name } stated)
            return null;
        var berth = _set.Find(name);
        if (berth?.Serves(stay, _idOf) == true)
            return berth;
        string station = _groundwork.NameOf(halt.Station);
        string cause = berth is null
            ? $"{station} has no platform {Names.Quote(name)}; name its platforms under 'stations'"
            : $"platform {Names.Quote(name)} at {station} does not reach that train's lines";
        _groundwork.Warnings.Add(stated.Error($"this is skipped, as {cause}"));
        return null;
    }

    private Stay[] Parted(Stay stay)
    {
        if (stay.First == stay.Last)
            return [stay];
        var parts = stay.Parted();
        var common = (Allowed(parts[0]) ?? _berths).Intersect(Allowed(parts[1]) ?? _berths);
        return common.Any(berth => berth.Serves(stay, _idOf)) ? [stay] : parts;
    }

    // The lines at one end are one side. A train that starts here is on no side that trains run through from.
    private int SideOf(Stay stay) => _ends.TryGetValue(stay.Side, out bool isFarEnd) ? (isFarEnd ? 1 : 0) : NoSide;

    // The day's first trains spread over the platforms that only its later ones have shown to be there.
    private void Reassign()
    {
        _berths.ForEach(berth => berth.Clear());
        Assign(mayAdd: false);
    }

    private void Assign(bool mayAdd)
    {
        var allowed = new List<Berth>?[_placed.Count];
        for (int index = 0; index < allowed.Length && !_isOpen; index++)
        {
            var stay = _placed[index];
            allowed[index] = Allowed(stay);

            // Each face of an island is for one direction.
            if (allowed[index] is [_, _] faces && stay.RunsThrough && SideOf(stay) is not NoSide and int side)
                allowed[index] = [faces[side]];
            if (allowed[index] is [var given])
                given.Booked.Enqueue(stay);
        }

        foreach (var berth in _berths.Where(berth => berth.Booked.Any(stay => stay.RunsThrough)))
        {
            berth.Side = berth.Booked.Where(stay => stay.RunsThrough).CountBy(SideOf)
                .MaxBy(side => side.Value).Key;
        }

        foreach (var (stay, berths) in _placed.Zip(allowed))
        {
            if (berths is [var given])
                given.Booked.Dequeue();
            var berth = Choose(stay, berths, mayAdd && berths is null && _berths.Count < MostGuessed);
            berth.Side ??= stay.RunsThrough ? SideOf(stay) : null;
            berth.FreeFrom = Math.Max(berth.FreeFrom, stay.End);
            foreach (var halt in stay.Halts)
                halt.Platform = berth.Platform.Id;
        }
    }

    // If the user's platforms leave a train none that it can reach, the railway is refused with that train's name.
    private Berth Choose(Stay stay, List<Berth>? allowed, bool mayAdd)
    {
        if (allowed is [var given])
            return given;
        var fitting = _isOpen && stay.Length == 0 ? _berths : Fitting(stay, allowed ?? _berths);
        return Free(stay, fitting) ?? (mayAdd ? _set.AddLettered() : Roomiest(stay, fitting) ?? _berths[0]);
    }

    private List<Berth> Fitting(Stay stay, List<Berth> berths)
    {
        var reached = berths.FindAll(berth => berth.Serves(stay, _idOf));
        var longEnough = reached.FindAll(berth => stay.Length <= (berth.Platform.Length ?? int.MaxValue));
        return longEnough.Count > 0 ? longEnough : reached;
    }

    private Berth? Free(Stay stay, List<Berth> berths)
    {
        int side = SideOf(stay);
        bool keepsSide = stay.RunsThrough && _doubleLines.Contains(stay.First.CameFrom)
            && _doubleLines.Contains(stay.First.GoesTo);
        Berth? best = null;
        foreach (var berth in berths)
        {
            bool own = berth.Side == side;
            bool fits = keepsSide
                ? (own || berth.Side is null) && berth.Room(stay) >= 0
                : berth.Room(stay) > (own ? 0 : Tight);
            if (fits && (best is null || Rank(berth).CompareTo(Rank(best)) > 0))
                best = berth;
        }

        return best;

        (bool Spacious, int Belonging) Rank(Berth berth) =>
            (
                !keepsSide && berth.Room(stay) >= Roomy,
                berth.Side is null ? (stay.RunsThrough ? 1 : 3)
                : berth.Side == side ? 2
                : 0);
    }
}

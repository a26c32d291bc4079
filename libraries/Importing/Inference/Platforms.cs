using RailOps.Importing.Gtfs;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>A unit at a station: one call, or the two of a turnaround.</summary>
/// <param name="Side">
/// The neighbour that it comes from or, if it starts here, minus one minus the one that it leaves for.
/// </param>
internal sealed record Stay(Halt First, Halt Last, int Start, int End, int Side, bool RunsThrough)
{
    /// <summary>Its calls, with those of the units that are coupled to it here.</summary>
    public IReadOnlyList<Halt> Halts { get; init; } = [First, Last];

    /// <summary>Makes one stay of those whose units are coupled when they come or when they leave.</summary>
    public static IEnumerable<Stay> Merged(IEnumerable<Stay> stays)
    {
        List<Stay> coupled = [];
        foreach (var stay in stays)
        {
            if (stay.Halts.All(halt => halt.Formation is null))
            {
                yield return stay;
                continue;
            }

            var partners = stay.Halts.SelectMany(halt => halt.Formation ?? []).ToHashSet();
            var others = coupled.FindAll(other => partners.Overlaps(other.Halts));
            coupled.RemoveAll(others.Contains);
            coupled.Add(others.Aggregate(stay, (one, other) => other with
            {
                Halts = [.. other.Halts, .. one.Halts],
                Start = Math.Min(one.Start, other.Start),
                End = Math.Max(one.End, other.End),
                RunsThrough = one.RunsThrough && other.RunsThrough,
            }));
        }

        foreach (var stay in coupled)
            yield return stay;
    }

    public static IEnumerable<Stay> Of(Run run)
    {
        var halts = run.Halts;
        if (run.Previous is null)
            yield return new(halts[0], halts[0], run.Leaves, run.Leaves, ~halts[1].Station, false);
        for (int call = 1; call < halts.Count - 1; call++)
        {
            var from = halts[call - 1].Station;
            var here = halts[call];
            yield return new(
                here, here, here.Arrival, here.Departure, from, RunsThrough: from != halts[call + 1].Station);
        }

        yield return new(halts[^1], run.Next?.Halts[0] ?? halts[^1], run.Ends, run.Next?.Leaves
            ?? run.Ends, halts[^2].Station, false);
    }
}

/// <summary>
/// One station's platforms: those that the feed names, and as many more as its trains need. A guessed one has a letter,
/// so that nobody, and no feed, takes it for the real platform of that number.
/// </summary>
internal sealed class Platforms
{
    private const int Roomy = 180, Tight = 60, MostGuessed = 26;

    private readonly List<Berth> _berths = [];
    private readonly Dictionary<Stop, Berth> _ofStop = [];

    /// <param name="stops">All of the station's.</param>
    /// <param name="keepsSides">
    /// It is on a plain line with a track each way, so trains that run through keep to their own side.
    /// </param>
    /// <param name="busiest">Of the day that the railway was guessed from, if this is another.</param>
    public Platforms(
        List<Stay> stays, List<Stop> stops, int least, bool keepsSides, StationOverride? known, Platforms? busiest)
    {
        var sectors = new Sectors(stops, known?.Platforms ?? []);

        // A trip that names the station itself says nothing of its platform.
        var used = stops.FindAll(stop => stop.IsUsed && !stop.IsStation);
        bool areSeveral = used.DistinctBy(stop => stop.Platform).Count() > 1;
        var onPlatform = stops.Where(stop => !stop.IsStation).ToLookup(sectors.PlatformOf);
        foreach (var stop in used.Where(stop => areSeveral || stop.Platform.PlatformCode != ""))
        {
            string id = sectors.PlatformOf(stop);
            if (known?.Platforms?.Contains(id) != false
                && (Find(id) is not null || _berths.Count < (known?.PlatformCount ?? MostGuessed * 4)))
            {
                _ofStop[stop] = Find(id) ?? Add(Named(id, [.. onPlatform[id]]));
            }
        }

        FromFeed = _berths.Count;
        foreach (string id in known?.Platforms?.Where(id => Find(id) is null) ?? [])
            Add(new(id));
        while (_berths.Count < (known?.PlatformCount ?? busiest?._berths.Count ?? least))
            Add(Lettered());
        foreach (var (berth, usual) in _berths.Zip(busiest?._berths ?? []))
        {
            berth.Side = usual.Side;
            berth.IsShared = usual.IsShared;
        }

        if (_berths.Count > 0)
        {
            Assign(
                [.. Stay.Merged(stays.SelectMany(Parted)).OrderBy(stay => stay.Start)], keepsSides,
                mayAdd: known?.PlatformCount is null);
        }
    }

    public List<Platform> All => _berths.ConvertAll(berth => berth.Platform);

    public int FromFeed { get; }

    /// <summary>
    /// The same, where no train can cross to the other side. The feed's own stay open, as it may send any train to
    /// them.
    /// </summary>
    /// <param name="ends">The station's two neighbours.</param>
    public List<Platform> OneWay(int[] ends, Func<int, string> idOf) =>
        FromFeed > 0
        || _berths.Exists(berth => berth.IsShared || berth.Side is null)
        || ends.Except(_berths.Select(berth => berth.Side!.Value)).Any()
            ? All
            : _berths.ConvertAll(berth =>
                berth.Platform with
                {
                    From = [idOf(berth.Side!.Value)],
                    To = [idOf(ends.First(end => end != berth.Side))],
                });

    // A platform takes the stop that stands for the whole of it, if the feed has one. A stop that trains use is
    // preferred.
    private static Platform Named(string id, List<Stop> stops)
    {
        var own = stops.MaxBy(stop => (stop.Platform == stop && Sectors.CodeOf(stop) == id, stop.IsUsed))!;
        var codes = stops.Select(stop => stop.Id).Concat(stops.Select(Sectors.CodeOf));
        return new(id) { Stop = own.Id, Codes = [.. codes.Except([id, own.Id])] };
    }

    private Berth? Find(string id) => _berths.Find(berth => berth.Platform.Id == id);

    private Berth? Given(Halt halt) => halt.Stop is null ? null : _ofStop.GetValueOrDefault(halt.Stop);

    private Berth? Given(Stay stay) => stay.Halts.Select(Given).FirstOrDefault(berth => berth is not null);

    private Berth Add(Platform platform)
    {
        _berths.Add(new Berth(platform));
        return _berths[^1];
    }

    private Platform Lettered() => new(Enumerable.Range(0, 1000)
        .Select(index => new string((char)('A' + (index % 26)), 1 + (index / 26))).First(id => Find(id) is null));

    private IEnumerable<Stay> Parted(Stay stay) =>
        Given(stay.First) is { } one && Given(stay.Last) is { } other && one != other
            ?
                [
                    stay with { Last = stay.First, Halts = [stay.First], End = stay.Start },
                    stay with { First = stay.Last, Halts = [stay.Last], Start = stay.End, Side = ~stay.Side },
                ]
            : [stay];

    private void Assign(List<Stay> stays, bool keepsSides, bool mayAdd)
    {
        foreach (var stay in stays)
            Given(stay)?.Booked.Enqueue(stay);
        foreach (var berth in _berths.Where(berth => berth.Booked.Any(stay => stay.RunsThrough)))
        {
            berth.Side = berth.Booked.Where(stay => stay.RunsThrough).CountBy(stay => stay.Side)
                .MaxBy(side => side.Value).Key;
        }

        foreach (var stay in stays)
        {
            var berth = Given(stay);
            berth?.Booked.Dequeue();
            berth ??= Free(stay, keepsSides)
                ?? (mayAdd && _berths.Count < MostGuessed ? Add(Lettered()) : _berths.MaxBy(one => one.Room(stay))!);
            berth.Side ??= stay.RunsThrough ? stay.Side : null;
            berth.IsShared |= !stay.RunsThrough || berth.Side != stay.Side;
            berth.FreeFrom = Math.Max(berth.FreeFrom, stay.End);
            foreach (var halt in stay.Halts)
                halt.Platform = berth.Platform.Id;
        }
    }

    private Berth? Free(Stay stay, bool keepsSides)
    {
        Berth? best = null;
        foreach (var berth in _berths)
        {
            bool own = berth.Side == stay.Side;
            bool fits =
                keepsSides && stay.RunsThrough
                    ? (own || berth.Side is null) && berth.Room(stay) >= 0
                    : berth.Room(stay) > (own ? 0 : Tight);
            if (fits && (best is null || Rank(berth).CompareTo(Rank(best)) > 0))
                best = berth;
        }

        return best;

        (bool Spacious, int Belonging) Rank(Berth berth) =>
            (
                !(keepsSides && stay.RunsThrough) && berth.Room(stay) >= Roomy,
                berth.Side is null ? (stay.RunsThrough ? 1 : 3)
                : berth.Side == stay.Side ? 2
                : 0);
    }

    private sealed class Berth(Platform platform)
    {
        public Platform Platform => platform;

        /// <summary>The stays still to come that the feed puts here.</summary>
        public Queue<Stay> Booked { get; } = [];

        /// <summary>Where the trains that run through it come from.</summary>
        public int? Side { get; set; }

        /// <summary>Others use it too.</summary>
        public bool IsShared { get; set; }

        public int FreeFrom { get; set; } = -Limits.Duration;

        public int Room(Stay stay) =>
            Math.Min(stay.Start - FreeFrom, Booked.TryPeek(out var next) ? next.Start - stay.End : int.MaxValue);
    }
}

using RailOps.Formats;
using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>How many tracks each section has, how closely trains follow on them, and which train uses which.</summary>
internal sealed class Tracks
{
    private const int UsualHeadway = 180, ShortestHeadway = 90;

    /// <summary>A section's headway is shorter if so large a share of at least so many trains follows closer.</summary>
    private const double Closest = 0.2, LeastTrains = 12;

    private readonly Dictionary<(int, int), List<Leg>> _legs;
    private readonly Dictionary<(int, int), SectionTraffic> _traffic;
    private readonly Dictionary<(int, int), (Fact<int> Tracks, Fact<int>? Headway)> _sections = [];

    /// <param name="busiest">
    /// Of the day that the railway was guessed from, if this is another. Only who uses which is then new.
    /// </param>
    public Tracks(Groundwork groundwork, List<Run> runs, Tracks? busiest)
    {
        var sections = groundwork.Lines.Sections;
        _legs = runs.SelectMany(run => run.Halts.Zip(run.Halts.Skip(1), (from, to) => new Leg(from, to)))
            .Where(leg => leg.From.CoupledTo is null)
            .GroupBy(leg => (leg.From.Station, leg.To.Station))
            .ToDictionary(way => way.Key, way => way.OrderBy(leg => leg.Leaves).ToList());
        _traffic = busiest?._traffic ?? sections.ToDictionary(
            section => Lines.Pair(section.From, section.To),
            section => new SectionTraffic(Legs(section.From, section.To), Legs(section.To, section.From)));
        var guesses = new GuessedTracks(groundwork, section => _traffic[Lines.Pair(section.From, section.To)]);
        foreach (var ((from, to), guess) in busiest is null ? guesses.All() : [])
        {
            var known = groundwork.FactsOf(from, to);
            _sections[Lines.Pair(from, to)] = (Settle(known, guess), known.Headway.Best);
        }

        foreach (var (from, to) in sections)
        {
            var (tracks, headway) = (busiest ?? this)[from, to];
            List<int> gaps =
                [.. Assign(Legs(from, to), first: 1, tracks.Value), .. Assign(Legs(to, from), first: 2, tracks.Value)];
            _sections[Lines.Pair(from, to)] = (tracks, headway ?? (busiest is null ? GuessHeadway(gaps) : null));
        }

        foreach (var halt in groundwork.TrainOverrides is null ? [] : runs.SelectMany(run => run.Halts))
            TakeStatedTrack(halt, groundwork.Warnings);
    }

    public (Fact<int> Tracks, Fact<int>? Headway) this[int one, int other] => _sections[Lines.Pair(one, other)];

    public int Count(int one, int other) => this[one, other].Tracks.Value;

    /// <summary>How many trains run over a section on the busiest day.</summary>
    public int Traffic(int one, int other) => _traffic[Lines.Pair(one, other)].Trains;

    /// <summary>
    /// Puts the leg that leaves a call on the track that the user gives it, if the line has that track.
    /// </summary>
    public void TakeStatedTrack(Halt halt, Warnings warnings)
    {
        if (halt is not { GoesTo: not Halt.Nowhere, Stated: { Track: { } track } stated })
            return;
        int tracks = Count(halt.Station, halt.GoesTo);
        if (track <= tracks)
            halt.Track = track;
        else
            warnings.Add(stated.Error($"this is skipped, as the line from there has {Wording.Count(tracks, "track")}"));
    }

    private static Fact<int> Settle(SectionFacts known, Fact<int> guess)
    {
        var tracks = known.Tracks.Or(guess);
        return known.LeastTracks.Best is { } least && least.Value > tracks.Value && least.Basis >= tracks.Basis
            ? least
            : tracks;
    }

    private static Fact<int>? GuessHeadway(List<int> gaps)
    {
        int tight = gaps.Order().ElementAtOrDefault((int)(Closest * gaps.Count));
        int headway = Math.Max(ShortestHeadway, tight / 30 * 30);
        return gaps.Count >= LeastTrains && tight < UsualHeadway
            ? new(headway, Basis.Guessed, "A fifth of its trains follow so closely.", 0.3)
            : null;
    }

    // Each train keeps to the first track of its direction on which it has room. The result lists the gaps that this
    // leaves.
    private static List<int> Assign(List<Leg> legs, int first, int tracks)
    {
        var last = new Leg?[Math.Max(1, (tracks - first + 2) / 2 - (tracks > 1 && first == 1 ? tracks % 2 : 0))];
        var gaps = new List<int>();
        foreach (var leg in legs)
        {
            int[] room = Array.ConvertAll(last, ahead => ahead is null ? int.MaxValue : ahead.AheadOf(leg));
            int taken = Array.IndexOf(room, room.FirstOrDefault(gap => gap >= UsualHeadway, room.Max()));
            last[taken] = leg;
            leg.From.Track = taken == 0 ? null : first + (2 * taken);
            gaps.Add(room[taken]);
        }

        return gaps;
    }

    private List<Leg> Legs(int from, int to) => _legs.GetValueOrDefault((from, to)) ?? [];
}

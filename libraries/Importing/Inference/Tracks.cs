using RailOps.Importing.Evidence;

namespace RailOps.Importing.Inference;

/// <summary>
/// How many tracks each section must have for the timetable to work, how closely trains follow, and who uses which.
/// </summary>
internal sealed class Tracks
{
    /// <summary>
    /// Published times are in whole minutes, so trains that seem this much in each other's way need not be.
    /// </summary>
    private const int Rounding = 60;

    private const int UsualHeadway = 180, ShortestHeadway = 90;

    /// <summary>More trains than this in an hour and direction need two tracks.</summary>
    private const int BusiestSingle = 4;

    /// <summary>With fewer trains each way, it may be chance that none meets another.</summary>
    private const int Evidence = 6;

    /// <summary>
    /// The share of trains that must show something for it to be more than the error in their guessed passing times.
    /// </summary>
    private const double Regularly = 0.05;

    private readonly Dictionary<(int, int), List<Leg>> _legs;
    private readonly Dictionary<(int, int), (Fact<int> Tracks, Fact<int>? Headway)> _sections = [];

    /// <param name="busiest">
    /// Of the day that the railway was guessed from, if this is another. Only who uses which is then new.
    /// </param>
    public Tracks(Groundwork groundwork, List<Run> runs, Tracks? busiest)
    {
        var lines = groundwork.Lines;
        _legs = runs.SelectMany(run => run.Halts.Zip(run.Halts.Skip(1), (from, to) => new Leg(from, to)))
            .Where(leg => leg.From.CoupledTo is null)
            .GroupBy(leg => (leg.From.Station, leg.To.Station))
            .ToDictionary(way => way.Key, way => way.OrderBy(leg => leg.Leaves).ToList());
        foreach (var stretch in busiest is null ? Stretches(lines) : [])
        {
            bool isBranch = lines.Neighbours(stretch[0].From).Count == 1 || lines.Neighbours(stretch[^1].To).Count == 1;
            bool single = stretch.TrueForAll(CouldBeSingle) && (isBranch || IsTelling(stretch));
            foreach (var (from, to) in stretch)
            {
                var known = groundwork.FactsOf(from, to);
                var tracks = known.Tracks.Or(
                    single ? new(1, Basis.Guessed, "Its trains never meet between stations.", 0.4)
                    : IsParallel(Legs(from, to)) || IsParallel(Legs(to, from))
                        ? new(4, Basis.Guessed, "Trains regularly run side by side.", 0.5)
                    : new(2, Basis.Guessed, "Nothing shows that it has only one.", 0.3));
                if (known.LeastTracks.Best is { } least && least.Value > tracks.Value && least.Basis >= tracks.Basis)
                    tracks = least;
                _sections[Lines.Pair(from, to)] = (tracks, known.Headway.Best);
            }
        }

        foreach (var (from, to) in lines.Sections)
        {
            var (tracks, headway) = (busiest ?? this)[from, to];
            List<int> gaps =
                [.. Assign(Legs(from, to), first: 1, tracks.Value), .. Assign(Legs(to, from), first: 2, tracks.Value)];
            int tight = gaps.Order().ElementAtOrDefault((int)(4 * Regularly * gaps.Count));
            if (headway is null && busiest is null && gaps.Count >= 2 * Evidence && tight < UsualHeadway)
            {
                headway = new(
                    Math.Max(ShortestHeadway, tight / 30 * 30), Basis.Guessed,
                    "A fifth of its trains follow as closely.", 0.3);
            }

            _sections[Lines.Pair(from, to)] = (tracks, headway);
        }
    }

    public (Fact<int> Tracks, Fact<int>? Headway) this[int one, int other] => _sections[Lines.Pair(one, other)];

    public int Count(int one, int other) => this[one, other].Tracks.Value;

    private static int Apart(Leg first, Leg second) =>
        Math.Min(second.Leaves - first.Leaves, second.Arrives - first.Arrives);

    private static bool IsParallel(List<Leg> legs) =>
        legs.Zip(legs.Skip(1), Apart).Count(gap => gap < Rounding) >= Math.Max(Evidence / 2, Regularly * legs.Count);

    // Each train keeps to the first track of its direction on which it has room. The result lists the gaps that this
    // leaves.
    private static List<int> Assign(List<Leg> legs, int first, int tracks)
    {
        var last = new Leg?[Math.Max(1, (tracks - first + 2) / 2 - (tracks > 1 && first == 1 ? tracks % 2 : 0))];
        var gaps = new List<int>();
        foreach (var leg in legs)
        {
            int[] room = Array.ConvertAll(last, ahead => ahead is null ? int.MaxValue : Apart(ahead, leg));
            int taken = Array.IndexOf(room, room.FirstOrDefault(gap => gap >= UsualHeadway, room.Max()));
            last[taken] = leg;
            leg.From.Track = taken == 0 ? null : first + (2 * taken);
            gaps.Add(room[taken]);
        }

        return gaps;
    }

    private List<Leg> Legs(int from, int to) => _legs.GetValueOrDefault((from, to)) ?? [];

    // In a regular timetable trains always meet at the same few places, so only a whole stretch can show that it has
    // one track.
    private List<List<(int From, int To)>> Stretches(Lines lines)
    {
        List<List<(int From, int To)>> stretches = [];
        foreach (var section in lines.Sections)
        {
            if (stretches is [.., [.., var last]] && last.To == section.From && lines.Neighbours(last.To).Count == 2
                && Math.Abs(Traffic(last) - Traffic(section)) <= 4 * Regularly
                    * Math.Max(Traffic(last), Traffic(section)))
            {
                stretches[^1].Add(section);
            }
            else
            {
                stretches.Add([section]);
            }
        }

        return stretches;

        int Traffic((int From, int To) section) =>
            Legs(section.From, section.To).Count + Legs(section.To, section.From).Count;
    }

    // On a short stretch of double track it may well be chance that trains never meet.
    private bool IsTelling(List<(int From, int To)> stretch)
    {
        var trains = Legs(stretch[0].From, stretch[0].To);
        double running =
            stretch.Sum(section => Legs(section.From, section.To).Average(leg => leg.Arrives - leg.Leaves));
        return 4 * running >= trains.Zip(trains.Skip(1), (one, next) => next.Leaves - one.Leaves).Order()
            .ElementAt(trains.Count / 2);
    }

    private bool CouldBeSingle((int From, int To) section)
    {
        List<Leg> up = Legs(section.From, section.To);
        List<Leg> down = Legs(section.To, section.From);
        return IsQuiet(up) && IsQuiet(down)
            && !up.Exists(one =>
                down.Exists(other => Math.Min(one.Arrives - other.Leaves, other.Arrives - one.Leaves) > Rounding));

        static bool IsQuiet(List<Leg> legs) =>
            legs.Count >= Evidence && legs.Zip(legs.Skip(BusiestSingle))
                .All(pair => pair.Second.Leaves - pair.First.Leaves >= 3000);
    }

    private sealed record Leg(Halt From, Halt To)
    {
        public int Leaves => From.Departure;

        public int Arrives => To.Arrival;
    }
}

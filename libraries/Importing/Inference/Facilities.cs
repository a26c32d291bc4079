using RailOps.Importing.Evidence;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>Whether trains can turn, change tracks and be put away at each station.</summary>
internal sealed class Facilities
{
    /// <summary>Where this many units begin or end their day, there is room to put them.</summary>
    private const int YardFrom = 3;

    private readonly Groundwork _groundwork;
    private readonly Tracks _tracks;
    private readonly Dictionary<int, Platforms> _platforms;
    private readonly TurningPlaces _turning;
    private readonly HashSet<int> _termini;
    private readonly Dictionary<int, int> _units;

    /// <param name="busiest">Of the day that the railway was guessed from, if this is another.</param>
    public Facilities(
        Groundwork groundwork, List<Run> runs, HashSet<int> termini, Tracks tracks,
        Dictionary<int, Platforms> platforms, Facilities? busiest)
    {
        _groundwork = groundwork;
        _tracks = tracks;
        _platforms = platforms;
        _termini = termini;
        _turning = busiest?._turning ?? new TurningPlaces(groundwork, runs, termini, tracks, station =>
            platforms[station].Count.Value > TracksAt(station).Max());
        _units = busiest?._units ?? UnitsPutAway(runs);
        if (busiest is null)
            groundwork.OnLines.ForEach(AddLoop);
    }

    public Fact<bool> CanTurn(int station)
    {
        var known = _groundwork.FactsOf(station);
        var canTurn = _termini.Contains(station) ? TurningPlaces.AtEndOfTrips : _turning[station];
        if (known.IsJunction.Best is { Value: true } junction && canTurn.Basis == Basis.Guessed)
            canTurn = junction.Implies(false, "It is a junction, and no station.");
        else if (KnownCrossover(station) is { } crossover && (crossover.Value || IsPlain(station)))
            canTurn = crossover.Implies(crossover.Value, $"It has {(crossover.Value ? "a" : "no")} crossover.");
        canTurn = known.CanTurn.Or(canTurn);

        // A map may lack the points by which the timetable's own trains turn.
        return canTurn is { Value: false, Basis: Basis.Mapped } && _termini.Contains(station)
            ? TurningPlaces.AtEndOfTrips
            : canTurn;
    }

    public Fact<bool> Crossover(int station)
    {
        var known = KnownCrossover(station);
        var canTurn = CanTurn(station);
        if (_groundwork.FactsOf(station).Crossover.Best is { Basis: Basis.Overridden } stated && stated == known)
            return stated;
        var neighbours = _groundwork.Lines.Neighbours(station).Select(_groundwork.IdOf);
        if (known?.Value != true && !_platforms[station].All.Exists(platform => platform.ServesAll(neighbours)))
            return new(true, Basis.Guessed, "Without one it would need a platform that serves every line.", 0.3);
        if (known is not null && (known.Value || known.Basis >= canTurn.Basis || !canTurn.Value))
            return known;
        if (canTurn.Value)
        {
            var basis = canTurn.Basis == Basis.Learned ? Basis.Learned : Basis.Guessed;
            return new(true, basis, "Trains can turn there.", canTurn.Doubt);
        }

        return TracksAt(station) is [1, 1] or [> 1, > 1]
            ? new(false, Basis.Guessed, "No train can turn there.", 0.3)
            : new(true, Basis.Guessed, "Lines or tracks come together there.", 0.1);
    }

    /// <summary>A capacity of 0 is no yard.</summary>
    public Fact<Yard> Yard(int station)
    {
        int units = _turning[station].Value ? Math.Min(Limits.YardCapacity, _units.GetValueOrDefault(station)) : 0;
        Fact<Yard> guess = units >= YardFrom
            ? new(new Yard(units), Basis.Guessed, $"{units} units begin or end their day there.", 0.4)
            : new(new Yard(0), Basis.Guessed, $"Fewer than {YardFrom} units begin or end their day there.", 0.1);

        // A map need not mark every track that units stand on as a yard.
        var known = _groundwork.FactsOf(station).Yard.Or(guess);
        return known.Basis == Basis.Mapped && known.Value.Capacity < guess.Value.Capacity ? guess : known;
    }

    private static Dictionary<int, int> UnitsPutAway(List<Run> runs)
    {
        var units = runs.Where(run => run.Previous is null).CountBy(run => run.Halts[0].Station).ToDictionary();
        foreach (var (station, ending) in runs.Where(run => run.Next is null).CountBy(run => run.Halts[^1].Station))
            units[station] = Math.Max(units.GetValueOrDefault(station), ending);
        return units;
    }

    // A single line has more loops than its timetable uses, and late trains cross at those.
    private void AddLoop(int station)
    {
        if (TracksAt(station) is [1, 1] && Crossover(station) is { Value: true } points)
            _platforms[station].AddLoop($"It is on a single line, and its points suggest a loop. {points.Why}");
    }

    private int[] TracksAt(int station) =>
        [.. _groundwork.Lines.Neighbours(station).Select(next => _tracks.Count(station, next))];

    private bool IsPlain(int station) => TracksAt(station) is [var one, var other] && Math.Max(one, other) > 1;

    private Fact<bool>? KnownCrossover(int station)
    {
        var known = _groundwork.FactsOf(station);
        return known.CrossoverIfPlain.Best is { } listed && IsPlain(station)
            ? known.Crossover.Or(listed)
            : known.Crossover.Best;
    }
}

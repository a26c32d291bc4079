using NetTopologySuite.Geometries;

namespace RailOps.Importing.Osm;

/// <summary>A station's position, and the nearest point of each track that it may be on.</summary>
internal sealed record Site(Coordinate Point, Dictionary<Track, Spot> Spots);

/// <summary>
/// Finds the route that a train with passengers would take between two stations: the shortest without a reversal, in
/// which a metre counts for more on a track that is not meant for it. It is an A* search.
/// </summary>
internal sealed class TrackSearch(TrackGraph graph, Site from, Site to)
{
    /// <summary>Each metre between a station and the track that a route ends on counts as this many.</summary>
    private const double WeightOfOffset = 3;

    private readonly PriorityQueue<Step, double> _open = new();

    /// <summary>Tracks that the route must keep off.</summary>
    public HashSet<Track> Avoided { get; init; } = [];

    /// <summary>Null if there is no route whose weighted length is within so many metres.</summary>
    public TrackRoute? Find(double longest)
    {
        foreach (var spot in from.Spots.Values)
        {
            foreach (var move in Move.Both(spot.Track))
                Enter(move, spot.Offset, WeightOfOffset * spot.Point.Distance(from.Point), before: null);
        }

        HashSet<Move> done = [];
        while (_open.TryDequeue(out var step, out double least) && least <= longest)
        {
            if (step.HasArrived)
                return RouteTo(step);
            if (!done.Add(step.Move))
                continue;
            foreach (var next in graph.Onward(step.Move))
                Enter(next, next.Entry.Offset, step.Cost, step);
        }

        return null;
    }

    private static double WeightOf(TrackTags tags) => tags switch
    {
        { IsOnLine: false } => 4,
        { IsForFreight: true } => 1.5,
        { Use: not TrackUse.Running } or { IsSlow: true } => 1.25,
        _ => 1,
    };

    private static TrackRoute RouteTo(Step last)
    {
        List<RoutePart> parts = [];
        for (var step = last; step is not null; step = step.Before)
            parts.Add(step.Part);
        parts.Reverse();
        return new(parts);
    }

    private void Enter(Move move, double offset, double cost, Step? before)
    {
        if (Avoided.Contains(move.Track))
            return;
        var whole = StepTo(move.Exit.Offset);
        _open.Enqueue(whole, whole.Cost + move.ExitPoint.Distance(to.Point));
        if (to.Spots.TryGetValue(move.Track, out var end)
            && (move.IsForward ? end.Offset >= offset : end.Offset <= offset))
        {
            var last = StepTo(end.Offset) with { HasArrived = true };
            _open.Enqueue(last, last.Cost + (WeightOfOffset * end.Point.Distance(to.Point)));
        }

        Step StepTo(double until)
        {
            var part = new RoutePart(move.Track, offset, until);
            return new(move, part, cost + (WeightOf(move.Track.Tags) * part.Length), before);
        }
    }

    private sealed record Step(Move Move, RoutePart Part, double Cost, Step? Before)
    {
        public bool HasArrived { get; init; }
    }
}
